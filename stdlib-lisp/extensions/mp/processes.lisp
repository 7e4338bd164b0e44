;;;; Starting, joining and interrupting processes.

(in-package :cleat-core)

(defstruct (process-record (:conc-name record-) (:copier nil) (:predicate nil))
  "What MP adds to a thread of the kernel's."
  name bindings function results exiting suspended (resumption (make-wait-queue)))

(defun record-of (process)
  (or (thread-record process)
      (setf (thread-record process) (make-process-record :name (thread-name process)))))

(defun mp:all-processes ()
  "A fresh list of the processes that have begun and not ended."
  (all-threads))

(defun mp:process-name (process)
  "The name that PROCESS was made with."
  (record-name (record-of process)))

(defun mp:process-active-p (process)
  "Whether PROCESS has begun and not ended."
  (thread-active-p process))

(defun mp:process-whostate (process)
  "A string that says what PROCESS is doing."
  (let ((awaited (thread-awaited-object process)))
    (cond ((not (thread-active-p process)) "Inactive")
          (awaited (format nil "Waiting for ~a" awaited))
          (t "Running"))))

(defun mp:make-process (&key name (initial-bindings t))
  "Makes a process, for PROCESS-PRESET and PROCESS-ENABLE. If INITIAL-BINDINGS is T, it sees the
global values of all variables. If NIL, it starts with a copy of this process's bindings. An
association list gives it variables of its own, each with the value of its form."
  (check-type initial-bindings (or list (eql t)))
  (let ((process (make-thread (if name (princ-to-string name) "anonymous"))))
    (setf (thread-record process)
          (make-process-record
           :name name
           :bindings (case initial-bindings
                       ((t) '())
                       ((nil) (loop for (variable . value) in (thread-bindings)
                                    unless (eq (symbol-package variable) (find-package :cleat-core))
                                      collect `(,variable . ',value)))
                       (t initial-bindings))))
    process))

(defun mp:process-preset (process function &rest arguments)
  "Gives PROCESS the FUNCTION to apply to ARGUMENTS when it is enabled, and returns PROCESS."
  (check-type function (or function symbol))
  (setf (record-function (record-of process)) (lambda () (apply function arguments)))
  process)

(defun run-process (process masked-traps)
  (let* ((record (record-of process))
         (*masked-traps* masked-traps)
         (bindings (record-bindings record))
         (*debugger* (or *thread-debugger* *debugger*)))
    (restart-case (progv (mapcar #'car bindings)
                      (mapcar (lambda (binding) (eval (cdr binding))) bindings)
                    (serve-interrupts)
                    (setf (record-results record)
                          (multiple-value-list (call-guarded (record-function record)))))
      (abort ()
        :report (lambda (stream) (format stream "End the thread ~s." (thread-name process)))
        nil))))

(defun mp:process-enable (process)
  "Starts PROCESS, and returns it."
  (let ((record (record-of process))
        (masked-traps *masked-traps*))
    (cond ((thread-active-p process) (error "~s is running already." process))
          ((not (record-function record))
           (error "~s has no function to run. PROCESS-PRESET gives it one." process)))
    (setf (record-results record) '()
          (record-exiting record) nil)
    (start-thread process (lambda () (run-process process masked-traps)))))

(defun mp:process-run-function (name function &rest arguments)
  "Applies FUNCTION to ARGUMENTS in a new process, and returns that. NAME may also be a list of the
arguments of MAKE-PROCESS."
  (let ((options (if (typep name '(cons (member :name :initial-bindings))) name (list :name name))))
    (mp:process-enable
     (apply #'mp:process-preset (apply #'mp:make-process options) function arguments))))

(defun mp:process-join (process)
  "Waits for PROCESS to end, and returns its function's values, or none if that did not return."
  (when (eq process (current-thread))
    (error "~s cannot wait for its own end." process))
  (loop while (thread-active-p process)
        do (wait-for-thread process nil))
  (values-list (record-results (record-of process))))

(defun mp:process-yield ()
  "Lets the other processes run."
  (yield-thread))

(defun mp:exit-process ()
  "Unwinds this process, with its cleanups, and ends it."
  (setf (record-exiting (record-of (current-thread))) t)
  (exit-thread))

(defun mp:interrupt-process (process function)
  "Has PROCESS stop what it is doing, call FUNCTION, and go on if that returns."
  (unless (thread-active-p process)
    (error "~s is not running, so it cannot be interrupted." process))
  (interrupt-thread process (coerce function 'function))
  t)

(defun mp:process-kill (process)
  "Has PROCESS unwind, with its cleanups, and end. Returns NIL if it was not running."
  (and (thread-active-p process) (mp:interrupt-process process #'mp:exit-process)))

(defun mp:process-suspend (process)
  "Stops PROCESS until PROCESS-RESUME."
  (let ((record (record-of process)))
    (setf (record-suspended record) t)
    (mp:interrupt-process process (lambda ()
                                    (wait-until (not (record-suspended record))
                                                (record-resumption record) "PROCESS-RESUME")))))

(defun mp:process-resume (process)
  "Lets PROCESS go on after PROCESS-SUSPEND."
  (let ((record (record-of process)))
    (setf (record-suspended record) nil)
    (wake-queue (record-resumption record) nil)
    t))

(defun report-thread-failure (name report location)
  (format *error-output* "~&~@[~a: ~]Unhandled error in the thread ~s: ~a~%" location name report))

;;; Holding interrupts back

(defvar *allow-with-interrupts* t
  "Whether WITH-INTERRUPTS may enable interrupts.")

(defmacro binding-interrupts ((enabled allowed) &body body)
  `(let* ((*allow-with-interrupts* ,allowed)
          (*interrupts-enabled* ,enabled))
     (serve-interrupts)
     ,@body))

(defmacro mp:without-interrupts (&body body)
  "Runs BODY with interrupts held back until its end. Other processes still run. Within it,
ALLOW-WITH-INTERRUPTS lets a WITH-INTERRUPTS take effect, WITH-LOCAL-INTERRUPTS does both, and
WITH-RESTORED-INTERRUPTS goes back to the state outside."
  (let ((enabled (gensym "ENABLED"))
        (allowed (gensym "ALLOWED")))
    `(unwind-protect
          (let ((,enabled *interrupts-enabled*)
                (,allowed *allow-with-interrupts*)
                (*interrupts-enabled* nil)
                (*allow-with-interrupts* nil))
            (declare (ignorable ,enabled ,allowed))
            (macrolet ((mp:allow-with-interrupts (&body body)
                         (list* 'let '((*allow-with-interrupts* ,allowed)) body))
                       (mp:with-local-interrupts (&body body)
                         (list* 'binding-interrupts '(,allowed ,allowed) body))
                       (mp:with-restored-interrupts (&body body)
                         (list* 'binding-interrupts '(,enabled ,allowed) body)))
              ,@body))
       (serve-interrupts))))

(defmacro mp:with-interrupts (&body body)
  "Runs BODY with interrupts enabled, if each WITHOUT-INTERRUPTS around it allows that."
  `(binding-interrupts ((or *interrupts-enabled* *allow-with-interrupts*) *allow-with-interrupts*)
     ,@body))

(defun mp:block-signals ()
  "Holds this process's interrupts back, and returns what RESTORE-SIGNALS needs to undo that."
  (shiftf *interrupts-enabled* nil))

(defun mp:restore-signals (state)
  "Undoes the BLOCK-SIGNALS that returned STATE."
  (setf *interrupts-enabled* state)
  (serve-interrupts))
