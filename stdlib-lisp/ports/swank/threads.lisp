;;;; The back end's threads, and the messages that they send each other.

(in-package :cleat-core)

(defstruct (inbox (:copier nil) (:predicate nil) (:constructor make-inbox (number)))
  "What the editor knows a thread by, and its messages, oldest first. BELL rings for each."
  number (messages '()) (bell (mp:make-semaphore :name "messages from the editor")))

(defvar *inboxes* (make-hash-table :test #'eq :weakness :key))
(defvar *inbox-count* 0)
(defvar *registered-threads* '())

(defun inbox-of (thread)
  (or (gethash thread *inboxes*)
      (setf (gethash thread *inboxes*) (make-inbox (incf *inbox-count*)))))

(defun ring-bell (thread)
  (mp:signal-semaphore (inbox-bell (inbox-of thread))))

(define-back-end preferred-communication-style ()
  :spawn)

(define-back-end spawn (function &key name)
  (mp:process-run-function (or name "anonymous") function))

(define-back-end current-thread ()
  (current-thread))

(define-back-end all-threads ()
  (mp:all-processes))

(define-back-end thread-id (thread)
  (inbox-number (inbox-of thread)))

(define-back-end find-thread (number)
  (find number (mp:all-processes) :key (lambda (thread) (inbox-number (inbox-of thread)))))

(define-back-end thread-name (thread)
  (princ-to-string (mp:process-name thread)))

(define-back-end thread-status (thread)
  (mp:process-whostate thread))

(define-back-end thread-alive-p (thread)
  (mp:process-active-p thread))

(define-back-end kill-thread (thread)
  (mp:process-kill thread))

(define-back-end interrupt-thread (thread function)
  ;; FUNCTION may itself wait for messages, and so use up a ring that the thread was waiting for.
  (mp:interrupt-process thread (lambda () (unwind-protect (funcall function) (ring-bell thread)))))

(define-back-end wake-thread (thread)
  (ring-bell thread))

(define-back-end register-thread (name thread)
  (setf (getf *registered-threads* name) thread)
  nil)

(define-back-end find-registered (name)
  (let ((thread (getf *registered-threads* name)))
    (and thread (mp:process-active-p thread) thread)))

(define-back-end send (thread message)
  (let ((inbox (inbox-of thread)))
    (setf (inbox-messages inbox) (nconc (inbox-messages inbox) (list message))))
  (ring-bell thread)
  message)

(define-back-end receive-if (predicate &optional timeout)
  ;; The servers give no TIMEOUT but T, which means not to wait.
  (let ((inbox (inbox-of (current-thread))))
    (loop (funcall (server-symbol server 'check-slime-interrupts 'check-sly-interrupts))
          (let ((tail (member-if predicate (inbox-messages inbox))))
            (cond (tail (setf (inbox-messages inbox)
                              (delete (first tail) (inbox-messages inbox) :test #'eq :count 1))
                        (return (first tail)))
                  (timeout (return (values nil t)))
                  (t (mp:wait-on-semaphore (inbox-bell inbox))))))))

(define-back-end make-lock (&key name)
  (mp:make-lock :name name :recursive t))

(define-back-end call-with-lock-held (lock function)
  (mp:with-lock (lock)
    (funcall function)))
