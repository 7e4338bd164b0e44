;;;; DISASSEMBLE, ROOM, DRIBBLE and ED.

(in-package :cleat-core)

(defun disassemble (function)
  "Prints the JavaScript of a function, a function's name or a lambda expression.
A name that begins with a dollar sign is a constant, or a symbol whose function is called."
  (fresh-line)
  (write-line
   (function-code (etypecase function
                    (function function)
                    ((cons (eql lambda)) (coerce function 'function))
                    (symbol (or (macro-function function) (fdefinition function)))
                    ((cons (eql setf) (cons symbol null)) (fdefinition function)))))
  nil)

(defun room (&optional (detail :default))
  "Prints how much memory is in use: one line if DETAIL is NIL, and more otherwise."
  (check-type detail (member t nil :default))
  (multiple-value-bind (heap outside resident) (memory-in-use)
    (flet ((megabytes (bytes) (round bytes (* 1024 1024))))
      (format t "~&Heap: ~:d MB in use, of at most ~:d MB.~%"
              (megabytes heap) (megabytes (ext:get-limit 'ext:heap-size)))
      (when detail
        (format t "Specialised arrays and buffers, outside the heap: ~:d MB.~%~
                   Stack: at most ~:d MB.~%The whole process: ~:d MB resident.~%"
                (megabytes outside) (megabytes (ext:get-limit 'ext:c-stack))
                (megabytes resident)))))
  (values))

(defvar *dribble-stream* nil
  "The file that DRIBBLE is writing, to which the REPL adds its prompts and entries.")

(defvar *streams-before-dribble* '()
  "An alist from stream variables to the values that the end of the record restores.")

(defun dribble (&optional pathname)
  "Starts to append a record of the session to the file PATHNAME. Without one, ends the record."
  (when *dribble-stream*
    (loop for (variable . stream) in *streams-before-dribble*
          do (set variable stream))
    (close (shiftf *dribble-stream* nil)))
  (when pathname
    (let ((file (open pathname :direction :output :if-exists :append :if-does-not-exist :create)))
      (setf *dribble-stream* file
            *streams-before-dribble*
            (loop for variable in '(*standard-input* *standard-output* *error-output*
                                    *trace-output*)
                  for stream = (symbol-value variable)
                  collect (cons variable stream)
                  do (set variable (if (eq variable '*standard-input*)
                                       (make-echo-stream stream file)
                                       (make-broadcast-stream file stream)))))))
  (values))

(defun defining-file (name)
  (or (loop for definition in (definitions-of name)
            for file = (first (definition-place definition))
            thereis (and file (probe-file (ext:parse-native-namestring file))))
      (error "No file is known to define ~s." name)))

(defun ed (&optional file)
  "Runs the editor that VISUAL or EDITOR names, or else vi, on FILE if that is given.
A function's name stands for the file that defines it."
  (check-type file (or symbol (cons (eql setf)) string pathname))
  (when (typep file '(and (or symbol cons) (not null)))
    (setf file (defining-file file)))
  (let ((editor (find-if #'plusp (list (ext:getenv "VISUAL") (ext:getenv "EDITOR") "vi")
                         :key #'length)))
    ;; The shell splits a setting such as "code --wait".
    (ext:run-program "sh" `("-c" ,(format nil "~a \"$@\"" editor) "sh"
                                 ,@(and file (list (ext:native-namestring (merge-pathnames file)))))
                     :input t :output t :error t :wait t))
  (values))
