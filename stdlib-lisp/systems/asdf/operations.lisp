;;;; Operations, and the protocol of an action: an operation on a component.

(in-package :asdf)

(defclass operation () ()
  (:documentation "Something to do to components. Its superclasses say what must be done first."))

(defclass downward-operation (operation)
  ((downward-operation :initform nil :reader downward-operation))
  (:documentation "First this operation, or the one in the slot, is done to the children."))

(defclass upward-operation (operation)
  ((upward-operation :initform nil :reader upward-operation))
  (:documentation "First this operation, or the one in the slot, is done to the parent."))

(defclass sideway-operation (operation)
  ((sideway-operation :initform nil :reader sideway-operation))
  (:documentation "First this operation, or the one in the slot, is done to the dependencies."))

(defclass selfward-operation (operation)
  ((selfward-operation :initform nil :reader selfward-operation))
  (:documentation "First the operations in the slot are done to the same component."))

(defclass non-propagating-operation (operation) ()
  (:documentation "Nothing is done first."))

(defclass basic-compile-op (operation) ())
(defclass basic-load-op (operation) ())

(defclass prepare-op (upward-operation sideway-operation)
  ((sideway-operation :initform 'load-op))
  (:documentation "Load what a component and its parents depend on."))

(defclass compile-op (basic-compile-op downward-operation selfward-operation)
  ((selfward-operation :initform 'prepare-op))
  (:documentation "Compile a component."))

(defclass load-op (basic-load-op downward-operation selfward-operation)
  ((selfward-operation :initform '(prepare-op compile-op)))
  (:documentation "Load a component's compiled files."))

(defclass prepare-source-op (upward-operation sideway-operation)
  ((sideway-operation :initform 'load-source-op))
  (:documentation "Load the sources of what a component and its parents depend on."))

(defclass load-source-op (basic-load-op downward-operation selfward-operation)
  ((selfward-operation :initform 'prepare-source-op))
  (:documentation "Load a component's sources."))

(defclass test-op (selfward-operation)
  ((selfward-operation :initform 'load-op))
  (:documentation "Run a system's tests, as its definition says."))

(defclass build-op (non-propagating-operation) ()
  (:documentation "Do a system's :BUILD-OPERATION, or else load it."))

(defvar *operations* (make-hash-table :test 'eq) "The one instance of each class of operation.")

(defun make-operation (designator)
  "The operation of the class that DESIGNATOR names."
  (if (typep designator 'operation)
      designator
      (let ((class (or (and (symbolp designator) (find-class designator nil))
                       (find-named-class designator 'operation))))
        (or (gethash class *operations*)
            (setf (gethash class *operations*) (make-instance class))))))

(defgeneric find-operation (context designator)
  (:documentation "The operation that DESIGNATOR names, where NIL is the operation CONTEXT.")
  (:method (context designator)
    (make-operation (or designator context))))

(defun ensure-component (designator)
  (typecase designator
    (component designator)
    (atom (find-system designator))
    (t (or (find-component nil designator) (error 'missing-component :requires designator)))))

;;; The protocol

(defmacro define-action-function (name documentation)
  "Define a generic function of an action, which also takes names for its two arguments."
  `(defgeneric ,name (operation component)
     (:documentation ,documentation)
     (:method (operation component)
       (,name (make-operation operation) (ensure-component component)))))

(define-action-function component-depends-on
  "What must be done first: lists of an operation and the components or dependencies for it.")
(define-action-function input-files "The files that the action reads.")
(define-action-function additional-input-files "Further files whose change calls for the action.")
(define-action-function output-files
  "The files that the action writes. They go to the cache unless a method's second value is true.")
(define-action-function operation-done-p "False if the action is needed though nothing changed.")
(define-action-function perform "Do the action itself.")
(define-action-function perform-with-restarts "PERFORM, with restarts that retry or skip it.")
(define-action-function action-description "A phrase that says what the action does.")
(define-action-function explain "Print what the action does.")

(defmethod component-depends-on ((operation operation) (component component))
  (append
   (loop for (name . requirements) in (component-in-order-to component)
         when (typep operation (class-of (make-operation name)))
           append (remove 'feature requirements :key #'first))
   ;; An operation that does not say how it spreads goes sideways and downward.
   (unless (typep operation '(or downward-operation upward-operation sideway-operation
                              selfward-operation non-propagating-operation))
     `((,operation ,@(component-sideway-dependencies component))
       (,operation ,@(and (typep component 'parent-component) (component-children component)))))))

(defmethod component-depends-on ((operation downward-operation) (component parent-component))
  `((,(or (downward-operation operation) operation) ,@(component-children component))
    ,@(call-next-method)))

(defmethod component-depends-on ((operation upward-operation) (component component))
  `(,@(if-let (parent (component-parent component))
        `((,(or (upward-operation operation) operation) ,parent)))
    ,@(call-next-method)))

(defmethod component-depends-on ((operation sideway-operation) (component component))
  `((,(or (sideway-operation operation) operation) ,@(component-sideway-dependencies component))
    ,@(call-next-method)))

(defmethod component-depends-on ((operation selfward-operation) (component component))
  `(,@(loop for other in (ensure-list (selfward-operation operation))
            collect (list other component))
    ,@(call-next-method)))

(defmethod component-depends-on ((operation build-op) (component component))
  `((,(or (component-build-operation component) 'load-op) ,component)
    ,@(call-next-method)))

(defmethod input-files ((operation operation) (component component))
  (or (and (typep operation 'selfward-operation)
           (loop for other in (ensure-list (selfward-operation operation))
                 append (output-files (make-operation other) component)))
      (and (typep component 'file-component) (list (component-pathname component)))))

(defmethod additional-input-files ((operation operation) (component component))
  '())

(defmethod output-files ((operation operation) (component component))
  '())

(defmethod output-files :around (operation component)
  (multiple-value-bind (files final) (call-next-method)
    (values (if (and (typep operation 'operation) (typep component 'component))
                (loop for file in files
                      for pathname = (merge-pathnames* (parse-unix-namestring file)
                                                       (pathname-directory-pathname
                                                        (component-pathname component)))
                      collect (if final pathname (apply-output-translations pathname)))
                files)
            t)))

(defun output-file (operation component)
  "The one file that the action writes."
  (destructuring-bind (file) (output-files operation component)
    file))

(defmethod operation-done-p ((operation operation) (component component))
  t)

(defmethod operation-done-p ((operation test-op) (system system))
  nil)

(defmethod perform ((operation operation) (component component))
  nil)

(defmethod perform-with-restarts ((operation operation) (component component))
  (loop (restart-case (return (perform operation component))
          (retry ()
            :report (lambda (stream)
                      (format stream "Retry ~a." (action-description operation component))))
          (accept ()
            :report (lambda (stream)
                      (format stream "Go on without ~a." (action-description operation component)))
            (return nil)))))

(defmethod action-description ((operation operation) (component component))
  (format nil "~a ~a"
          (typecase operation
            (compile-op "compiling")
            ((or load-op load-source-op) "loading")
            (test-op "testing")
            (t (format nil "doing ~(~a~) to" (type-of operation))))
          (if (typep component 'file-component)
              (native-namestring (component-pathname component))
              (format nil "~{~a~^/~}" (component-find-path component)))))

(defmethod explain ((operation operation) (component component))
  (format t "~&; ~a~%" (action-description operation component)))
