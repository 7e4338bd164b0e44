;;;; Semaphores, mailboxes and barriers.

(in-package :cleat-core)

(defstruct (mp:semaphore (:constructor new-semaphore (name count)) (:conc-name semaphore-)
                         (:copier nil) (:predicate nil)
                         (:print-object (lambda (semaphore stream)
                                          (print-with-name semaphore stream
                                                           (semaphore-name semaphore)))))
  "A count of resources, for which processes wait. It is GREEDY once one has asked for several."
  name (count 0 :type unsigned-byte) greedy (queue (make-wait-queue)))

(defun mp:make-semaphore (&key name (count 0))
  "Makes a semaphore that has COUNT resources."
  (new-semaphore name count))

(defun mp:semaphore-name (semaphore)
  "The name that SEMAPHORE was made with."
  (semaphore-name semaphore))

(defun mp:semaphore-count (semaphore)
  "How many resources SEMAPHORE has."
  (semaphore-count semaphore))

(defun mp:semaphore-wait-count (semaphore)
  "How many processes wait for SEMAPHORE."
  (wait-queue-length (semaphore-queue semaphore)))

(defun mp:semaphore-wait (semaphore count seconds)
  "Takes COUNT resources, and returns how many there were. Returns NIL if SECONDS pass first; those
may be NIL, for no limit."
  (check-type count unsigned-byte)
  (give-way (semaphore-queue semaphore))
  (when (> count 1)
    (setf (semaphore-greedy semaphore) t))
  (when (wait-until (>= (semaphore-count semaphore) count)
                    (semaphore-queue semaphore) semaphore seconds)
    (shiftf (semaphore-count semaphore) (- (semaphore-count semaphore) count))))

(defun mp:wait-on-semaphore (semaphore &key (count 1) timeout)
  "Waits for a resource and takes it, as SEMAPHORE-WAIT does."
  (mp:semaphore-wait semaphore count timeout))

(defun mp:try-get-semaphore (semaphore &optional (count 1))
  "Takes a resource and returns how many there were, or returns NIL at once."
  (and (>= (semaphore-count semaphore) count) (mp:semaphore-wait semaphore count 0)))

(defun mp:signal-semaphore (semaphore &optional (count 1))
  "Adds COUNT resources to SEMAPHORE."
  (check-type count unsigned-byte)
  (incf (semaphore-count semaphore) count)
  (wake-queue (semaphore-queue semaphore) (if (semaphore-greedy semaphore) nil count))
  (values))

;;; Mailboxes

(defstruct (mp:mailbox (:constructor new-mailbox (name capacity)) (:conc-name mailbox-)
                       (:copier nil) (:predicate nil)
                       (:print-object (lambda (mailbox stream)
                                        (print-with-name mailbox stream (mailbox-name mailbox)))))
  "A bounded queue of messages. TAIL is the last cons of MESSAGES."
  name (capacity 1 :type (integer 1)) (size 0) messages tail
  (readers (make-wait-queue)) (writers (make-wait-queue)))

(defun mp:make-mailbox (&key name (count 128))
  "Makes a mailbox with room for COUNT messages."
  (new-mailbox name count))

(defun mp:mailbox-name (mailbox)
  "The name that MAILBOX was made with."
  (mailbox-name mailbox))

(defun mp:mailbox-count (mailbox)
  "How many messages MAILBOX has room for, when it is empty."
  (mailbox-capacity mailbox))

(defun mp:mailbox-empty-p (mailbox)
  "Whether MAILBOX has no message."
  (null (mailbox-messages mailbox)))

(defun mailbox-room-p (mailbox)
  (< (mailbox-size mailbox) (mailbox-capacity mailbox)))

(defun mp:mailbox-try-send (mailbox message)
  "Adds MESSAGE to MAILBOX and returns it, or returns NIL if there is no room."
  (when (mailbox-room-p mailbox)
    (let ((cell (list message)))
      (if (mailbox-messages mailbox)
          (setf (rest (mailbox-tail mailbox)) cell)
          (setf (mailbox-messages mailbox) cell))
      (setf (mailbox-tail mailbox) cell))
    (incf (mailbox-size mailbox))
    (wake-queue (mailbox-readers mailbox) 1)
    message))

(defun mp:mailbox-send (mailbox message)
  "Waits for room in MAILBOX, and adds MESSAGE."
  (give-way (mailbox-writers mailbox))
  (wait-until (mailbox-room-p mailbox) (mailbox-writers mailbox) mailbox)
  (mp:mailbox-try-send mailbox message))

(defun mp:mailbox-try-read (mailbox)
  "Takes the oldest message of MAILBOX, or returns NIL if there is none."
  (when (mailbox-messages mailbox)
    (when (zerop (decf (mailbox-size mailbox)))
      (setf (mailbox-tail mailbox) nil))
    (wake-queue (mailbox-writers mailbox) 1)
    (pop (mailbox-messages mailbox))))

(defun mp:mailbox-read (mailbox)
  "Waits for a message in MAILBOX, and takes the oldest."
  (give-way (mailbox-readers mailbox))
  (wait-until (mailbox-messages mailbox) (mailbox-readers mailbox) mailbox)
  (mp:mailbox-try-read mailbox))

;;; Barriers

(defstruct (mp:barrier (:constructor mp:make-barrier (count &key name)) (:conc-name barrier-)
                       (:copier nil) (:predicate nil)
                       (:print-object (lambda (barrier stream)
                                        (print-with-name barrier stream (barrier-name barrier)))))
  "A place where processes wait until COUNT of them have come. If that is T, they wait for
BARRIER-UNBLOCK."
  name (count 0 :type (or unsigned-byte (eql t))) disabled (arrivers '()) (queue (make-wait-queue)))

(defun mp:barrier-name (barrier)
  "The name that BARRIER was made with."
  (barrier-name barrier))

(defun mp:barrier-count (barrier)
  "How many processes BARRIER waits for."
  (barrier-count barrier))

(defun mp:barrier-arrivers-count (barrier)
  "How many processes wait at BARRIER."
  (length (barrier-arrivers barrier)))

(defun mp:barrier-unblock (barrier &key reset-count disable kill-waiting)
  "Lets the processes at BARRIER go on, or with KILL-WAITING kills them. RESET-COUNT is a new count.
After DISABLE, none waits at it until it is unblocked again."
  (let ((arrivers (shiftf (barrier-arrivers barrier) '())))
    (when reset-count
      (setf (barrier-count barrier) reset-count))
    (setf (barrier-disabled barrier) disable)
    (wake-queue (barrier-queue barrier) nil)
    (when kill-waiting
      (mapc #'mp:process-kill arrivers))
    (values)))

(defun mp:barrier-wait (barrier)
  "Waits at BARRIER, and returns T. The last to come gets :UNBLOCKED, and if it is disabled, NIL."
  (let ((self (current-thread))
        (count (barrier-count barrier)))
    (cond ((barrier-disabled barrier) nil)
          ((and (integerp count) (>= (1+ (mp:barrier-arrivers-count barrier)) count))
           (mp:barrier-unblock barrier)
           :unblocked)
          (t (push self (barrier-arrivers barrier))
             (unwind-protect (wait-until (not (member self (barrier-arrivers barrier)))
                                         (barrier-queue barrier) barrier)
               (setf (barrier-arrivers barrier) (delete self (barrier-arrivers barrier))))
             (serve-interrupts)
             t))))
