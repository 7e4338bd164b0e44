;;;; CASE, TYPECASE and their variants. The variants expand into CASE or TYPECASE with a last clause
;;;; that signals, and the compiler turns CASE into a jump without expanding it.

(in-package :cleat-core)

(defun case-clause-keys (operator clause)
  (check-clause operator clause)
  (let ((keys (first clause)))
    (cond ((not (listp keys)) (list keys))
          ((proper-list-p keys) keys)
          (t (syntax-error "The keys of the ~s clause ~s are not a proper list."
                           operator clause)))))

(defun selection-form (key-form clauses make-test)
  "MAKE-TEST takes the key's variable, a clause and whether that is the last."
  (let ((key (gensym "KEY")))
    `(let ((,key ,key-form))
       (declare (ignorable ,key))
       (cond ,@(maplist (lambda (tail)
                          (cons (funcall make-test key (first tail) (null (rest tail)))
                                (or (rest (first tail)) '(nil))))
                        clauses)))))

(defmacro case (key-form &body clauses)
  "Evaluates the forms of the first clause (KEYS FORM*) with a key EQL to the value of KEY-FORM."
  (selection-form key-form clauses
                  (lambda (key clause lastp)
                    (let ((keys (case-clause-keys 'case clause)))
                      (cond ((member (first clause) '(t otherwise))
                             (or lastp
                                 (syntax-error "The CASE clause ~s must be the last." clause)))
                            ((and keys (null (rest keys))) `(eql ,key ',(first keys)))
                            (t `(member ,key ',keys)))))))

(defmacro typecase (key-form &body clauses)
  "Evaluates the forms of the first clause (TYPE FORM*) whose type holds the value of KEY-FORM."
  (selection-form key-form clauses
                  (lambda (key clause lastp)
                    (check-clause 'typecase clause)
                    (or (eq (first clause) t)
                        (and lastp (eq (first clause) 'otherwise))
                        `(typep ,key ',(first clause))))))

(defun exhaustive-selection-form (operator key clauses make-failure)
  "Selects on the variable KEY. MAKE-FAILURE takes a form for the type that CLAUSES cover."
  (if (member operator '(ecase ccase))
      (let ((keys (mapcar (lambda (clause) (case-clause-keys operator clause)) clauses)))
        `(case ,key
           ,@(mapcar (lambda (keys clause) (cons keys (rest clause))) keys clauses)
           (t ,(funcall make-failure `'(member ,@(mapcan #'copy-list keys))))))
      (let ((types (mapcar (lambda (clause)
                             (check-clause operator clause)
                             (first clause))
                           clauses)))
        `(typecase ,key
           ,@clauses
           (t ,(funcall make-failure `'(or ,@types)))))))

(defun selection-failure (operator value type)
  (error-of-type 'type-error (list :datum value :expected-type type)
                 "~s fell through ~s expression. Wanted one of ~s." value operator (rest type)))

(defun expand-exhaustive-selection (operator key-form clauses)
  (let ((key (gensym "KEY")))
    `(let ((,key ,key-form))
       ,(exhaustive-selection-form
         operator key clauses
         (lambda (type) `(known-the 'nil (selection-failure ',operator ,key ,type)))))))

(defmacro ecase (key-form &body clauses)
  "Like CASE, but signals a TYPE-ERROR if no clause applies."
  (expand-exhaustive-selection 'ecase key-form clauses))

(defmacro etypecase (key-form &body clauses)
  "Like TYPECASE, but signals a TYPE-ERROR if no clause applies."
  (expand-exhaustive-selection 'etypecase key-form clauses))

(defun expand-correctable-selection (operator place clauses environment)
  (multiple-value-bind (bindings stores writer reader) (place-parts place environment)
    (let ((key (gensym "KEY"))
          (done (gensym "DONE"))
          (retry (gensym "RETRY")))
      (flet ((correct (type)
               `(multiple-value-bind ,stores
                    (setq ,key (correctable-selection-failure ',operator ',place ,key ,type))
                  ,writer
                  (go ,retry))))
        `(let* (,@bindings (,key ,reader))
           (block ,done
             (tagbody
                ,retry
                (return-from ,done
                  ,(exhaustive-selection-form operator key clauses #'correct)))))))))

(defmacro ccase (place &body clauses &environment environment)
  "Like ECASE, with a STORE-VALUE restart that sets PLACE and tries again."
  (expand-correctable-selection 'ccase place clauses environment))

(defmacro ctypecase (place &body clauses &environment environment)
  "Like ETYPECASE, with a STORE-VALUE restart that sets PLACE and tries again."
  (expand-correctable-selection 'ctypecase place clauses environment))
