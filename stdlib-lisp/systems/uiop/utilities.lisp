;;;; Control, lists, symbols and function designators.

(in-package :uiop)

;;; Control

(defmacro nest (&rest forms)
  "Put each of FORMS at the end of the one before it."
  (reduce (lambda (outer inner) (append outer (list inner))) forms :from-end t))

(defmacro if-let (bindings then &optional else)
  "Bind one (variable form), or a list of them. Evaluate THEN if all are true, and otherwise ELSE."
  (let ((bindings (if (and bindings (symbolp (first bindings))) (list bindings) bindings)))
    `(let ,bindings
       (if (and ,@(mapcar #'first bindings)) ,then ,else))))

(defmacro with-upgradability ((&optional) &body body)
  "Evaluate BODY at compile time as well as at load time."
  `(eval-when (:compile-toplevel :load-toplevel :execute) ,@body))

(defun parse-body (body &key documentation whole)
  "The forms of BODY, its declarations and, with DOCUMENTATION, its documentation string."
  (declare (ignore whole))
  (cleat-core::parse-body body documentation))

(defun style-warn (datum &rest arguments)
  "Like WARN, but a format control gives a style warning."
  (if (stringp datum)
      (apply #'cleat-core::style-warn datum arguments)
      (apply #'warn datum arguments)))

;;; Lists and tables

(define-modify-macro appendf (&rest lists) append "Append LISTS to the list in a place.")

(defmacro while-collecting ((&rest collectors) &body body)
  "Run BODY with a local function for each of COLLECTORS. Return the list that each was given."
  (let ((lists (mapcar (lambda (name) (gensym (string name))) collectors)))
    `(let ,lists
       (flet ,(mapcar (lambda (name list) `(,name (item) (push item ,list) (values)))
                      collectors lists)
         ,@body)
       (values ,@(mapcar (lambda (list) `(reverse ,list)) lists)))))

(defun ensure-list (object)
  "OBJECT if it is a list, and otherwise a list of it."
  (if (listp object) object (list object)))

(defun length=n-p (list n)
  "Whether LIST is a proper list of N elements."
  (loop repeat n
        do (if (consp list) (pop list) (return nil))
        finally (return (null list))))

(defun remove-plist-keys (keys plist)
  "A copy of PLIST without any of KEYS."
  (loop for (key value) on plist by #'cddr
        unless (member key keys)
          nconc (list key value)))

(defun remove-plist-key (key plist)
  "A copy of PLIST without KEY."
  (remove-plist-keys (list key) plist))

(defun ensure-gethash (key table default)
  "The value of KEY, which is first set by calling DEFAULT if absent, and whether it was there."
  (multiple-value-bind (value found) (gethash key table)
    (values (if found value (setf (gethash key table) (call-function default)))
            found)))

(defun list-to-hash-set (list)
  "An EQUAL table that maps each element of LIST to T."
  (let ((table (make-hash-table :test 'equal)))
    (dolist (element list table)
      (setf (gethash element table) t))))

;;; Symbols of packages that may not exist when the code is read

(defun find-package* (designator &optional (error t))
  "Like FIND-PACKAGE, but with ERROR a missing package is an error."
  (or (find-package designator)
      (and error (cleat-core::find-live-package designator))))

(defun find-symbol* (name package-designator &optional (error t))
  "Like FIND-SYMBOL for any string designator. With ERROR, a missing symbol is an error."
  (let ((package (find-package* package-designator error)))
    (multiple-value-bind (symbol status) (and package (find-symbol (string name) package))
      (when (and error (not status))
        (error "The package ~a has no symbol named ~s." (package-name package) (string name)))
      (values symbol status))))

(defun intern* (name package-designator &optional (error t))
  "Like INTERN for any string designator."
  (intern (string name) (find-package* package-designator error)))

(defun symbol-call (package name &rest arguments)
  "Call the function NAME of PACKAGE, both of which are looked up now."
  (apply (find-symbol* name package) arguments))

(defun symbol-package-name (symbol)
  "The name of SYMBOL's home package, if it has one."
  (and (symbol-package symbol) (package-name (symbol-package symbol))))

;;; Function designators

(defun ensure-function (designator &key (package :cl))
  "The function that DESIGNATOR stands for. A constant returns itself, a table looks its argument
up, a list is a function with its first arguments, and a string is read in PACKAGE."
  (etypecase designator
    (function designator)
    ((or boolean keyword character number pathname) (constantly designator))
    (hash-table (lambda (key) (gethash key designator)))
    (symbol (fdefinition designator))
    ((cons (eql lambda)) (coerce designator 'function))
    (cons (lambda (&rest more)
            (apply (ensure-function (first designator) :package package)
                   (append (rest designator) more))))
    (string (let ((*package* (find-package* package)))
              (eval `(function ,(read-from-string designator)))))))

(defun call-function (designator &rest arguments)
  "Call what ENSURE-FUNCTION makes of DESIGNATOR."
  (apply (ensure-function designator) arguments))

(defun call-functions (designators)
  "Call each of DESIGNATORS without arguments."
  (map nil #'call-function designators))

(defun register-hook-function (variable hook &optional call-now-p)
  "Add HOOK to the list in the special VARIABLE, and with CALL-NOW-P call it."
  (pushnew hook (symbol-value variable) :test #'equal)
  (when call-now-p
    (call-function hook)))

(defun access-at (object path)
  "Follow PATH into OBJECT. A step is an index, a keyword of a plist, or a function designator."
  (dolist (step (ensure-list path) object)
    (setf object (typecase step
                   (null object)
                   (integer (elt object step))
                   (keyword (getf object step))
                   (t (call-function step object))))))

(defun coerce-class (designator &key (package :cl) (super t) (error 'error))
  "The subclass of SUPER that DESIGNATOR names. A keyword or a string is looked up in PACKAGE."
  (let* ((name (typecase designator
                 (keyword (find-symbol* designator package nil))
                 (string (safe-read-from-string designator :package package))
                 (t designator)))
         (class (if (symbolp name) (find-class name nil) name)))
    (if (and (typep class 'class) (subtypep class super))
        class
        (call-function error "~s does not name a subclass of ~s." designator super))))

;;; Conditions

(defun match-condition-p (pattern condition)
  "PATTERN is a type's name, a vector of a name and a package, a predicate or a format control."
  (etypecase pattern
    (symbol (typep condition pattern))
    (function (funcall pattern condition))
    (string (and (typep condition 'simple-condition)
                 (equal pattern (simple-condition-format-control condition))))
    (vector (let ((type (find-symbol* (aref pattern 0) (aref pattern 1) nil)))
              (and type (typep condition type))))))

(defun match-any-condition-p (condition patterns)
  "Whether CONDITION matches one of PATTERNS, as for MATCH-CONDITION-P."
  (some (lambda (pattern) (match-condition-p pattern condition)) patterns))

(defun call-with-muffled-conditions (function patterns)
  "Call FUNCTION, and muffle the warnings that match one of PATTERNS."
  (handler-bind ((warning (lambda (warning)
                            (when (and (match-any-condition-p warning patterns)
                                       (find-restart 'muffle-warning warning))
                              (muffle-warning warning)))))
    (funcall function)))

(defmacro with-muffled-conditions ((patterns) &body body)
  "Run BODY, and muffle the warnings that match one of PATTERNS."
  `(call-with-muffled-conditions (lambda () ,@body) ,patterns))
