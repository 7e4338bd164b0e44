;;;; DEFCLASS and DEFINE-CONDITION.

(in-package :cleat-core)

(defun check-definition-list (object what)
  (unless (and (listp object) (null (cdr (last object))))
    (program-fault "~s is not a valid ~a." object what))
  object)

(defun definition-function-name-p (name)
  (or (symbolp name) (typep name '(cons (eql setf) (cons symbol null)))))

(defun initfunction-form (form)
  `(lambda () (values ,form)))

(defun option-values (options key)
  "Every value that the property list OPTIONS has for KEY."
  (do ((rest options (cddr rest))
       (values '()))
      ((null rest) (nreverse values))
    (when (eq (first rest) key)
      (push (second rest) values))))

(defun check-slot-options (name options)
  (unless (and (symbolp name) (evenp (length options)))
    (program-fault "~s is not a valid slot specifier." (cons name options)))
  (when (keywordp name)
    (warn "The keyword ~s is taken as the name of a slot. A slot and its options stand in ~
           parentheses of their own." name))
  (dolist (key '(:initform :type :allocation :documentation))
    (when (rest (option-values options key))
      (program-fault "The slot ~s has more than one ~s." name key)))
  (do ((rest options (cddr rest)))
      ((null rest))
    (let ((value (second rest)))
      (unless (case (first rest)
                ((:reader :accessor) (and value (symbolp value)))
                (:writer (and value (definition-function-name-p value)))
                ((:initarg :allocation) (symbolp value))
                (:documentation (or (stringp value) (null value)))
                (t (symbolp (first rest))))
        (program-fault "~s cannot be the ~s of the slot ~s." value (first rest) name)))))

(defun slot-accessor-names (options)
  "Returns the names of the slot's readers, and those of its writers."
  (let ((accessors (option-values options :accessor)))
    (values (append (option-values options :reader) accessors)
            (append (option-values options :writer)
                    (mapcar (lambda (name) `(setf ,name)) accessors)))))

(defun slot-initargs-form (slot)
  "A form for the initargs of the direct slot definition that SLOT, (NAME . OPTIONS), describes."
  (destructuring-bind (name &rest options) slot
    (let ((initform (option-values options :initform))
          (seen (list :initform :initarg :reader :writer :accessor))
          (others '()))
      (do ((rest options (cddr rest)))
          ((null rest))
        (unless (member (first rest) seen)
          (push (first rest) seen)
          (let ((values (option-values options (first rest))))
            (setq others `(,@others ,(first rest) ,(if (rest values) values (first values)))))))
      (multiple-value-bind (readers writers) (slot-accessor-names options)
        `(list* :name ',name
                ,@(and initform `(:initform ',(first initform)
                                  :initfunction ,(initfunction-form (first initform))))
                '(:initargs ,(option-values options :initarg)
                  :readers ,readers :writers ,writers ,@others))))))

(defun default-initargs-form (class-name plist)
  (unless (evenp (length plist))
    (program-fault "The :DEFAULT-INITARGS of ~s are not pairs: ~s" class-name plist))
  (do ((rest plist (cddr rest))
       (forms '()))
      ((null rest) `(list ,@(nreverse forms)))
    (destructuring-bind (key form &rest later) rest
      (when (or (not (symbolp key)) (option-values later key))
        (program-fault "The default initarg ~s of ~s is repeated, or not a symbol." key class-name))
      (push `(list ',key ',form ,(initfunction-form form)) forms))))

(defun find-definition-option (key options)
  (find-if (lambda (option) (and (consp option) (eq (first option) key))) options))

(defun class-option-forms (class-name options)
  (do ((rest options (rest rest))
       (forms '()))
      ((null rest) forms)
    ;; The tail of a metaclass's own option becomes an initarg as it is, list or not.
    (let ((option (if (typep (first rest) '(cons (not (eql :default-initargs))))
                      (first rest)
                      (check-definition-list (first rest) "class option"))))
      (unless (case (first option)
                ((nil :name :direct-slots :direct-superclasses :direct-default-initargs) nil)
                (:metaclass (typep (rest option) '(cons (and symbol (not null)) null)))
                (:documentation (typep (rest option) '(cons string null)))
                (t (symbolp (first option))))
        (program-fault "~s is not a valid option of the class ~s." option class-name))
      (when (find-definition-option (first option) (rest rest))
        (program-fault "The class ~s has more than one ~s option." class-name (first option)))
      (setq forms
            (append forms
                    (case (first option)
                      (:default-initargs nil)
                      ((:metaclass :documentation) `(,(first option) ',(second option)))
                      (t `(',(first option) ',(rest option)))))))))

(defun ensure-class-form (name superclasses slots options)
  (unless (and name (symbolp name))
    (program-fault "~s cannot be the name of a class." name))
  (dolist (superclass (check-definition-list superclasses "list of superclasses"))
    (unless (or (and superclass (symbolp superclass)) (classp superclass))
      (program-fault "~s cannot be a superclass of ~s." superclass name)))
  (let ((slots (mapcar (lambda (slot)
                         (check-definition-list (if (consp slot) slot (list slot)) "slot"))
                       (check-definition-list slots "list of slots")))
        (option-forms (class-option-forms name options)))
    (do ((rest slots (rest rest)))
        ((null rest))
      (destructuring-bind (slot-name &rest slot-options) (first rest)
        (check-slot-options slot-name slot-options)
        (when (assoc slot-name (rest rest))
          (program-fault "The class ~s has more than one slot named ~s." name slot-name))
        (multiple-value-bind (readers writers) (slot-accessor-names slot-options)
          (announce-functions readers '(object))
          (announce-functions writers '(value object)))))
    `(mop:ensure-class ',name
                       :direct-superclasses ',superclasses
                       :direct-slots (list ,@(mapcar #'slot-initargs-form slots))
                       :direct-default-initargs
                       ,(default-initargs-form name (rest (assoc :default-initargs options)))
                       ,@option-forms)))

(defmacro defclass (name superclasses slots &rest options)
  "Defines or redefines the class NAME, and returns it."
  (let ((form (ensure-class-form name superclasses slots options)))
    (if (and (declares-safe-code-p '())
             (some (lambda (slot) (and (consp slot) (option-values (rest slot) :type))) slots))
        `(check-slot-types-of ,form)
        form)))

(defmacro define-condition (name parents slots &rest options)
  "Defines or redefines the condition type NAME, and returns NAME."
  (let* ((report (find-definition-option :report options))
         (reporter (second report))
         (others (remove report options :count 1)))
    (dolist (option others)
      (unless (and (consp option) (member (first option) '(:default-initargs :documentation)))
        (program-fault "The option ~s of the condition ~s is unknown or repeated." option name)))
    `(progn
       ,(ensure-class-form name parents slots `((:metaclass condition-class) ,@others))
       (set-condition-report ',name ,(if (consp reporter) `(function ,reporter) `',reporter)))))
