;;;; The MP package, as in ECL's manual.
;;;;
;;;; The library keeps its turn except where it waits or calls a program's function, and serves
;;;; interrupts only there and at the head of a loop. So the straight code in these files is atomic,
;;;; after any GIVE-WAY.

(in-package :cleat-core)

(defpackage :mp
  (:use)
  (:documentation "Threads, which are called processes, and the means to coordinate them.")
  (:export
   #:process #:*current-process* #:all-processes #:make-process #:process-preset #:process-enable
   #:process-run-function #:process-name #:process-active-p #:process-whostate #:process-join
   #:process-yield #:process-kill #:exit-process #:interrupt-process #:process-suspend
   #:process-resume #:without-interrupts #:with-interrupts #:with-local-interrupts
   #:allow-with-interrupts #:with-restored-interrupts #:block-signals #:restore-signals #:deadlock

   #:lock #:make-lock #:lock-name #:lock-owner #:lock-count #:recursive-lock-p #:holding-lock-p
   #:get-lock #:giveup-lock #:with-lock

   #:rwlock #:make-rwlock #:rwlock-name #:get-rwlock-read #:get-rwlock-write #:giveup-rwlock-read
   #:giveup-rwlock-write #:with-rwlock

   #:condition-variable #:make-condition-variable #:condition-variable-wait
   #:condition-variable-timedwait #:condition-variable-signal #:condition-variable-broadcast

   #:semaphore #:make-semaphore #:semaphore-name #:semaphore-count #:semaphore-wait-count
   #:semaphore-wait #:wait-on-semaphore #:try-get-semaphore #:signal-semaphore

   #:mailbox #:make-mailbox #:mailbox-name #:mailbox-count #:mailbox-empty-p #:mailbox-send
   #:mailbox-try-send #:mailbox-read #:mailbox-try-read

   #:barrier #:make-barrier #:barrier-name #:barrier-count #:barrier-arrivers-count #:barrier-wait
   #:barrier-unblock

   #:compare-and-swap #:atomic-update #:atomic-incf #:atomic-decf #:atomic-push #:atomic-pop
   #:define-cas-expander #:defcas #:remcas #:get-cas-expansion))

(defvar mp:*current-process* nil
  "The process that is running.")

(install-process-names 'mp:*current-process*)

(defun deadline-after (seconds)
  "The internal real time SECONDS from now, or NIL if SECONDS is."
  (and seconds
       (+ (get-internal-real-time) (ceiling (* (rational seconds) internal-time-units-per-second)))))

(defun seconds-until (deadline)
  (and deadline (/ (- deadline (get-internal-real-time)) internal-time-units-per-second)))

(defmacro wait-until (test queue what &optional seconds)
  "Waits in QUEUE for WHAT until TEST is true, and says whether that came within SECONDS."
  `(or ,test
       (let ((deadline (deadline-after ,seconds))
             (overtaken nil))
         ;; An interrupt at the head of the loop may change the answer, or take the thread away from
         ;; a wake-up that it has not acted on. So the test stands on both sides of the wait.
         (loop (when ,test
                 (return t))
               (let ((in-time (wait-in-queue ,queue ,what (seconds-until deadline) overtaken)))
                 (cond (,test (return t))
                       ((not in-time) (return nil))))
               (setf overtaken t)))))

(defun print-with-name (object stream name)
  (print-unreadable-object (object stream :type t :identity t)
    (if name
        (prin1 name stream)
        (write-string "anonymous" stream))))
