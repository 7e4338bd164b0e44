;;;; Advice that follows an error: mostly, what an undefined name was probably meant to be.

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
         (most (min 3 (floor (1+ (length bare)) 4)))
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
        when (and (eq status :external) (not (keywordp other)) (not (eq other symbol)))
          collect other))

(defun likely-meaning (symbol definedp)
  (let ((close (close-symbols symbol (symbol-package symbol))))
    (or (find-if definedp (exported-namesakes symbol))
        (find-if definedp close))))

(defun possible-variable-p (symbol)
  "A symbol of the program's own that names no function may be a local variable."
  (or (boundp symbol)
      (and (eq (symbol-package symbol) *package*) (not (fboundp symbol)))))

(defparameter *foreign-names*
  '((:variable (t "TRUE" "ELSE") (nil "FALSE" "NULL" "NONE" "UNDEFINED"))
    (:function (defun "DEFINE" "DEF" "DEFN") (setf "SET!") (progn "BEGIN") (lambda "FN")
     (princ "DISPLAY" "PRINTLN") (terpri "NEWLINE") (null "NULL?" "EMPTY?") (eq "EQ?")
     (equal "EQUAL?" "==") (/= "!=") (and "&&") (not "!") (mod "%" "MODULO") (expt "^" "POW")
     (remove-if-not "FILTER") (length "LEN") (loop "WHILE" "FOR")))
  "For each namespace, what Common Lisp has in place of some names of other languages.")

(defun spelling-suggestion (symbol kind)
  (let ((foreign (find-if (lambda (row) (member symbol (rest row) :test #'string=))
                          (rest (assoc kind *foreign-names*))))
        (standard (symbol-package 'car))
        (package (symbol-package symbol)))
    (cond (foreign (format nil "Common Lisp has ~s for that." (first foreign)))
          ((and (find-symbol (symbol-name symbol) standard) (null (package-use-list package)))
           (format nil "The package ~a uses no other. Give its DEFPACKAGE the option (:USE :CL)."
                   (package-name package)))
          (t (let ((meaning (likely-meaning
                             symbol (if (eq kind :variable) #'possible-variable-p #'fboundp))))
               (and meaning (format nil "Did you mean ~s?" meaning)))))))

(defun infix-name-p (symbol)
  (let* ((name (symbol-name symbol))
         (at (position-if (lambda (character) (find character "+*=-")) name :from-end t)))
    (and at
         (< 0 at (1- (length name)))
         (if (char= (char name at) #\-)
             (and (= at 1) (every #'digit-char-p (subseq name 2)))
             (every #'alphanumericp (remove (char name at) name))))))

(defun variable-suggestion (symbol local-p)
  (cond (local-p
         (format nil "LET computes all its values before it binds ~s. LET* binds in turn." symbol))
        ((eq (variable-kind symbol) :special)
         (format nil "~s is special, but has been given no value, as by (DEFVAR ~:*~s)." symbol))
        ((string= symbol "NULL") (spelling-suggestion symbol :variable))
        ((and (type-name-p symbol) (fboundp symbol))
         (format nil "~s names a type, written '~:*~s, and an operator, used as (~:*~s ...)." symbol))
        ((type-name-p symbol) (format nil "~s names a type, which is written '~:*~s." symbol))
        ((or (special-operator-p symbol) (macro-function symbol))
         (format nil "~s names an operator, which is used as (~:*~s ...)." symbol))
        ((fboundp symbol)
         (format nil "~s names a function, which is called as (~:*~s ...) and passed as #'~:*~s."
                 symbol))
        ((spelling-suggestion symbol :variable))
        ((infix-name-p symbol)
         (format nil "~s is one name. An operator comes first, with spaces, as in (+ X 1)." symbol))))

(defun function-suggestion (symbol local-p)
  (cond ((special-operator-p symbol) "Only a function can be passed or applied. LAMBDA makes one.")
        ((macro-function symbol)
         (if (ext:package-locked-p (symbol-package symbol))
             "Only a function can be passed or applied. LAMBDA makes one."
             "A macro cannot be passed or applied, and must be defined before the code that uses it."))
        ((or local-p (boundp symbol))
         (format nil "~s is a variable. (FUNCALL ~:*~s ...) calls a function that it holds." symbol))
        (t (spelling-suggestion symbol :function))))

(defun name-suggestion (symbol kind)
  (destructuring-bind (&optional operator local-p flet-p) (undefined-name-clue symbol kind)
    (let* ((package (symbol-package symbol))
           (*package* (if (ext:package-locked-p package) *package* package)))
      (cond ((and operator (not (eq operator symbol)))
             (format nil "It is in an argument of ~s, which ~:[is undefined too~;became a macro ~
                          only later~].~@[ ~a~]"
                     operator (macro-function operator)
                     (and (not (macro-function operator))
                          (or (spelling-advice operator) (spelling-suggestion operator :function)))))
            ((spelling-advice symbol) nil)
            ((eq kind :variable) (variable-suggestion symbol local-p))
            (flet-p "The functions of FLET cannot call themselves or each other. Those of LABELS can.")
            (t (function-suggestion symbol local-p))))))

(defun type-error-suggestion (datum type)
  (cond ((and (typep datum '(cons (member lambda function))) (subtypep 'function type))
         "A quote makes a list of it. Without the quote it is a function.")
        ((equal type '(or string function))
         "FORMAT takes a destination, such as T or NIL, and then a control string.")
        ((and (stringp datum) (member type '(number real)))
         "Text is not a number: see PARSE-INTEGER, STRING= and CONCATENATE.")
        ((and (vectorp datum) (eq type 'list))
         "A vector or string is not a list. ELT, MAP and LOOP's ACROSS take one.")
        ((and (hash-table-p datum) (member type '(list sequence)))
         "A hash table is not a sequence. MAPHASH and LOOP's BEING THE HASH-KEYS take one.")
        ((and (stringp datum) (eq type 'character))
         "A string is not a character. One is written as #\\a, and CHAR takes one from a string.")
        ((and (consp datum) (member type '(array vector simple-vector)))
         "A list is not an array. NTH, ELT and LOOP's IN take one.")))

(defun missing-type-suggestion (condition)
  (let ((name (first (simple-condition-format-arguments condition)))
        (control (simple-condition-format-control condition)))
    (cond ((and (equal control "~s is not a valid type specifier.")
                (typep name '(or vector function)))
           "CONCATENATE, MAP and MERGE first take the type of their result, such as 'STRING.")
          ((and (member control '("There is no type named ~s." "There is no class named ~s.")
                        :test #'equal)
                (symbolp name)
                (symbol-package name))
           (let ((meaning (likely-meaning name #'type-name-p)))
             (and meaning (format nil "Did you mean ~s?" meaning)))))))

(defun missing-package-suggestion (name)
  (when (and (stringp name) (not (find-package name)))
    (format nil "DEFPACKAGE makes a package, and so does loading a library, as by (require ~(~s~)). ~
                 That must come in an earlier top-level form."
            name)))

(defun suggestion-for (condition)
  "A sentence that may help with CONDITION, or NIL."
  (typecase condition
    ((and type-error (satisfies failed-macro))
     (format nil "That was in expanding the macro ~s, whose arguments are forms and not values."
             (failed-macro condition)))
    ((or undefined-function unbound-variable)
     (let ((name (cell-error-name condition)))
       (cond ((null name) "NIL was given where a function is needed. A function is passed as #'NAME.")
             ((consp name)
              (format nil "So (~s ...) is not a place that SETF can set." (second name)))
             ((and (symbol-package name) (not (keywordp name)))
              (name-suggestion name (if (typep condition 'unbound-variable) :variable :function))))))
    (type-error
     (type-error-suggestion (type-error-datum condition) (type-error-expected-type condition)))
    (package-error (missing-package-suggestion (package-error-package condition)))
    (simple-error (missing-type-suggestion condition))))
