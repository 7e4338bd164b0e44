;;;; acl-compat: processes that run while they have a reason to run and none to be arrested.

(in-package :acl-compat.mp)

(defstruct (process (:constructor %make-process))
  name thread function initial-bindings property-list run-reasons arrest-reasons whostate
  wait-function
  (changed (mp:make-semaphore)))

(defmethod print-object ((process process) stream)
  (print-unreadable-object (process stream :type t :identity t)
    (prin1 (process-name process) stream)))

(defvar *current-process*
  (%make-process :name "Initial" :thread mp:*current-process* :run-reasons (list :enable)))

(defvar *all-processes* (list *current-process*))

(defvar *scheduling-lock* (mp:make-lock :recursive t))

(defmacro without-scheduling (&body body)
  `(mp:with-lock (*scheduling-lock*) ,@body))

(defmacro without-interrupts (&body body)
  `(mp:without-interrupts ,@body))

(defmacro atomic-incf (place) `(without-scheduling (incf ,place)))
(defmacro atomic-decf (place) `(without-scheduling (decf ,place)))

(defun current-process () *current-process*)
(defun all-processes () (copy-list *all-processes*))

(defun process-name-to-process (name &key (error t))
  (or (find name *all-processes* :key #'process-name :test #'equal)
      (and error (error "There is no process named ~s." name))))

(defun make-process (&key (name "Anonymous") run-reasons arrest-reasons initial-bindings
                     &allow-other-keys)
  (let ((process (%make-process :name name :run-reasons run-reasons :arrest-reasons arrest-reasons
                                :initial-bindings initial-bindings)))
    (without-scheduling (push process *all-processes*))
    process))

;;; Running and stopping

(defun runnable-p (process)
  (and (process-run-reasons process) (not (process-arrest-reasons process))))

(defun process-active-p (process)
  (and (runnable-p process) (member process *all-processes*) t))

(defun run-process (process)
  (let ((*current-process* process)
        (bindings (process-initial-bindings process)))
    (unwind-protect
         (progv (mapcar #'car bindings) (mapcar (lambda (binding) (eval (cdr binding))) bindings)
           (funcall (process-function process)))
      (without-scheduling (setf *all-processes* (remove process *all-processes*))))))

(defun wait-for-reason ()
  (loop until (runnable-p *current-process*)
        do (mp:wait-on-semaphore (process-changed *current-process*))))

(defun heed-reasons (process)
  "Start, wake or stop PROCESS, whose reasons have changed."
  (cond ((not (runnable-p process))
         (cond ((eq process *current-process*) (wait-for-reason))
               ((process-thread process) (process-interrupt process #'wait-for-reason))))
        ((process-thread process) (mp:signal-semaphore (process-changed process)))
        ((process-function process)
         (setf (process-thread process)
               (mp:process-run-function (process-name process) #'run-process process))))
  process)

(macrolet ((define-change (name place change)
             `(defun ,name (process reason)
                (without-scheduling (setf (,place process) (,change reason (,place process))))
                (heed-reasons process))))
  (define-change process-add-run-reason process-run-reasons adjoin)
  (define-change process-revoke-run-reason process-run-reasons remove)
  (define-change process-add-arrest-reason process-arrest-reasons adjoin)
  (define-change process-revoke-arrest-reason process-arrest-reasons remove))

(defun process-enable (process)
  (setf (process-arrest-reasons process) '())
  (process-add-run-reason process :enable))

(defun process-disable (process)
  (setf (process-run-reasons process) '())
  (heed-reasons process))

(defun process-preset (process function &rest arguments)
  (setf (process-function process) (lambda () (apply function arguments)))
  (heed-reasons process))

(defun process-run-function (name-or-options function &rest arguments)
  (let ((process (apply #'make-process (if (listp name-or-options)
                                           name-or-options
                                           (list :name name-or-options)))))
    (process-enable (apply #'process-preset process function arguments))))

(defun process-kill (process)
  (without-scheduling (setf *all-processes* (remove process *all-processes*)))
  (let ((thread (process-thread process)))
    (when (and thread (mp:process-active-p thread))
      (mp:process-kill thread))))

(defun process-reset (process)
  (process-kill process)
  (when (process-thread process)
    (mp:process-join (shiftf (process-thread process) nil)))
  (without-scheduling (push process *all-processes*))
  (heed-reasons process))

(defun process-interrupt (process function &rest arguments)
  (mp:interrupt-process (process-thread process) (lambda () (apply function arguments))))

;;; Waiting

(defun process-allow-schedule (&optional process)
  (declare (ignore process))
  (mp:process-yield))

(defun process-wait-with-timeout (reason seconds predicate &rest arguments)
  (setf (process-whostate *current-process*) reason)
  (loop with end = (and seconds
                        (+ (get-internal-real-time) (* seconds internal-time-units-per-second)))
          thereis (apply predicate arguments)
        until (and end (>= (get-internal-real-time) end))
        do (sleep 0.01)))

(defun process-wait (reason predicate &rest arguments)
  (apply #'process-wait-with-timeout reason nil predicate arguments))

(defun wait-for-input-available (streams &key timeout &allow-other-keys)
  (process-wait-with-timeout
   "Input" timeout (lambda () (remove-if-not #'listen (if (listp streams) streams (list streams))))))

(defmacro with-timeout ((seconds &body timeout-forms) &body body)
  `(handler-case (sb-ext:with-timeout ,seconds ,@body)
     (sb-ext:timeout () ,@timeout-forms)))

;;; Locks

(defun make-process-lock (&key name)
  (mp:make-lock :name name :recursive t))

(defun process-lock (lock &optional lock-value whostate timeout)
  (declare (ignore lock-value whostate))
  (mp:get-lock lock (or timeout t)))

(defun process-unlock (lock &optional lock-value)
  (declare (ignore lock-value))
  (mp:giveup-lock lock))

(defmacro with-process-lock ((lock &key timeout &allow-other-keys) &body body)
  `(sb-thread:with-recursive-lock (,lock :timeout ,timeout) ,@body))
