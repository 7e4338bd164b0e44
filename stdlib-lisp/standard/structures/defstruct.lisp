;;;; DEFSTRUCT. Its functions are inline definitions over the kernel's structure primitives.

(in-package :cleat-core)

(defun slot-location-form (object name representation slot)
  (let ((index (struct-slot-index slot)))
    (cond ((null representation) `(structure-ref ,object ',name ,index))
          ((eq representation 'list) `(nth ,index ,object))
          (t `(aref ,object ,index)))))

(defun specialized-access-form (object representation access)
  "ACCESS, with a copy for the vector that the constructors make, whose elements need no boxes."
  (let ((type (representation-element-type representation)))
    (if (eq type t)
        access
        `(if (typep ,object '(simple-array ,type))
             (let ((,object ,object))
               (declare (type (simple-array ,type) ,object))
               ,access)
             ,(if (member type '(single-float double-float)) `(the ,type ,access) access)))))

(defun slot-accessor-forms (name representation slot)
  (let* ((accessor (first (struct-slot-accessors slot)))
         (type (struct-slot-type slot))
         (object (make-symbol "STRUCTURE"))
         (value (make-symbol "VALUE"))
         (location (slot-location-form object name representation slot)))
    `((defun ,accessor (,object)
        ,(if (and (struct-slot-trusted-p slot) (not (eq type t)))
             `(declared-the ',type ,location)
             (checked-form type (specialized-access-form object representation location))))
      ,@(unless (struct-slot-read-only-p slot)
          `((defun (setf ,accessor) (,value ,object)
              ,(specialized-access-form object representation
                                        `(funcall #'(setf ,(first location))
                                                  ,(checked-form type value)
                                                  ,@(rest location)))))))))

(defun structure-accessor-forms (name description)
  "An accessor with the name of an inherited one is not defined again."
  (let* ((slots (getf description :slots))
         (inherited (mapcan (lambda (slot) (copy-list (rest (struct-slot-accessors slot)))) slots)))
    (mapcan (lambda (slot)
              (unless (member (first (struct-slot-accessors slot)) inherited)
                (slot-accessor-forms name (getf description :representation) slot)))
            slots)))

(defun structure-test-form (object name description)
  (let ((representation (getf description :representation))
        (index (car (first (getf description :tags)))))
    (cond ((null representation) `(structure-typep ,object ',name))
          ((eq representation 'list)
           `(progn (dotimes (step ,index)
                     (setq ,object (and (consp ,object) (cdr ,object))))
                   (and (consp ,object) (eq (car ,object) ',name))))
          (t `(and (vectorp ,object)
                   (>= (length ,object) ,(getf description :size))
                   (eq (aref ,object ,index) ',name))))))

(defun structure-predicate-forms (name options description)
  "A slot whose accessor has the predicate's name takes that name."
  (let ((predicate (and (or (not (assoc :type options)) (assoc :named options))
                        (if (rest (assoc :predicate options))
                            (structure-option :predicate options)
                            (structure-symbol name "-P"))))
        (object (make-symbol "OBJECT")))
    (when (and predicate
               (notany (lambda (slot) (member predicate (struct-slot-accessors slot)))
                       (getf description :slots)))
      `((defun ,predicate (,object) ,(structure-test-form object name description))))))

(defun structure-copier-forms (name options)
  (let ((copier (if (rest (assoc :copier options))
                    (structure-option :copier options)
                    (structure-symbol "COPY-" name)))
        (object (make-symbol "STRUCTURE")))
    (when copier
      `((defun ,copier (,object)
          ,(if (assoc :type options)
               `(copy-seq ,object)
               `(copy-structure (the ,name ,object))))))))

(defun structure-printer-forms (name options)
  (let ((option (or (assoc :print-function options) (assoc :print-object options)))
        (object (make-symbol "STRUCTURE"))
        (stream (make-symbol "STREAM")))
    (when option
      `((defmethod print-object ((,object ,name) ,stream)
          ,(if (second option)
               `(funcall #',(second option) ,object ,stream
                         ,@(when (eq (first option) :print-function) '(*current-print-level*)))
               `(output-plain-object ,object ,stream)))))))

(defun close-over-initforms (name description)
  "An initform belongs to the lexical environment of its DEFSTRUCT, wherever a constructor is
inlined or the structure included. Returns DESCRIPTION with its initforms replaced by calls of
closures, and forms that make those."
  (let ((closures '())
        (description (copy-list description)))
    (flet ((close-over (slot)
             (let ((initform (struct-slot-initform slot)))
               (cond ((literal-form-p initform) slot)
                     (t (push `(cons ',(struct-slot-name slot) (lambda () ,initform)) closures)
                        (list* (struct-slot-name slot)
                               `(funcall (cdr (assoc ',(struct-slot-name slot)
                                                     (definition ',name :structure-initializers))))
                               (cddr slot)))))))
      (setf (getf description :slots) (mapcar #'close-over (getf description :slots))))
    (values description
            (when closures
              `((setf (definition ',name :structure-initializers) (list ,@closures)))))))

(defun structure-definition-form (name options description)
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     ,@(unless (assoc :type options)
         `((check-symbol-lock ',name "a structure")
           ,@(when (definition name :type-expander) `((define-type-expander ',name nil)))
           (define-structure-layout
            ',name
            ',(let ((parent (structure-option :include options)))
                (unless (eq parent 'structure-object) parent))
            ',(mapcar #'struct-slot-name (getf description :slots))
            ',(mapcar (lambda (slot) (upgraded-array-element-type (struct-slot-type slot)))
                      (getf description :slots)))))
     (setf (definition ',name :structure-description) ',description)))

(defun expand-defstruct (name options documentation description initializer-forms)
  (let* ((constructors (structure-constructors name options))
         (standard-constructor (first (find-if-not #'rest constructors)))
         (functions (append (structure-predicate-forms name options description)
                            (structure-accessor-forms name description)
                            (mapcar (lambda (each) (constructor-form each name description))
                                    constructors))))
    `(progn
       ,(structure-definition-form name options description)
       ,@initializer-forms
       (declaim (inline ,@(mapcar #'second functions)))
       ,@functions
       ,@(structure-copier-forms name options)
       ,@(unless (assoc :type options)
           `((setf (definition ',name :structure-constructor)
                   ,(and standard-constructor `#',standard-constructor))))
       ,@(structure-printer-forms name options)
       ,@(documentation-forms name :structure-documentation documentation)
       ',name)))

(defmacro defstruct (name-and-options &rest slots &environment environment)
  "Defines a structure type with SLOTS, and its constructors, accessors, predicate and copier."
  (let ((head (if (consp name-and-options) name-and-options (list name-and-options)))
        (documentation (and (stringp (first slots)) (pop slots))))
    (unless (and (proper-list-p head) (first head) (symbolp (first head)))
      (syntax-error "DEFSTRUCT needs a name, or a list of a name and options, not ~s."
                    name-and-options))
    (let* ((name (first head))
           (options (parse-structure-options name (rest head)))
           (description (describe-structure name options slots environment)))
      (multiple-value-bind (description initializer-forms)
          (if environment (close-over-initforms name description) description)
        (expand-defstruct name options documentation description initializer-forms)))))
