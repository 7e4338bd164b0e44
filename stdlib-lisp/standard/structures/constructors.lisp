;;;; The constructors of a structure: by keywords, and by order of arguments.

(in-package :cleat-core)

(defun checked-form (type form)
  "Readers rely on this check, so it is a safe declaration."
  (if (eq type t)
      form
      (let ((value (make-symbol "VALUE")))
        `(let ((,value ,form))
           (declare (type ,type ,value) (optimize (safety 1)))
           ,value))))

(defun structure-allocation-form (name description values)
  "Makes the structure from VALUES, a form for each slot."
  (let ((representation (getf description :representation)))
    (if (null representation)
        `(make-structure ',name ,@values)
        (let* ((element-type (representation-element-type representation))
               (size (getf description :size))
               (contents (append (mapcar (lambda (tag) (cons (car tag) `',(cdr tag)))
                                         (getf description :tags))
                                 (mapcar (lambda (slot value) (cons (struct-slot-index slot) value))
                                         (getf description :slots) values))))
          (if (eq element-type t)
              (let ((elements (make-list size)))
                (dolist (entry contents)
                  (setf (nth (car entry) elements) (cdr entry)))
                (cons (if (eq representation 'list) 'list 'vector) elements))
              (let ((vector (gensym "VECTOR")))
                `(let ((,vector (make-array ,size :element-type ',element-type)))
                   (setf ,@(mapcan (lambda (entry)
                                     (when (cdr entry)
                                       (list `(aref ,vector ,(car entry)) (cdr entry))))
                                   contents))
                   ,vector)))))))

(defun keyword-constructor-form (constructor name description)
  ;; The variables are new symbols, as an initform must not see the other slots.
  (let* ((slots (getf description :slots))
         (variables (mapcar (lambda (slot) (make-symbol (symbol-name (struct-slot-name slot))))
                            slots)))
    `(defun ,constructor
         (&key ,@(mapcar (lambda (slot variable)
                           `((,(intern (symbol-name variable) "KEYWORD") ,variable)
                             ,(struct-slot-initform slot)))
                         slots variables))
       ,(structure-allocation-form
         name description
         (mapcar (lambda (slot variable) (checked-form (struct-slot-type slot) variable))
                 slots variables)))))

(defun complete-constructor-parameters (lambda-list slots)
  "Returns LAMBDA-LIST with initforms as its missing defaults, its variables, and those of them that
are &AUX variables with no value."
  (multiple-value-bind (required optional rest keys aux key-p open-p)
      (parse-lambda-list lambda-list :ordinary)
    (flet ((complete (parameter)
             (let* ((name (first parameter))
                    (slot (assoc (if (consp name) (second name) name) slots :test #'string=)))
               (if (and slot (null (rest parameter)))
                   (list name (struct-slot-initform slot))
                   parameter))))
      (values `(,@required ,@(and optional `(&optional ,@(mapcar #'complete optional)))
                           ,@(and rest `(&rest ,rest))
                           ,@(and key-p `(&key ,@(mapcar #'complete keys)))
                           ,@(and open-p '(&allow-other-keys))
                           ,@(and aux `(&aux ,@aux)))
              (reverse (lambda-list-variables lambda-list :ordinary))
              (mapcar #'first (remove-if #'rest aux))))))

(defun positional-constructor-form (constructor lambda-list name description)
  (let ((slots (getf description :slots)))
    (multiple-value-bind (lambda-list variables unset)
        (complete-constructor-parameters lambda-list slots)
      (flet ((value-form (slot)
               (let ((variable (first (member (struct-slot-name slot) variables :test #'string=)))
                     (type (struct-slot-type slot)))
                 (cond ((null variable) (checked-form type (struct-slot-initform slot)))
                       ((not (member variable unset)) (checked-form type variable))
                       ;; An ancestor's reader may rely on the type, so the slot must have a value.
                       ((and (rest (struct-slot-accessors slot)) (not (eq type t)))
                        (checked-form type (struct-slot-initform slot)))
                       (t nil)))))
        `(defun ,constructor ,lambda-list
           (declare (ignorable ,@variables))
           ,(structure-allocation-form name description (mapcar #'value-form slots)))))))

(defun structure-constructors (name options)
  "A list (NAME) for each keyword constructor, and (NAME LAMBDA-LIST) for each of the others."
  (mapcan (lambda (option)
            (cond ((not (eq (first option) :constructor)) '())
                  ((null (rest option)) (list (list (structure-symbol "MAKE-" name))))
                  ((second option) (list (rest option)))))
          (if (assoc :constructor options) options '((:constructor)))))

(defun constructor-form (constructor name description)
  (if (rest constructor)
      (positional-constructor-form (first constructor) (second constructor) name description)
      (keyword-constructor-form (first constructor) name description)))
