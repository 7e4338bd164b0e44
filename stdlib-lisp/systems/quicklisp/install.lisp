;;;; QL:INSTALL, which runs the installer, and finding the systems that it has installed.

(in-package :quicklisp-client)

(defun project-lock-file ()
  "The lock file above the script, or else above the default directory."
  (let ((script (cleat-core::script-pathname)))
    (or (and script (cleat-core::nearest-lock-file script))
        (cleat-core::nearest-lock-file (uiop:get-pathname-defaults)))))

(defun installed-definition (name)
  "The .asd file of the primary system NAME. No other version stands in for one that is locked."
  (let* ((lock (project-lock-file))
         (found (cleat-core::installed-definition name lock)))
    (if (eq found t)
        (error 'locked-system-missing :requires name :lock lock)
        found)))

(define-condition locked-system-missing (asdf:missing-component)
  ((lock :initarg :lock :reader missing-lock))
  (:report (lambda (condition stream)
             (format stream "The version of ~s that ~a names is not installed. ~
                             Run \"cleat --install\" in that folder."
                     (asdf::missing-requires condition)
                     (uiop:native-namestring (missing-lock condition))))))

(defun follow-installer (output)
  "Show what the installer says. Return its complaint, if it has one."
  (let ((terminal (interactive-stream-p *error-output*))
        (shown 0))
    (flet ((show-progress (text)
             (when terminal
               (let ((line (subseq text 0 (min (length text) 79))))
                 (format *error-output* "~va~c" (shiftf shown (length line)) line #\Return)
                 (finish-output *error-output*)))))
      (unwind-protect
           (loop for line = (read-line output nil)
                 for space = (and line (position #\Space line))
                 for kind = (and space (subseq line 0 space))
                 for text = (if space (subseq line (1+ space)) line)
                 while line
                 if (equal kind "progress")
                   do (show-progress text)
                 else if (equal kind "note")
                        do (show-progress "")
                           (format t "~&~a~%" text)
                 else
                   collect (if (equal kind "error") text line) into complaints
                 finally (return (and complaints (format nil "~{~a~^~%~}" complaints))))
        (show-progress "")))))

(defun run-installer (names lock)
  (destructuring-bind (program &rest arguments) (cleat-core::installer-command)
    (multiple-value-bind (output code process)
        (ext:run-program program `(,@arguments ,(if lock (uiop:native-namestring lock) "") ,@names)
                         :input nil :wait nil)
      (declare (ignore code))
      (unwind-protect
           (let ((complaint (follow-installer output)))
             (unless (eql (nth-value 1 (ext:external-process-wait process t)) 0)
               (error "~a" (or complaint "The installer was stopped."))))
        (when (eq (ext:external-process-status process) :running)
          (ext:terminate-process process))
        (close output)))))

(defun install (&optional systems &key (lock-file (project-lock-file)))
  "Download a system or a list of systems, and what they depend on, from the Quicklisp dist. Also
install what LOCK-FILE names, and add the new versions to it. Return the list."
  (let* ((names (mapcar #'asdf:coerce-name (uiop:ensure-list systems)))
         (built-in (remove-if-not #'asdf::find-built-in-system names))
         (wanted (remove-if (lambda (name) (member name built-in)) names)))
    (format t "~{~&~a is built into Cleat.~%~}" built-in)
    (when (or wanted (null names))
      (run-installer (mapcar #'string-downcase wanted) (and lock-file (merge-pathnames lock-file))))
    (uiop:ensure-list systems)))

(defun cleat-core::install-for-command ()
  "What --install does. Unlike INSTALL, it starts a lock file where there is none."
  (install ext:*args* :lock-file (or (project-lock-file) "cleat.lock")))

(defun call-offering-to-install (function)
  "Call FUNCTION, and again each time that the restart INSTALL has supplied a missing system."
  (loop (let ((missing nil))
          (restart-case
              (handler-bind ((asdf:missing-component
                               (lambda (condition)
                                 (unless (asdf::missing-parent condition)
                                   (setf missing condition)))))
                (return (funcall function)))
            (install ()
              :test (lambda (condition) (and missing (member condition (list nil missing))))
              :report (lambda (stream)
                        (format stream "Download ~s, and try again."
                                (asdf::missing-requires missing)))
              (install (and (not (typep missing 'locked-system-missing))
                            (asdf::missing-requires missing))))))))
