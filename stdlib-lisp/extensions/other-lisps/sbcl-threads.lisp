;;;; SBCL's threads and time-outs, over MP.

(in-package :cleat-core)

(define-alias-package :sb-thread ((:mp #:semaphore #:semaphore-count #:semaphore-name))
  #:*current-thread* #:condition-broadcast #:condition-notify #:condition-wait #:grab-mutex
  #:holding-mutex-p #:interrupt-thread #:join-thread #:list-all-threads #:make-mutex
  #:make-semaphore #:make-thread #:make-waitqueue #:mutex #:mutex-name #:mutex-owner
  #:release-mutex #:signal-semaphore #:terminate-thread #:thread #:thread-alive-p #:thread-name
  #:thread-yield #:try-semaphore #:wait-on-semaphore #:waitqueue #:with-mutex
  #:with-recursive-lock #:abort-thread #:barrier #:get-mutex #:join-thread-error #:main-thread
  #:main-thread-p #:thread-error #:thread-error-thread)

(deftype sb-thread:thread () 'mp:process)
(deftype sb-thread:mutex () 'mp:lock)
(deftype sb-thread:waitqueue () 'mp:condition-variable)

(define-symbol-macro sb-thread:*current-thread* mp:*current-process*)

(define-aliases (sb-thread:list-all-threads mp:all-processes)
                (sb-thread:main-thread main-thread)
                (sb-thread:thread-name mp:process-name)
                (sb-thread:thread-alive-p mp:process-active-p)
                (sb-thread:thread-yield mp:process-yield)
                (sb-thread:abort-thread mp:exit-process)
                (sb-thread:interrupt-thread mp:interrupt-process)
                (sb-thread:terminate-thread mp:process-kill)
                (sb-thread:mutex-name mp:lock-name)
                (sb-thread:mutex-owner mp:lock-owner)
                (sb-thread:holding-mutex-p mp:holding-lock-p)
                (sb-thread:release-mutex mp:giveup-lock)
                (sb-thread:condition-broadcast mp:condition-variable-broadcast)
                (sb-thread:make-semaphore mp:make-semaphore)
                (sb-thread:signal-semaphore mp:signal-semaphore))

(defun (setf mp:process-name) (name process)
  (setf (record-name (record-of process)) name))

(defun (setf sb-thread:thread-name) (name thread)
  (setf (mp:process-name thread) name))

(defun sb-thread:main-thread-p (&optional (thread mp:*current-process*))
  (eq thread (main-thread)))

(define-condition sb-thread:thread-error (error)
  ((thread :initarg :thread :reader sb-thread:thread-error-thread)))

(define-condition sb-thread:join-thread-error (sb-thread:thread-error)
  ((problem :initarg :problem :reader join-problem))
  (:report (lambda (condition stream)
             (format stream "~s ~:[ended without returning~;did not end in time~]."
                     (sb-thread:thread-error-thread condition)
                     (eq (join-problem condition) :timeout)))))

(defvar *aborted-threads* (make-hash-table :test 'eq :weakness :key)
  "The threads of MAKE-THREAD whose functions have not returned.")

(defun sb-thread:make-thread (function &key name arguments)
  (let ((thread (mp:make-process :name name)))
    (setf (gethash thread *aborted-threads*) t)
    (mp:process-preset thread
                       (lambda ()
                         (multiple-value-prog1
                             (apply function (if (listp arguments) arguments (list arguments)))
                           (remhash thread *aborted-threads*))))
    (mp:process-enable thread)))

(defun sb-thread:join-thread (thread &key (default nil default-p) timeout)
  (flet ((fail (problem)
           (if default-p
               (values default problem)
               (error 'sb-thread:join-thread-error :thread thread :problem problem))))
    (if (and timeout (mp:process-active-p thread) (not (wait-for-thread thread timeout)))
        (fail :timeout)
        (let ((results (multiple-value-list (mp:process-join thread))))
          (if (gethash thread *aborted-threads*) (fail :abort) (values-list results))))))

(defun sb-thread:make-mutex (&key name)
  (mp:make-lock :name name))

(defun sb-thread:grab-mutex (mutex &key (waitp t) timeout)
  (mp:get-lock mutex (and waitp (or timeout t))))

(defun sb-thread:get-mutex (mutex &optional owner (waitp t) timeout)
  (declare (ignore owner))
  (sb-thread:grab-mutex mutex :waitp waitp :timeout timeout))

(defmacro sb-thread:barrier ((kind) &body body)
  "No two threads run at once, so each sees all that the others have stored."
  (declare (ignore kind))
  `(progn ,@body))

(defmacro sb-thread:with-mutex ((mutex &key (wait-p t) timeout) &body body)
  (let ((held (gensym "MUTEX")))
    `(let ((,held ,mutex))
       (when (sb-thread:grab-mutex ,held :waitp ,wait-p :timeout ,timeout)
         (unwind-protect (locally ,@body)
           (when (mp:holding-lock-p ,held)
             (mp:giveup-lock ,held)))))))

(defmacro sb-thread:with-recursive-lock ((mutex &rest options) &body body)
  (let ((held (gensym "MUTEX"))
        (run (gensym "BODY")))
    `(let ((,held ,mutex))
       (flet ((,run () ,@body))
         (if (mp:holding-lock-p ,held)
             (,run)
             (sb-thread:with-mutex (,held ,@options) (,run)))))))

(defvar *table-locks* (make-hash-table :test 'eq :weakness :key))

(defun table-lock (table)
  (or (gethash table *table-locks*) (setf (gethash table *table-locks*) (mp:make-lock))))

(defmacro sb-ext:with-locked-hash-table ((table) &body body)
  `(sb-thread:with-recursive-lock ((table-lock ,table)) ,@body))

(defun sb-thread:make-waitqueue (&key name)
  (declare (ignore name))
  (mp:make-condition-variable))

(defun sb-thread:condition-wait (queue mutex &key timeout)
  (if timeout
      (mp:condition-variable-timedwait queue mutex timeout)
      (mp:condition-variable-wait queue mutex)))

(defun sb-thread:condition-notify (queue &optional (count 1))
  (dotimes (index count)
    (mp:condition-variable-signal queue)))

(defun sb-thread:wait-on-semaphore (semaphore &key (n 1) timeout)
  (and (mp:semaphore-wait semaphore n timeout) (mp:semaphore-count semaphore)))

(defun sb-thread:try-semaphore (semaphore &optional (n 1))
  (sb-thread:wait-on-semaphore semaphore :n n :timeout 0))

(define-condition sb-ext:timeout (serious-condition) ()
  (:report "The time is up."))

(defun call-with-sbcl-timeout (seconds function)
  (let ((caller mp:*current-process*)
        (finished (mp:make-semaphore))
        (running t))
    (when (plusp seconds)
      (mp:process-run-function
       "timeout"
       (lambda ()
         (unless (mp:semaphore-wait finished 1 seconds)
           (mp:interrupt-process caller (lambda () (when running (error 'sb-ext:timeout))))))))
    (unwind-protect (funcall function)
      (setf running nil)
      (mp:signal-semaphore finished))))

(defmacro sb-ext:with-timeout (seconds &body body)
  `(call-with-sbcl-timeout ,seconds (lambda () ,@body)))
