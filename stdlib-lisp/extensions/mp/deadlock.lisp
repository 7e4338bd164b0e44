;;;; The condition for a wait that cannot end.

(in-package :cleat-core)

(define-condition mp:deadlock (error)
  ((waits :initarg :waits :reader deadlock-waits)
   (caller :initarg :caller :reader deadlock-caller))
  (:report (lambda (condition stream)
             (format stream "Deadlock: nothing can end this wait.~
                             ~10:{~%  The thread ~s waits for ~a.~}~
                             ~@[~%  ~d more wait too.~]~@[~%~a~]"
                     (deadlock-waits condition)
                     (let ((more (- (length (deadlock-waits condition)) 10)))
                       (and (plusp more) more))
                     (case (deadlock-caller condition)
                       (:c "No other thread can run during a callback from C.")
                       (:javascript
                        "The event loop cannot run during a synchronous call from JavaScript.")))))
  (:documentation "A process waits for something that nothing can bring about."))

(defun signal-deadlock (waits caller)
  (error 'mp:deadlock :waits waits :caller caller))
