;;;; Layout control (22.3.6) and the pretty printer's directives (22.3.5).

(in-package :cleat-core)

;;; Tabulation

(define-directive compile-tabulate-directive (:colon :at :both)
    ((target 1 integer) (increment 1 integer))
  (let ((target (max target 0))
        (increment (max increment 0)))
    (cond (colon-p
           (pprint-tab (if at-p :section-relative :section) target increment stream))
          ((pretty-stream-p stream)
           (enqueue-tab stream at-p nil target increment))
          (t
           (let ((column (stream-column stream)))
             (write-repeated #\Space
                             (cond (column (tab-width at-p column target increment))
                                   (at-p target)
                                   (t 2))
                             stream))))))

;;; Justification

(defun pretty-printing-directive-p (item)
  (and (directive-p item)
       (case (directive-character item)
         ((#\W #\_ #\I) t)
         ((#\T #\>) (directive-colon-p item)))))

(defun check-no-pretty-printing (directive overflow-p)
  "The pretty printer's directives cannot be inside a justification, nor anywhere in a control
string that has ~<...~:;...~>."
  (dolist (item (scan-control-string (directive-control directive)))
    (when (and (pretty-printing-directive-p item)
               (or overflow-p
                   (< (directive-start directive) (directive-start item)
                      (directive-start (directive-closer directive)))))
      (directive-error item "this directive cannot be used ~:[inside ~~<~;along with ~~<...~~:;~]~
                             ...~~>."
                       overflow-p))))

(defun write-justified (segments padding pad-character before-p after-p stream)
  "Shares PADDING among the gaps between SEGMENTS, and those before and after them."
  (let ((gaps (+ (length segments) -1 (if before-p 1 0) (if after-p 1 0))))
    (flet ((write-gap ()
             (let ((share (floor padding gaps)))
               (write-repeated pad-character share stream)
               (decf padding share)
               (decf gaps))))
      (when before-p
        (write-gap))
      (dolist (segment segments)
        (write-string segment stream)
        (when (plusp gaps)
          (write-gap))))))

(defun compile-overflow-test (separator)
  "A step for the ~:; that ends a first clause. It returns the last column that may be filled."
  (directive-step (separator :colon) ((spare 0 integer) (line-width 72 integer))
    (- line-width spare)))

(defun justification-segments (clauses overflow-test arguments)
  "Returns the text of each clause that runs to its end, the value of OVERFLOW-TEST, and the escape
that stopped the rest."
  (let ((segments '()) (last-column nil) (escape nil))
    (dolist (clause clauses)
      (let ((text (with-output-to-string (stream)
                    (setf escape (funcall clause stream arguments)))))
        (when escape
          (return))
        (when (and overflow-test (null segments))
          (setf last-column (funcall overflow-test nil arguments)))
        (push text segments)))
    (values (nreverse segments) last-column escape)))

(defun compile-justification-directive (directive)
  (let* ((clauses (mapcar #'compile-format-items (directive-clauses directive)))
         (separators (directive-separators directive))
         (overflow-test (and separators
                             (directive-colon-p (first separators))
                             (compile-overflow-test (pop separators)))))
    (dolist (other (cons (directive-closer directive) separators))
      (check-directive-syntax other 0 '()))
    (check-no-pretty-printing directive overflow-test)
    (directive-step (directive :colon :at :both)
        ((minimum-width 0 integer) (increment 1 (integer 1)) (minimum-padding 0 integer)
         (pad-character #\Space character))
      (multiple-value-bind (segments last-column escape)
          (justification-segments clauses overflow-test arguments)
        (let* ((overflow-text (and last-column (pop segments)))
               (segments (or segments '("")))
               (gaps (+ (length segments) -1 (if colon-p 1 0) (if at-p 1 0)))
               (text-width (reduce #'+ segments :key #'length))
               (width (padded-width minimum-width
                                    (+ text-width (* gaps (max minimum-padding 0)))
                                    increment)))
          (when (and last-column (> (+ (or (stream-column stream) 0) width) last-column))
            (write-string overflow-text stream))
          (write-justified segments (- width text-width) pad-character
                           (or colon-p (zerop gaps)) at-p stream))
        (and (eq escape :escape-iteration) escape)))))

;;; The pretty printer

(define-directive compile-conditional-newline-directive (:colon :at :both) ()
  (when (pretty-stream-p stream)
    (pprint-newline (if colon-p (if at-p :mandatory :fill) (if at-p :miser :linear)) stream)))

(define-directive compile-indent-directive (:colon) ((amount 0 integer))
  (when (pretty-stream-p stream)
    (pprint-indent (if colon-p :current :block) amount stream)))

(defun add-fill-newlines (items control)
  "ITEMS with a ~:_ after each group of blanks in their literal text, as ~:@> asks."
  (let ((newline (make-directive control 0)))
    (setf (directive-character newline) #\_
          (directive-colon-p newline) t)
    (labels ((split (text)
               (loop with start = 0
                     for blank = (position #\Space text :start start)
                     for end = (and blank (position #\Space text :start blank :test #'char/=))
                     collect (subseq text start end)
                     when blank collect newline
                     while end
                     do (setf start end)))
             (walk (items)
               (loop for item in items
                     when (and (directive-p item) (char/= (directive-character item) #\<))
                       do (setf (directive-clauses item) (mapcar #'walk (directive-clauses item)))
                     append (if (stringp item) (split item) (list item)))))
      (walk items))))

(defun logical-block-affix (items)
  (let ((directive (find-if #'directive-p items)))
    (when directive
      (directive-error directive "a logical block's prefix and suffix cannot hold directives."))
    (or (first items) "")))

(defun run-logical-block-body (body list stream)
  (let ((count 0))
    (flet ((guard (remaining)
             (unless (begin-list-element remaining count stream)
               (return-from run-logical-block-body))
             (incf count)))
      (funcall body stream (make-format-arguments list nil #'guard)))))

(defun compile-logical-block-directive (directive)
  (let* ((clauses (directive-clauses directive))
         (separators (directive-separators directive))
         (closer (directive-closer directive))
         (parentheses-p (directive-colon-p directive))
         (prefix (cond (separators (logical-block-affix (pop clauses))) (parentheses-p "(") (t "")))
         (items (pop clauses))
         (suffix (cond (clauses (logical-block-affix (pop clauses))) (parentheses-p ")") (t "")))
         (per-line-p (and separators (directive-at-p (first separators))))
         (body (compile-format-items (if (directive-at-p closer)
                                         (add-fill-newlines items (directive-control directive))
                                         items))))
    (when clauses
      (directive-error (third separators) "a logical block has at most three clauses."))
    (check-directive-syntax closer 0 '(:colon :both))
    (dolist (separator separators)
      (check-directive-syntax separator 0 (and (eq separator (first separators)) '(:at))))
    (directive-step (directive :colon :at :both) ()
      (let ((list (if at-p (shiftf (arguments-remaining arguments) '()) (next))))
        (call-with-logical-block (lambda (stream) (run-logical-block-body body list stream))
                                 stream list prefix per-line-p suffix))
      nil)))

;;; Calling a function

(defun directive-function-name (directive)
  (let* ((text (string-upcase (directive-text directive)))
         (colon (position #\: text))
         (package-name (if colon (subseq text 0 colon) "COMMON-LISP-USER"))
         (start (cond ((null colon) 0)
                      ((eql (position #\: text :start (1+ colon)) (1+ colon)) (+ colon 2))
                      (t (1+ colon)))))
    (values (intern (subseq text start)
                    (or (find-package package-name)
                        (directive-error directive "there is no package named ~s."
                                         package-name))))))

(defun compile-call-directive (directive)
  (lambda (stream arguments)
    (let ((parameters (loop for parameter in (directive-parameters directive)
                            collect (if (keywordp parameter)
                                        (variable-parameter parameter nil t arguments directive)
                                        parameter))))
      (apply (directive-function-name directive) stream (next-argument arguments directive)
             (directive-colon-p directive) (directive-at-p directive) parameters)
      nil)))
