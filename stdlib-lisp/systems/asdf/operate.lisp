;;;; OPERATE, and the commands that call it.

(in-package :asdf)

(defun forcing-function (goal force force-not)
  (flet ((selects-p (selection system)
           (case selection
             (:all t)
             ((t) (string= (primary-system-name system) (primary-system-name goal)))
             (t (member (component-name system) selection :key #'coerce-name :test #'string=)))))
    (lambda (system)
      (cond ((or (member (component-name system) *immutable-systems* :test #'string=)
                 (if (eq force-not t) (not (selects-p t system)) (selects-p force-not system)))
             :never)
            ((selects-p force system) :always)))))

(defclass sequential-plan ()
  ((actions :initarg :actions :reader planned-actions)
   (forcing :initarg :forcing :reader plan-forcing)))

(defgeneric make-plan (class operation component &key &allow-other-keys)
  (:documentation "The actions that OPERATE would take, in order, as an instance of CLASS.")
  (:method (class operation component &key force force-not)
    (let ((*found-systems* (or *found-systems* (make-hash-table :test 'equal)))
          (component (ensure-component component)))
      (make-instance (or class 'sequential-plan)
                     :actions (order-actions (make-operation operation) component)
                     :forcing (forcing-function component force force-not)))))

(defgeneric perform-plan (plan &key)
  (:method ((plan sequential-plan) &key)
    (with-compilation-unit ()
      (perform-actions (planned-actions plan) (plan-forcing plan)))))

(defgeneric operate (operation component &key &allow-other-keys)
  (:documentation "Do OPERATION to COMPONENT, after whatever that needs. Both may be names. :FORCE
redoes what is up to date, and :FORCE-NOT leaves what is not: each is a list of systems, :ALL, or
T, for this system and for the others respectively. :VERSION is the oldest that will do.")
  (:method (operation component &rest options &key &allow-other-keys)
    (flet ((attempt ()
             (let* ((*found-systems* (or *found-systems* (make-hash-table :test 'equal)))
                    ;; The system comes first, as its definition may define the operation.
                    (component (ensure-component component)))
               (apply #'operate (make-operation operation) component options))))
      (if *library* (attempt) (call-offering-ports #'attempt))))
  (:method ((operation operation) (component component)
            &key force force-not version (verbose *asdf-verbose*) plan-class &allow-other-keys)
    (check-version component version nil)
    (let ((plan (make-plan plan-class operation component :force force :force-not force-not))
          ;; What is performed may change definitions, and operate again.
          (*found-systems* nil)
          (*asdf-verbose* verbose)
          (*package* *package*)
          (*readtable* *readtable*))
      (perform-plan plan)
      (values operation plan))))

(defun oos (operation component &rest options &key &allow-other-keys)
  "The same as OPERATE."
  (apply #'operate operation component options))

(defun load-system (system &rest options &key &allow-other-keys)
  "Load SYSTEM and what it depends on, compiling whatever has changed. OPTIONS are as for OPERATE."
  (apply #'operate 'load-op system options)
  t)

(defun load-systems* (systems &rest options &key &allow-other-keys)
  "Load each of the list SYSTEMS."
  (dolist (system systems)
    (apply #'load-system system options)))

(defun load-systems (&rest systems)
  "Load each of SYSTEMS."
  (load-systems* systems))

(defun compile-system (system &rest options &key &allow-other-keys)
  "Compile whatever has changed in SYSTEM, and load what that needs."
  (apply #'operate 'compile-op system options)
  t)

(defun test-system (system &rest options &key &allow-other-keys)
  "Load SYSTEM, and run its tests as its definition says."
  (apply #'operate 'test-op system options)
  t)

(defun make (system &rest options &key &allow-other-keys)
  "Do SYSTEM's :BUILD-OPERATION, or else load it."
  (apply #'operate 'build-op system options)
  t)

(defun component-loaded-p (designator)
  "Whether a component, or the system of that name, has been loaded."
  (let ((component (find-component nil designator :registered t)))
    (and component
         (or (performance (make-operation 'load-op) component)
             (performance (make-operation 'load-source-op) component))
         t)))

(defun component-operation-time (operation component)
  "True if this Lisp has done OPERATION to COMPONENT. Extensions of ASDF call this."
  (record-stamp (performance (make-operation operation) component)))

(defun already-loaded-systems ()
  "The names of the systems that have been loaded."
  (remove-if-not #'component-loaded-p (registered-systems)))

(defun require-system (system &rest options &key &allow-other-keys)
  "Load SYSTEM, but nothing that has been loaded before, even if it has changed."
  (apply #'load-system system :force-not (already-loaded-systems) options))

(defvar *verbose-out* nil "Where RUN-SHELL-COMMAND sends the command's output, or NIL.")

(defun run-shell-command (control &rest arguments)
  "Run the command that FORMAT makes, and return its exit code. Older definitions call this."
  (nth-value 2 (run-program (apply #'format nil control arguments)
                            :output *verbose-out* :error-output :output :ignore-error-status t)))

(defun cleat-core::require-system (name)
  "What REQUIRE does with a NAME that is not built in."
  (require-system (or (find-system name nil) (string-downcase name))))
