;;;; Defining and timing the idioms of idioms/.

(defvar *idioms* '()
  "Each idiom's name, with a function that makes its data and returns the step to repeat.")

(declaim (notinline opaque))
(defun opaque (object)
  "OBJECT, of which a compiler then knows as little as of a function's argument."
  object)

(defmacro idiom (name bindings &body body)
  "BODY is the step. The values of its first run are compared between the Lisps."
  `(push (cons ',name
               (lambda ()
                 (let* ,(loop for (variable form) in bindings collect `(,variable (opaque ,form)))
                   (lambda () ,@body))))
         *idioms*))

(defun repeat-step (step count time)
  "Call STEP COUNT times, or for about TIME milliseconds. Return the calls made and their time."
  (declare (function step))
  (let ((start (milliseconds))
        (done 0))
    (loop for batch = (min (- count done) (1+ (floor done 4)))
          do (dotimes (index (the fixnum batch)) (funcall step))
             (incf done batch)
          until (or (= done count) (>= (- (milliseconds) start) time)))
    (values done (- (milliseconds) start))))

(defun measure-idioms (counts time)
  "COUNTS has a list of a name and a count for each idiom to run."
  (loop with *print-pretty* = nil
        for (name count) in counts
        do (let* ((step (funcall (cdr (assoc name *idioms*))))
                  (digest (digest (multiple-value-list (funcall step)))))
             (multiple-value-call #'report-result name digest (repeat-step step count time)))))
