;;;; The lambda lists of operators, for DESCRIBE and for the hint under the REPL's cursor.

(in-package :cleat-core)

(defparameter *kernel-operator-syntax*
  '((block name &body forms)
    (catch tag &body forms)
    (eval-when situations &body forms)
    (flet definitions &body body)
    (function name)
    (go tag)
    (if test then &optional else)
    (labels definitions &body body)
    (let bindings &body body)
    (let* bindings &body body)
    (load-time-value form &optional read-only-p)
    (locally &body body)
    (macrolet definitions &body body)
    (multiple-value-call function &rest forms)
    (multiple-value-prog1 first-form &body forms)
    (progn &body forms)
    (progv symbols values &body forms)
    (quote object)
    (return-from name &optional result)
    (setq &rest pairs)
    (symbol-macrolet definitions &body body)
    (tagbody &body statements)
    (the type form)
    (throw tag result)
    (unwind-protect protected-form &body cleanup-forms))
  "The special operators, which have no lambda list of their own.")

(defparameter *written-lambda-lists*
  '((defmethod name &rest qualifiers-lambda-list-and-body)
    (compile name &optional definition)
    (pushnew item place &key key test test-not)
    (with-open-file (variable filespec &key direction element-type if-exists if-does-not-exist
                                         external-format)
      &body body))
  "What to show for operators that take their arguments apart themselves, or pass them on.")

(defun lambda-list-of-function (function)
  "Returns the lambda list of FUNCTION, and whether it is known."
  (if (typep function 'generic-function)
      (values (mop:generic-function-lambda-list function) t)
      (function-lambda-list function)))

(defun operator-lambda-list (name)
  "Returns the lambda list of the function, macro or special operator, and whether it is known."
  (let ((syntax (or (assoc name *written-lambda-lists*) (assoc name *kernel-operator-syntax*))))
    (cond (syntax (values (rest syntax) t))
          ((not (fboundp name)) (values nil nil))
          (t (lambda-list-of-function (or (and (symbolp name) (macro-function name))
                                          (fdefinition name)))))))

(defun callers-lambda-list (lambda-list)
  "LAMBDA-LIST without what concerns only the body: &AUX, &WHOLE, &ENVIRONMENT and supplied-p."
  (labels ((clean (items section)
             (cond ((atom items) items)
                   ((eq (first items) '&aux) '())
                   ((member (first items) '(&whole &environment)) (clean (cddr items) section))
                   ((member (first items) lambda-list-keywords)
                    (cons (first items) (clean (rest items) (first items))))
                   (t (cons (parameter (first items) section) (clean (rest items) section)))))
           (parameter (item section)
             (cond ((atom item) item)
                   ((not (member section '(&optional &key))) (clean item nil))
                   ((and (symbolp (first item)) (null (second item))) (first item))
                   (t (ldiff item (cddr item))))))
    (clean lambda-list nil)))

(defun parameter-texts (lambda-list)
  "A string for each element of LAMBDA-LIST that matters to a caller, without package prefixes."
  (labels ((text (item)
             (typecase item
               (null "nil")
               (keyword (format nil ":~(~a~)" item))
               (symbol (string-downcase item))
               ((cons (member quote function) (cons t null))
                (format nil "~:[#~;~]'~a" (eq (first item) 'quote) (text (second item))))
               (cons (format nil "(~{~a~^ ~})" (texts item)))
               (t (prin1-to-string item))))
           (texts (items)
             (cond ((null items) '())
                   ((atom items) (list "." (text items)))
                   (t (cons (text (first items)) (texts (rest items)))))))
    (texts (callers-lambda-list lambda-list))))

(defun operator-parameters (name)
  "The PARAMETER-TEXTS of the operator NAME, or :UNKNOWN."
  (multiple-value-bind (lambda-list known) (operator-lambda-list name)
    (if known (parameter-texts lambda-list) :unknown)))

(defun lambda-list-keys (lambda-list)
  "The keywords that LAMBDA-LIST takes. Its elements may be patterns, and its end dotted."
  (loop with keys = nil
        for (item) on lambda-list
        when (member item lambda-list-keywords)
          do (setf keys (eq item '&key))
        else when keys
          collect (let ((name (if (consp item) (first item) item)))
                    (if (consp name) (first name) name))))

(defun operator-keys (name)
  "With those of a generic function go those of all its methods."
  (let ((function (and (fboundp name) (fdefinition name))))
    (append (lambda-list-keys (operator-lambda-list name))
            (and (typep function 'generic-function)
                 (loop for method in (mop:generic-function-methods function)
                       append (lambda-list-keys (mop:method-lambda-list method)))))))

(defun class-keys (class)
  (append (loop for slot in (mop:class-direct-slots class)
                append (mop:slot-definition-initargs slot))
          (loop for method in (mop:specializer-direct-methods class)
                when (member (mop:generic-function-name (mop:method-generic-function method))
                             '(initialize-instance shared-initialize))
                  append (lambda-list-keys (mop:method-lambda-list method)))
          (mapcan #'class-keys (mop:class-direct-superclasses class))))

(defun call-keywords (operator argument outer-operator)
  "The names of the keywords that may follow in a list that begins with OPERATOR and ARGUMENT.
That list may instead be a macro's first argument, as the one in WITH-OPEN-FILE is."
  (let ((class (and (member operator '(make-instance make-condition error signal warn))
                    (find-class argument nil)))
        (pattern (and (macro-function outer-operator)
                      (first (operator-lambda-list outer-operator)))))
    (mapcar #'symbol-name
            (cond (class (class-keys class))
                  ((and (consp pattern) (lambda-list-keys pattern)))
                  (t (operator-keys operator))))))
