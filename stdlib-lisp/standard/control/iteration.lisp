;;;; DO, DOLIST, DOTIMES and PROG. A loop is a TAGBODY with one tag, which compiles to a plain loop.

(in-package :cleat-core)

(defun statement-forms (statements)
  "Forms that run STATEMENTS, in a TAGBODY of their own if there are tags among them."
  (if (every #'consp statements)
      statements
      `((tagbody ,@statements))))

(defun repeat-until-form (test forms)
  (let ((next (gensym "NEXT")))
    `(tagbody ,next (if ,test nil (progn ,@forms (go ,next))))))

(defun parallel-assignment-form (pairs)
  "Assigns in parallel, given a list of (VARIABLE FORM). The last form needs no temporary."
  (if (cdr pairs)
      (let ((temporaries (make-temporaries (cdr pairs))))
        `(let ,(mapcar (lambda (temporary pair) (list temporary (second pair))) temporaries pairs)
           (setq ,@(car (last pairs))
                 ,@(mapcan (lambda (temporary pair) (list (first pair) temporary))
                           temporaries pairs))))
      `(setq ,@(car pairs))))

(defun do-binding (operator specification)
  (cond ((symbolp specification) specification)
        ((and (proper-list-p specification)
              (symbolp (first specification))
              (<= (length specification) 3))
         (list (first specification) (second specification)))
        (t (syntax-error "The ~s binding ~s is not of the form (VARIABLE [INITIAL [STEP]])."
                         operator specification))))

(defun expand-do (operator specifications end-clause body)
  (unless (proper-list-p specifications)
    (syntax-error "~s needs a list of bindings, not ~s." operator specifications))
  (check-clause operator end-clause)
  (let ((bindings (mapcar (lambda (each) (do-binding operator each)) specifications))
        (steps (mapcan (lambda (each)
                         (when (and (consp each) (cddr each))
                           (list (list (first each) (third each)))))
                       specifications)))
    (multiple-value-bind (statements declarations) (parse-body body)
      `(block nil
         (,(if (eq operator 'do) 'let 'let*) ,bindings
          (declare (ignorable ,@(mapcar (lambda (each) (if (consp each) (first each) each))
                                        bindings)))
          ,@declarations
          ,(repeat-until-form (first end-clause)
                              `(,@(statement-forms statements)
                                ,(if (eq operator 'do)
                                     (parallel-assignment-form steps)
                                     `(setq ,@(mapcan #'copy-list steps)))))
          ,(progn-form (rest end-clause)))))))

(defmacro do (bindings end-clause &body body)
  "Repeats BODY until the test of END-CLAUSE, (TEST RESULT*), is true. BINDINGS, each
(VARIABLE [INITIAL [STEP]]), are made and stepped in parallel."
  (expand-do 'do bindings end-clause body))

(defmacro do* (bindings end-clause &body body)
  "Like DO, but binds and steps the variables one after another."
  (expand-do 'do* bindings end-clause body))

(defun declarations-without-type (variable declarations)
  "DECLARATIONS, less whatever they say of VARIABLE other than that it is special."
  (flet ((weaken (specifier)
           (cond ((or (atom specifier)
                      (member (first specifier) '(special optimize inline notinline ftype)))
                  specifier)
                 ((eq (first specifier) 'type)
                  `(type ,(second specifier) ,@(remove variable (cddr specifier))))
                 (t (cons (first specifier) (remove variable (rest specifier)))))))
    (mapcar (lambda (declaration) `(declare ,@(mapcar #'weaken (rest declaration))))
            declarations)))

(defmacro dolist ((variable list &optional result) &body body)
  "Evaluates BODY with VARIABLE bound to each element of LIST, then returns RESULT."
  (multiple-value-bind (statements declarations) (parse-body body)
    (let ((tail (gensym "TAIL")))
      `(block nil
         (let ((,tail ,list))
           ,(repeat-until-form `(endp ,tail)
                               `((let ((,variable (car ,tail)))
                                   (declare (ignorable ,variable))
                                   ,@declarations
                                   (setq ,tail (cdr ,tail))
                                   ,@(statement-forms statements)))))
         ,@(when result
             `((let ((,variable nil))
                 (declare (ignorable ,variable))
                 ,@(declarations-without-type variable declarations)
                 ,result)))))))

(defmacro dotimes ((variable count &optional result) &body body)
  "Evaluates BODY with VARIABLE bound to each integer from 0 below COUNT, then returns RESULT."
  (multiple-value-bind (statements declarations) (parse-body body)
    (let ((limit (if (integerp count) count (gensym "LIMIT"))))
      `(block nil
         (let (,@(unless (integerp count) `((,limit (the integer ,count))))
               (,variable 0))
           (declare (ignorable ,variable))
           ,@declarations
           ;; No program runs long enough to count past the fixnums.
           ,(repeat-until-form `(>= ,variable ,limit)
                               `(,@(statement-forms statements)
                                 (setq ,variable (known-the 'fixnum (+ ,variable 1)))))
           ,result)))))

(defun expand-prog (binder bindings body)
  (multiple-value-bind (statements declarations) (parse-body body)
    `(block nil
       (,binder ,bindings ,@declarations (tagbody ,@statements)))))

(defmacro prog (bindings &body body)
  "A TAGBODY inside a LET inside a block named NIL."
  (expand-prog 'let bindings body))

(defmacro prog* (bindings &body body)
  "A TAGBODY inside a LET* inside a block named NIL."
  (expand-prog 'let* bindings body))
