;;;; The debugger's commands for looking at frames.

(in-package :cleat-core)

(defconstant +lines-around-source+ 3)

(defun chosen-frame (&optional (level *debug-level*))
  (and (debug-level-frames level)
       (nth (chosen-number level) (debug-level-frames level))))

(defun frame-for-evaluation ()
  "The chosen frame, or NIL. A slip in a form that was typed there opens a level with no variables,
which must not put that frame out of reach."
  (loop for level = *debug-level* then (debug-level-outer level)
        while level
        for frame = (chosen-frame level)
        when (and frame (frame-variables frame))
          return frame))

(defun chosen-number (level)
  "Until another is chosen, that of the program's own innermost frame."
  (or (debug-level-chosen level)
      (position-if-not #'frame-library-p (debug-level-frames level))
      0))

(defun print-backtrace (level count)
  (let ((lines (funcall (debug-level-backtrace level))))
    (loop for (number . text) in lines
          repeat count
          do (format t "~&~:[    ~;~:*~3d:~] ~a~%" number text))
    (when (> (length lines) count)
      (format t "~&:backtrace ~d shows the rest.~%" (length lines)))))

(defun choose-frame (level number)
  (let ((count (length (debug-level-frames level))))
    (if (< -1 number count)
        (setf (debug-level-chosen level) number)
        (format t "~&The frames are numbered from 0 to ~d.~%" (1- count)))
    (print-frame-line (chosen-frame) (chosen-number level) *standard-output*)))

(defun print-variables (frame)
  (loop for (name . value) in (frame-variables frame)
        do (multiple-value-bind (text whole)
               (handler-case (let ((*print-pretty* nil)) (labelled-text value 20 4))
                 (error () (values "#<unprintable>" t)))
             (format t "~&  ~s = ~a~:[ ...~;~]~%"
                     name (subseq text 0 (min (length text) 400))
                     (and whole (<= (length text) 400)))))
  (unless (frame-variables frame)
    (format t "~&No variables of this frame are known.~%")))

(defun print-source (frame)
  (destructuring-bind (&optional file line column) (frame-place frame)
    (let ((lines (and file (source-lines file))))
      (cond ((and lines (<= line (length lines)))
             (format t "~&~a~%" (frame-place-text frame))
             (loop for number from (max 1 (- line +lines-around-source+))
                     to (min (length lines) (+ line +lines-around-source+))
                   for text = (substitute #\Space #\Tab (nth (1- number) lines))
                   do (format t "~5d | ~a~%" number text)
                      (when (= number line)
                        (format t "      | ~va^~%" (1- column) ""))))
            (file (format t "~&Line ~d of ~a cannot be read.~%" line file))
            (t (format t "~&This function was not loaded from a file of yours.~%"))))))

(defun run-frame-command (text level)
  "Carries out TEXT if it is a command about frames, and says whether it was."
  (let* ((space (position #\Space text))
         (number (and space (parse-integer text :start space :junk-allowed t)))
         (command (find (subseq text 0 space)
                        '((":backtrace" ":bt") (":frame" ":f") (":up" ":u") (":down" ":d")
                          (":locals" ":l") (":source" ":s"))
                        :test (lambda (word names) (member word names :test #'string-equal)))))
    (flet ((is (name) (string= (first command) name)))
      (cond ((null command) (return-from run-frame-command nil))
            ((null (debug-level-frames level)) (format t "~&No function of yours was running.~%"))
            ((is ":backtrace") (print-backtrace level (or number 30)))
            ((is ":frame") (choose-frame level (or number (chosen-number level))))
            ((is ":up") (choose-frame level (+ (chosen-number level) (or number 1))))
            ((is ":down") (choose-frame level (- (chosen-number level) (or number 1))))
            (t (when number
                 (choose-frame level number))
               (if (is ":locals")
                   (print-variables (chosen-frame))
                   (print-source (chosen-frame))))))
    t))
