;;;; What an undefined name was probably meant to be.

(in-package :cleat-core)

(defun edit-distance (left right)
  "How many insertions, deletions, replacements and swaps of neighbours turn LEFT into RIGHT."
  (let ((table (make-array (list (1+ (length left)) (1+ (length right))))))
    (dotimes (row (1+ (length left)) (aref table (length left) (length right)))
      (dotimes (column (1+ (length right)))
        (flet ((back (rows columns) (aref table (- row rows) (- column columns)))
               (same (rows columns)
                 (char= (char left (- row rows)) (char right (- column columns)))))
          (setf (aref table row column)
                (if (or (zerop row) (zerop column))
                    (+ row column)
                    (min (1+ (back 1 0))
                         (1+ (back 0 1))
                         (+ (back 1 1) (if (same 1 1) 0 1))
                         (if (and (> row 1) (> column 1) (same 1 2) (same 2 1))
                             (1+ (back 2 2))
                             most-positive-fixnum)))))))))

(defun close-symbols (symbol package)
  "The other symbols of PACKAGE that are spelt nearly as SYMBOL is, the closest first."
  (let* ((name (symbol-name symbol))
         (bare (string-trim "*+" name))
         (most (min 3 (floor (1+ (length name)) 4)))
         (found '()))
    (do-symbols (other package)
      (let ((other-name (symbol-name other)))
        (cond ((eq other symbol))
              ((and (plusp (length bare)) (string= bare (string-trim "*+" other-name)))
               (push (cons 0 other) found))
              ((<= (abs (- (length name) (length other-name))) most)
               (let ((distance (edit-distance name other-name)))
                 (when (<= distance most)
                   ;; Between equals, the program's own name is the likelier.
                   (push (cons (if (eq (symbol-package other) package) (- distance 1/2) distance)
                               other)
                         found)))))))
    (mapcar #'cdr (sort found #'< :key #'car))))

(defun exported-namesakes (symbol)
  (loop with name = (if (string= symbol "EXIT") "QUIT" (symbol-name symbol))
        for package in (list-all-packages)
        for (other status) = (multiple-value-list (find-symbol name package))
        when (and (eq status :external) (not (keywordp other)))
          collect other))

(defun likely-meaning (symbol definedp)
  (let ((close (close-symbols symbol (symbol-package symbol))))
    (or (find-if definedp (exported-namesakes symbol))
        (find-if definedp close))))

(defun possible-variable-p (symbol)
  "A symbol of the program's own that names no function may be a local variable."
  (or (boundp symbol)
      (and (eq (symbol-package symbol) *package*) (not (fboundp symbol)))))

(defun suggestion-for (condition)
  "A sentence that may help with CONDITION, or NIL."
  (let* ((symbol (and (typep condition '(or undefined-function unbound-variable))
                      (cell-error-name condition)))
         (package (and symbol (symbolp symbol) (not (keywordp symbol)) (symbol-package symbol)))
         (variablep (typep condition 'unbound-variable)))
    (when package
      (let ((*package* (if (ext:package-locked-p package) *package* package)))
        (if (and variablep (fboundp symbol))
            (format nil "~s names an operator, which is used as (~:*~s ...)." symbol)
            (let ((meaning (likely-meaning symbol (if variablep #'possible-variable-p #'fboundp))))
              (and meaning (format nil "Did you mean ~s?" meaning))))))))
