;;;; SBCL's timers. Each that is scheduled has a thread, which sleeps on a semaphore.

(in-package :cleat-core)

(defstruct (sb-ext:timer (:constructor sb-ext:make-timer
                             (function &key name (thread mp:*current-process*)))
                         (:conc-name alarm-) (:copier nil) (:predicate nil))
  function name thread (cancellation nil))

(defvar *scheduled-timers* '())

(defun sb-ext:timer-name (timer) (alarm-name timer))
(defun sb-ext:list-all-timers () (copy-list *scheduled-timers*))

(defun sb-ext:timer-scheduled-p (timer &key delta)
  (declare (ignore delta))
  (and (alarm-cancellation timer) t))

(defun sb-ext:unschedule-timer (timer)
  (let ((cancellation (shiftf (alarm-cancellation timer) nil)))
    (setf *scheduled-timers* (remove timer *scheduled-timers*))
    (when cancellation
      (mp:signal-semaphore cancellation))
    nil))

(defun fire-timer (timer)
  (let ((thread (alarm-thread timer)))
    (cond ((member thread '(t nil)) (mp:process-run-function "timer" (alarm-function timer)))
          ((mp:process-active-p thread) (mp:interrupt-process thread (alarm-function timer))))))

(defun sb-ext:schedule-timer (timer time &key repeat-interval absolute-p catch-up)
  (declare (ignore catch-up))
  (sb-ext:unschedule-timer timer)
  (let ((cancellation (setf (alarm-cancellation timer) (mp:make-semaphore))))
    (push timer *scheduled-timers*)
    (mp:process-run-function
     "timer"
     (lambda ()
       (loop for delay = (max 0 (if absolute-p (- time (get-universal-time)) time))
               then repeat-interval
             until (mp:semaphore-wait cancellation 1 delay)
             do (unless repeat-interval
                  (sb-ext:unschedule-timer timer))
                (fire-timer timer)
             while repeat-interval))))
  nil)
