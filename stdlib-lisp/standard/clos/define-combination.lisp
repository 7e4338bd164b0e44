;;;; DEFINE-METHOD-COMBINATION.

(in-package :cleat-core)

(defun qualifiers-match-p (pattern qualifiers)
  (cond ((eq pattern '*) t)
        ((or (atom pattern) (atom qualifiers)) (eq pattern qualifiers))
        (t (and (or (eq (first pattern) '*) (equal (first pattern) (first qualifiers)))
                (qualifiers-match-p (rest pattern) (rest qualifiers))))))

(defun partition-methods (methods selectors)
  "A list of methods for each selector, which is a list of patterns or the name of a predicate."
  (let ((groups (make-list (length selectors))))
    (dolist (method methods (mapcar #'reverse groups))
      (let* ((qualifiers (qualifiers-of method))
             (index (position-if (lambda (selector)
                                   (if (listp selector)
                                       (some (lambda (pattern)
                                               (qualifiers-match-p pattern qualifiers))
                                             selector)
                                       (funcall selector qualifiers)))
                                 selectors)))
        (unless index
          (invalid-method-error method "its qualifiers ~:s fit no method group." qualifiers))
        (push method (nth index groups))))))

(defun arrange-method-group (name methods order required)
  (when (and required (null methods))
    (method-combination-error "the group ~s needs a method, and none applies." name))
  (case order
    (:most-specific-first methods)
    (:most-specific-last (reverse methods))
    (t (method-combination-error "~s is not a valid :ORDER for the group ~s." order name))))

(defun parse-method-group (group)
  "Returns the group's variable, its selector and its options."
  (check-definition-list group "method group")
  (let* ((options (member-if #'keywordp (rest group)))
         (patterns (ldiff (rest group) options)))
    (unless patterns
      (program-fault "The method group ~s has no qualifier pattern or predicate." group))
    (values (first group)
            (if (typep (first patterns) '(and symbol (not (member nil *))))
                (first patterns)
                patterns)
            options)))

;;; The :ARGUMENTS option

(defun fit-combination-arguments (generic-list own-list arguments)
  "ARGUMENTS, which fit GENERIC-LIST, as three lists for OWN-LIST: required, optional and rest."
  (multiple-value-bind (required optional) (lambda-list-shape generic-list)
    (let ((optionals (nthcdr required arguments)))
      (list (replace (make-list (lambda-list-shape own-list)) arguments :end2 required)
            (subseq optionals 0 (min optional (length optionals)))
            (nthcdr optional optionals)))))

(defun combination-argument-bindings (generic lambda-list)
  "Binds each variable of LAMBDA-LIST to a form for its value in the effective method."
  (let* ((whole (or (nth-value 8 (parse-lambda-list lambda-list :combination)) (gensym "WHOLE")))
         (own (if (eq (first lambda-list) '&whole) (cddr lambda-list) lambda-list))
         (others (member-if (lambda (item) (member item '(&rest &key &aux))) own))
         (optionals (ldiff (member '&optional own) others))
         (variables (cons whole (lambda-list-variables own :ordinary)))
         (extractor (gensym "EXTRACTOR"))
         (index -1))
    `((,extractor
       (lambda (,whole)
         (destructuring-bind ((,@(required-parameters own) &rest ,(gensym))
                              (,@optionals &rest ,(gensym))
                              (,@(and (not (eq (first others) '&rest)) `(&rest ,(gensym)))
                               ,@(allowing-other-keys others)))
             (fit-combination-arguments (known-lambda-list ,generic) ',own ,whole)
           (list ,@variables))))
      ,@(mapcar (lambda (variable)
                  `(,variable (list 'nth ,(incf index)
                                    (list 'funcall ,extractor '%effective-arguments))))
                variables))))

(defun long-combination-form (name lambda-list groups body)
  (let ((generic (gensym "GENERIC"))
        (methods (gensym "METHODS"))
        (options (gensym "OPTIONS"))
        (bindings '())
        (selectors '()))
    (do () ((not (and (consp (first body))
                      (member (first (first body)) '(:arguments :generic-function)))))
      (destructuring-bind (option &rest values) (pop body)
        (setq bindings (append bindings (if (eq option :arguments)
                                            (combination-argument-bindings generic values)
                                            `((,(first values) ,generic)))))))
    (dolist (group (check-definition-list groups "list of method groups"))
      (multiple-value-bind (variable selector options) (parse-method-group group)
        (destructuring-bind (&key (order :most-specific-first) required description) options
          (declare (ignore description))
          (push selector selectors)
          (setq bindings `(,@bindings (,variable (arrange-method-group ',variable (pop ,methods)
                                                                       ,order ',required)))))))
    (multiple-value-bind (forms declarations documentation) (parse-body body t)
      `(set-method-combination
        ',name ,documentation
        (lambda (,generic ,methods &rest ,options)
          (declare (ignorable ,generic))
          (setq ,methods (partition-methods ,methods ',(reverse selectors)))
          (apply (lambda (,@lambda-list ,@(and (not (member '&aux lambda-list)) '(&aux)) ,@bindings)
                   (declare (ignorable ,@(mapcar #'first bindings)))
                   ,@declarations
                   (block ,name ,@forms))
                 ,options))))))

(defmacro define-method-combination (name &rest description)
  "Defines the method combination NAME, in the short form or the long one, and returns NAME."
  (unless (and name (symbolp name))
    (program-fault "~s cannot be the name of a method combination." name))
  (if (and description (listp (first description)))
      (destructuring-bind (lambda-list groups &rest body) description
        (long-combination-form name lambda-list groups body))
      (destructuring-bind (&key documentation identity-with-one-argument (operator name))
          description
        `(set-method-combination ',name ',documentation
                                 '(,operator ,identity-with-one-argument)))))
