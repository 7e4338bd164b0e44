;;;; Locks, readers-writer locks and condition variables.

(in-package :cleat-core)

(defstruct (mp:lock (:constructor mp:make-lock (&key name recursive)) (:conc-name mutex-)
                    (:copier nil) (:predicate nil)
                    (:print-object (lambda (lock stream)
                                     (print-with-name lock stream (mutex-name lock)))))
  "A lock that one process holds at a time. The holder of a RECURSIVE one may take it again."
  name recursive owner (count 0 :type fixnum) (queue (make-wait-queue)))

(defun mp:lock-name (lock)
  "The name that LOCK was made with."
  (mutex-name lock))

(defun mp:lock-owner (lock)
  "The process that holds LOCK, or NIL."
  (mutex-owner lock))

(defun mp:lock-count (lock)
  "How many times over LOCK is held."
  (mutex-count lock))

(defun mp:recursive-lock-p (lock)
  "Whether the holder of LOCK may take it again."
  (and (mutex-recursive lock) t))

(defun mp:holding-lock-p (lock)
  "Whether this process holds LOCK."
  (eq (mutex-owner lock) (current-thread)))

(defun check-for-cycle (lock)
  "Signals a deadlock if the holder of LOCK waits, through other locks, for this process."
  (loop with self = (current-thread)
        for process = self then (mutex-owner wanted)
        for wanted = lock then (and process (thread-awaited-object process))
        while (and (typep wanted 'mp:lock) (not (member process seen)))
        collect process into seen
        collect (list (thread-name process) wanted) into waits
        when (eq (mutex-owner wanted) self)
          do (signal-deadlock waits nil)))

(defun mp:get-lock (lock &optional (wait t))
  "Takes LOCK, and says whether it did. WAIT is T, NIL, or the most seconds to wait."
  (when wait
    (give-way (mutex-queue lock)))
  (let ((self (current-thread))
        (owner (mutex-owner lock)))
    (when (and (eq owner self) wait (not (mutex-recursive lock)))
      (error "~s already holds ~s, which is not recursive." self lock))
    (when (and owner (eq wait t) (not (eq owner self)))
      (check-for-cycle lock))
    (when (cond ((eq owner self) (mutex-recursive lock))
                ((null wait) (null owner))
                (t (wait-until (null (mutex-owner lock)) (mutex-queue lock) lock
                               (and (realp wait) wait))))
      (setf (mutex-owner lock) self)
      (incf (mutex-count lock))
      t)))

(defun check-lock-held (lock)
  (unless (mp:holding-lock-p lock)
    (error "~s does not hold ~s." (current-thread) lock)))

(defun mp:giveup-lock (lock)
  "Releases LOCK, which this process must hold."
  (check-lock-held lock)
  (when (zerop (decf (mutex-count lock)))
    (setf (mutex-owner lock) nil)
    (wake-queue (mutex-queue lock) 1))
  t)

(defun release-if-held (lock)
  (when (mp:holding-lock-p lock)
    (mp:giveup-lock lock)))

(defmacro mp:with-lock ((lock &key (wait-form t)) &body body)
  "Runs BODY while holding LOCK. If GET-LOCK of WAIT-FORM fails, it returns NIL instead."
  (let ((name (gensym "LOCK")))
    `(let ((,name ,lock))
       (when (mp:get-lock ,name ,wait-form)
         (unwind-protect (locally ,@body)
           (release-if-held ,name))))))

;;; Readers-writer locks

(defstruct (mp:rwlock (:constructor mp:make-rwlock (&key name)) (:conc-name rwlock-)
                      (:copier nil) (:predicate nil)
                      (:print-object (lambda (lock stream)
                                       (print-with-name lock stream (rwlock-name lock)))))
  "A lock for one writer or many readers. If writers wait, a new reader lets one of them go first.
WRITES counts the times that a writer has given it up."
  name writer (readers '()) (waiting-writers 0) (writes 0) (queue (make-wait-queue)))

(defun mp:rwlock-name (lock)
  "The name that LOCK was made with."
  (rwlock-name lock))

(defun mp:get-rwlock-read (lock &optional (wait t))
  "Takes LOCK for reading, and says whether it did."
  (let ((self (current-thread))
        (writes (rwlock-writes lock)))
    (when (wait-until (and (null (rwlock-writer lock))
                           (or (zerop (rwlock-waiting-writers lock))
                               (/= writes (rwlock-writes lock))
                               (member self (rwlock-readers lock))))
                      (rwlock-queue lock) lock (if wait nil 0))
      (push self (rwlock-readers lock))
      t)))

(defun mp:get-rwlock-write (lock &optional (wait t))
  "Takes LOCK for writing, and says whether it did."
  (when wait
    (give-way (rwlock-queue lock)))
  (incf (rwlock-waiting-writers lock))
  (unwind-protect (when (wait-until (not (or (rwlock-writer lock) (rwlock-readers lock)))
                                    (rwlock-queue lock) lock (if wait nil 0))
                    (setf (rwlock-writer lock) (current-thread))
                    t)
    (decf (rwlock-waiting-writers lock))
    (wake-queue (rwlock-queue lock) nil)))

(defun mp:giveup-rwlock-read (lock)
  "Releases LOCK, which this process must hold for reading."
  (let ((*interrupts-enabled* nil)
        (self (current-thread)))
    (unless (member self (rwlock-readers lock))
      (error "~s does not hold ~s for reading." self lock))
    (unless (setf (rwlock-readers lock) (delete self (rwlock-readers lock) :count 1))
      (wake-queue (rwlock-queue lock) nil))
    t))

(defun mp:giveup-rwlock-write (lock)
  "Releases LOCK, which this process must hold for writing."
  (unless (eq (rwlock-writer lock) (current-thread))
    (error "~s does not hold ~s for writing." (current-thread) lock))
  (setf (rwlock-writer lock) nil)
  (incf (rwlock-writes lock))
  (wake-queue (rwlock-queue lock) nil)
  t)

(defmacro mp:with-rwlock ((lock operation) &body body)
  "Runs BODY while holding LOCK for the OPERATION, which is :READ or :WRITE."
  (let ((name (gensym "LOCK")))
    (multiple-value-bind (get giveup)
        (ecase operation
          (:read (values 'mp:get-rwlock-read 'mp:giveup-rwlock-read))
          (:write (values 'mp:get-rwlock-write 'mp:giveup-rwlock-write)))
      `(let ((,name ,lock))
         (,get ,name)
         (unwind-protect (locally ,@body)
           (,giveup ,name))))))

;;; Condition variables

(defstruct (mp:condition-variable (:constructor mp:make-condition-variable ())
                                  (:conc-name condition-variable-) (:copier nil) (:predicate nil)
                                  (:print-object (lambda (variable stream)
                                                   (print-with-name variable stream nil))))
  "Processes that wait for news of some state, which a lock guards."
  (queue (make-wait-queue)))

(defun mp:condition-variable-timedwait (variable lock seconds)
  "Like CONDITION-VARIABLE-WAIT, but returns NIL, with LOCK held again, once SECONDS have passed."
  (check-lock-held lock)
  (check-type seconds (or null real))
  (let ((queue (condition-variable-queue variable))
        (count (shiftf (mutex-count lock) 1)))
    (mp:giveup-lock lock)
    (unwind-protect (wait-in-queue queue variable seconds)
      ;; Whoever has killed this process may hold the lock while it waits for the end.
      (when (wait-until (null (mutex-owner lock)) (mutex-queue lock) lock
                        (and (record-exiting (record-of (current-thread))) 0))
        (setf (mutex-owner lock) (current-thread)
              (mutex-count lock) count)))))

(defun mp:condition-variable-wait (variable lock)
  "Releases LOCK, waits until VARIABLE is signalled, and takes LOCK again. An interrupt ends the wait
too, so test the state in a loop."
  (mp:condition-variable-timedwait variable lock nil))

(defun mp:condition-variable-signal (variable)
  "Wakes the process that has waited longest for VARIABLE, if any does."
  (wake-queue (condition-variable-queue variable) 1)
  t)

(defun mp:condition-variable-broadcast (variable)
  "Wakes every process that waits for VARIABLE."
  (wake-queue (condition-variable-queue variable) nil)
  t)
