;;;; The standard condition classes, and making and reporting conditions.

(in-package :cleat-core)

(defun install-condition-class (name parents slots report)
  "Each of SLOTS is (NAME READER &optional DEFAULT), and its initarg is the keyword of its name."
  (let ((class (make-system-class (system-layout condition-class) name parents)))
    (setf (%class-report class) report
          (%class-direct-slots class)
          (mapcar (lambda (slot)
                    (destructuring-bind (name reader &optional (default nil default-p)) slot
                      (let ((direct (make-standard-direct-slot
                                     name :initargs (list (intern (symbol-name name) :keyword))
                                          :readers (list reader) :initform default
                                          :initfunction (and default-p (lambda () default)))))
                        (install-condition-reader class direct reader)
                        direct)))
                  slots))))

(defun install-condition-reader (class slot name)
  (let ((table (slot-table (%slot-name slot))))
    (install-system-generic name '(condition) nil
                            (list '() (list (%class-name class)) '(condition)
                                  (lambda (condition) (table-slot-value condition table))))))

(defmacro define-system-conditions (&body definitions)
  "Each is (NAME PARENTS SLOTS . REPORT). REPORT is forms in which CONDITION and STREAM are bound."
  `(progn ,@(mapcar (lambda (definition)
                      (destructuring-bind (name parents &optional slots &rest report) definition
                        `(install-condition-class
                          ',name ',parents ',slots
                          ,(and report `(lambda (condition stream)
                                          (declare (ignorable condition))
                                          ,@report)))))
                    definitions)))

(defun known-slot (condition name)
  "For reports, which must work on a condition that was made without some of its initargs."
  (if (slot-boundp condition name) (slot-value condition name) '?))

(defun report-with-data (stream control &rest data)
  "Like FORMAT, but for DATA that may be huge or circular."
  (let ((*print-circle* (or *print-circle* (some #'consp data)))
        (*print-readably* nil))
    (apply #'format stream control data)))

(define-system-conditions
  (serious-condition (condition))
  (error (serious-condition))
  (warning (condition))
  (style-warning (warning))
  (simple-condition (condition)
   ((format-control simple-condition-format-control nil)
    (format-arguments simple-condition-format-arguments nil))
   (let ((control (simple-condition-format-control condition)))
     (if control
         (apply #'format stream control (simple-condition-format-arguments condition))
         (report-condition-type condition stream))))
  (simple-error (simple-condition error))
  (simple-warning (simple-condition warning))
  (simple-style-warning (simple-condition style-warning))
  (storage-condition (serious-condition))
  (type-error (error) ((datum type-error-datum) (expected-type type-error-expected-type))
   (report-with-data stream "The value ~s is not of type " (known-slot condition 'datum))
   (format stream "~s." (known-slot condition 'expected-type)))
  (simple-type-error (simple-condition type-error))
  (program-error (error))
  (control-error (error))
  (parse-error (error))
  (cell-error (error) ((name cell-error-name)))
  (unbound-variable (cell-error) ()
   (format stream "The variable ~s is unbound.~@[ ~a~]" (known-slot condition 'name)
           (spelling-advice (known-slot condition 'name))))
  (undefined-function (cell-error) ()
   (report-undefined-function (known-slot condition 'name) stream))
  (unbound-slot (cell-error) ((instance unbound-slot-instance))
   ;; Printing the instance might read the same slot again.
   (format stream "The slot ~s is unbound in an instance of ~s." (known-slot condition 'name)
           (class-label (class-of (known-slot condition 'instance)))))
  (arithmetic-error (error)
   ((operation arithmetic-error-operation nil) (operands arithmetic-error-operands nil))
   (report-arithmetic-error "Arithmetic error" condition stream))
  (division-by-zero (arithmetic-error) ()
   (report-arithmetic-error "Division by zero" condition stream))
  (floating-point-overflow (arithmetic-error) ()
   (report-arithmetic-error "Floating-point overflow" condition stream))
  (floating-point-underflow (arithmetic-error) ()
   (report-arithmetic-error "Floating-point underflow" condition stream))
  (floating-point-inexact (arithmetic-error) ()
   (report-arithmetic-error "Inexact floating-point result" condition stream))
  (floating-point-invalid-operation (arithmetic-error) ()
   (report-arithmetic-error "Invalid floating-point operation" condition stream))
  (file-error (error) ((pathname file-error-pathname)))
  (package-error (error) ((package package-error-package)))
  (stream-error (error) ((stream stream-error-stream)))
  (end-of-file (stream-error) ()
   (format stream "End of file on ~s." (known-slot condition 'stream)))
  (reader-error (parse-error stream-error))
  (print-not-readable (error) ((object print-not-readable-object))
   (report-with-data stream "~s cannot be printed readably." (known-slot condition 'object)))
  (ext:stack-overflow (storage-condition)
   ((size ext:stack-overflow-size 0) (type ext:stack-overflow-type ext:c-stack))
   (if (eq (ext:stack-overflow-type condition) 'ext:binding-stack)
       (format stream "The binding stack is full, at its limit of ~d. EXT:SET-LIMIT sets another."
               (ext:stack-overflow-size condition))
       (write-string "The control stack is exhausted, by a recursion that is endless or too deep."
                     stream)))
  (ext:storage-exhausted (storage-condition) ((size exhausted-size 0) (setter exhausted-setter nil))
   (format stream "The heap is full, at its limit of ~d MB.~@[ ~a sets another.~]"
           (round (exhausted-size condition) (expt 2 20)) (exhausted-setter condition)))
  (ext:interactive-interrupt (serious-condition) ()
   (write-string "Interrupted." stream)))

(defun report-arithmetic-error (title condition stream)
  (let ((operation (arithmetic-error-operation condition)))
    (format stream "~a~@[ in ~s~]."
            title (and operation (cons operation (arithmetic-error-operands condition))))))

(defun report-condition-type (condition stream)
  (format stream "Condition ~s was signalled." (class-label (class-of condition))))

(defun report-condition (condition stream)
  (let ((report (some (lambda (class) (%class-report class)) (precedence-of (class-of condition)))))
    (cond ((null report) (report-condition-type condition stream))
          ((stringp report) (write-string report stream))
          (t (funcall report condition stream)))))

(defun set-condition-report (name report)
  (setf (%class-report (find-class name)) report)
  name)

;;; Making conditions

(defun plain-initialization-p (class)
  (cached-for-class (class 'initialize-instance)
    (not (or (customized-p #'initialize-instance class)
             (customized-p #'shared-initialize class (system-class symbol))))))

(defun instantiate-condition (class initargs)
  (let ((constructor (constructor-for-initargs (ensure-finalized class) initargs)))
    (if constructor
        (call-constructor constructor initargs)
        (let ((condition (allocate-standard-instance class))
              (initargs (add-default-initargs class initargs)))
          (if (plain-initialization-p class)
              (fill-slots condition t initargs)
              (apply #'initialize-instance condition initargs))
          condition))))

(defun condition-class-for (type)
  (let ((class (if (symbolp type) (definition type :class) type)))
    (cond ((and (classp class) (subclassp class (system-class condition))) class)
          ((and (symbolp type) (null class) (definition type :type-expander))
           (condition-class-for (funcall (definition type :type-expander) (list type) nil)))
          (t (error-of-type 'type-error
                            (list :datum type :expected-type '(satisfies condition-type-name-p))
                            "~s does not name a type of condition." type)))))

(defun condition-type-name-p (object)
  (and (symbolp object) (subclassp (definition object :class) (system-class condition))))

(defun make-condition (type &rest initargs)
  "Makes a condition of TYPE, with its slots filled from INITARGS."
  (instantiate-condition (condition-class-for type) initargs))

(defvar *simple-variants* '()
  "An alist from condition classes to their subclasses that also inherit from SIMPLE-CONDITION.")

(defun simple-variant (class)
  (cond ((subclassp class (system-class simple-condition)) class)
        ((eq class (system-class error)) (system-class simple-error))
        ((eq class (system-class type-error)) (system-class simple-type-error))
        ((cdr (assoc class *simple-variants*)))
        (t (let* ((text (concatenate 'string "SIMPLE-" (symbol-name (%class-name class))))
                  (interned (intern text :cleat-core))
                  ;; SB-INT has names for these very variants, and to look would load it.
                  (taken (and (not (member (%class-name class)
                                           '(file-error parse-error program-error stream-error)))
                              (find-class interned nil)))
                  (name (if taken (make-symbol text) interned))
                  (variant (new-metaobject class (system-layout condition-class) %class-name name)))
             (link-system-class variant (list (system-class simple-condition) class))
             (push (cons class variant) *simple-variants*)
             (setf (definition name :class) variant)))))

(defun make-message-condition (type initargs control arguments)
  "A condition of TYPE that is also a SIMPLE-CONDITION with this message."
  (instantiate-condition (simple-variant (find-class type))
                         (list* :format-control control :format-arguments arguments initargs)))
