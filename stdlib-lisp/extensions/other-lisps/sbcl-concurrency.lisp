;;;; The queues, mailboxes and gates of SB-CONCURRENCY. Straight code here is atomic, as in MP.

(in-package :cleat-core)

(define-alias-package :sb-concurrency ()
  #:close-gate #:dequeue #:enqueue #:gate #:gate-name #:gate-open-p #:gatep #:list-mailbox-messages
  #:list-queue-contents #:mailbox #:mailbox-count #:mailbox-empty-p #:mailbox-name #:mailboxp
  #:make-gate #:make-mailbox #:make-queue #:open-gate #:queue #:queue-count #:queue-empty-p
  #:queue-name #:queuep #:receive-message #:receive-message-no-hang #:receive-pending-messages
  #:send-message #:wait-on-gate)

(defstruct (sb-concurrency:queue (:constructor make-shared-queue (name)) (:conc-name shared-queue-)
                                 (:copier nil) (:predicate sb-concurrency:queuep))
  name (items '()) (tail '()))

(defun sb-concurrency:make-queue (&key name initial-contents)
  (let ((queue (make-shared-queue name)))
    (map nil (lambda (item) (sb-concurrency:enqueue item queue)) initial-contents)
    queue))

(defun sb-concurrency:enqueue (item queue)
  (let ((cell (list item)))
    (if (shared-queue-items queue)
        (setf (rest (shared-queue-tail queue)) cell)
        (setf (shared-queue-items queue) cell))
    (setf (shared-queue-tail queue) cell)
    item))

(defun sb-concurrency:dequeue (queue)
  (if (shared-queue-items queue) (values (pop (shared-queue-items queue)) t) (values nil nil)))

(defun sb-concurrency:list-queue-contents (queue) (copy-list (shared-queue-items queue)))
(defun sb-concurrency:queue-count (queue) (length (shared-queue-items queue)))
(defun sb-concurrency:queue-empty-p (queue) (null (shared-queue-items queue)))
(defun sb-concurrency:queue-name (queue) (shared-queue-name queue))

;;; Mailboxes, which unlike ECL's have no limit

(defstruct (sb-concurrency:mailbox (:constructor make-letter-box (queue semaphore))
                                   (:conc-name letter-box-) (:copier nil)
                                   (:predicate sb-concurrency:mailboxp))
  queue semaphore)

(defun sb-concurrency:make-mailbox (&key name initial-contents)
  (make-letter-box (sb-concurrency:make-queue :name name :initial-contents initial-contents)
                   (mp:make-semaphore :name name :count (length initial-contents))))

(defun sb-concurrency:send-message (mailbox message)
  (sb-concurrency:enqueue message (letter-box-queue mailbox))
  (mp:signal-semaphore (letter-box-semaphore mailbox)))

(defun sb-concurrency:receive-message (mailbox &key timeout)
  (if (mp:semaphore-wait (letter-box-semaphore mailbox) 1 timeout)
      (sb-concurrency:dequeue (letter-box-queue mailbox))
      (values nil nil)))

(defun sb-concurrency:receive-message-no-hang (mailbox)
  (sb-concurrency:receive-message mailbox :timeout 0))

(defun sb-concurrency:receive-pending-messages (mailbox &optional limit)
  (loop repeat (or limit (sb-concurrency:mailbox-count mailbox))
        for (message found) = (multiple-value-list (sb-concurrency:receive-message-no-hang mailbox))
        while found
        collect message))

(defun sb-concurrency:list-mailbox-messages (mailbox)
  (sb-concurrency:list-queue-contents (letter-box-queue mailbox)))

(defun sb-concurrency:mailbox-count (mailbox) (mp:semaphore-count (letter-box-semaphore mailbox)))
(defun sb-concurrency:mailbox-empty-p (mailbox) (zerop (sb-concurrency:mailbox-count mailbox)))
(defun sb-concurrency:mailbox-name (mailbox) (shared-queue-name (letter-box-queue mailbox)))

;;; Gates

(defstruct (sb-concurrency:gate (:constructor sb-concurrency:make-gate (&key name open))
                                (:conc-name shared-gate-) (:copier nil)
                                (:predicate sb-concurrency:gatep))
  name open (lock (mp:make-lock)) (opening (mp:make-condition-variable)))

(defun sb-concurrency:gate-name (gate) (shared-gate-name gate))
(defun sb-concurrency:gate-open-p (gate) (and (shared-gate-open gate) t))
(defun sb-concurrency:close-gate (gate) (and (shiftf (shared-gate-open gate) nil) t))

(defun sb-concurrency:open-gate (gate)
  (mp:with-lock ((shared-gate-lock gate))
    (mp:condition-variable-broadcast (shared-gate-opening gate))
    (not (shiftf (shared-gate-open gate) t))))

(defun sb-concurrency:wait-on-gate (gate &key timeout)
  (mp:with-lock ((shared-gate-lock gate))
    (or (sb-concurrency:gate-open-p gate)
        (and (sb-thread:condition-wait (shared-gate-opening gate) (shared-gate-lock gate)
                                       :timeout timeout)
             t))))
