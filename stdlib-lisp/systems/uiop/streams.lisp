;;;; Reading and writing whole streams and files.

(in-package :uiop)

(defvar *stdin* cleat-core::*process-input* "The standard input.")
(defvar *stdout* cleat-core::*process-output* "The standard output.")
(defvar *stderr* cleat-core::*process-error* "The error output.")
(defvar *default-encoding* :utf-8 "The encoding of a source file that states none.")
(defvar *utf-8-external-format* :utf-8 "The external format for UTF-8.")
(defvar *default-stream-element-type* 'character "The element type of files that UIOP opens.")

(defun default-encoding-external-format (encoding)
  "The external format for ENCODING, which in Cleat has the same name."
  (or encoding *default-encoding*))

(defvar *encoding-external-format-hook* 'default-encoding-external-format
  "What ENCODING-EXTERNAL-FORMAT calls.")

(defun encoding-external-format (encoding)
  "The external format for ENCODING."
  (funcall *encoding-external-format-hook* (or encoding *default-encoding*)))

(defun file-stream-p (object)
  "Whether OBJECT is a file stream."
  (typep object 'file-stream))

(defun null-device-pathname ()
  "The file that is always empty."
  (pathname (if (os-windows-p) "NUL" "/dev/null")))

;;; Safe syntax

(defun call-with-safe-io-syntax (function &key (package :cl))
  "Call FUNCTION with the standard syntax, but without #. and with PACKAGE current."
  (with-standard-io-syntax
    (let ((*package* (find-package* package))
          (*read-default-float-format* 'double-float)
          (*print-readably* nil)
          (*read-eval* nil))
      (funcall function))))

(defmacro with-safe-io-syntax ((&key (package :cl)) &body body)
  "Run BODY with the standard syntax, but without #. and with PACKAGE current."
  `(call-with-safe-io-syntax (lambda () ,@body) :package ,package))

(defun safe-read-from-string (string &key (package :cl) (eof-error-p t) eof-value (start 0) end
                                       preserve-whitespace)
  "READ-FROM-STRING under WITH-SAFE-IO-SYNTAX."
  (with-safe-io-syntax (:package package)
    (read-from-string string eof-error-p eof-value
                      :start start :end end :preserve-whitespace preserve-whitespace)))

;;; Opening

(defun call-with-input-file (file function &key element-type external-format
                                             (if-does-not-exist :error))
  "Call FUNCTION with a stream that reads FILE."
  (with-open-file (stream file :element-type (or element-type *default-stream-element-type*)
                               :external-format (or external-format :default)
                               :if-does-not-exist if-does-not-exist)
    (funcall function stream)))

(defun call-with-output-file (file function &key element-type external-format (if-exists :error)
                                              (if-does-not-exist :create))
  "Call FUNCTION with a stream that writes FILE."
  (with-open-file (stream file :direction :output
                               :element-type (or element-type *default-stream-element-type*)
                               :external-format (or external-format :default)
                               :if-exists if-exists :if-does-not-exist if-does-not-exist)
    (funcall function stream)))

(defmacro with-input-file ((variable file &rest options) &body body)
  "Run BODY with VARIABLE as a stream that reads FILE."
  `(call-with-input-file ,file (lambda (,variable) ,@body) ,@options))

(defmacro with-output-file ((variable file &rest options) &body body)
  "Run BODY with VARIABLE as a stream that writes FILE."
  `(call-with-output-file ,file (lambda (,variable) ,@body) ,@options))

(defun call-with-input (source function)
  (etypecase source
    (null (funcall function *standard-input*))
    ((eql t) (funcall function *terminal-io*))
    (stream (funcall function source))
    (string (funcall function (make-string-input-stream source)))
    (pathname (call-with-input-file source function))))

(defun call-with-output (destination function)
  (etypecase destination
    (null (with-output-to-string (stream) (funcall function stream)))
    ((eql t) (funcall function *standard-output*))
    (stream (funcall function destination))
    (string (with-output-to-string (stream destination) (funcall function stream)))
    (pathname (call-with-output-file destination function))))

(defmacro with-input ((variable &optional (source variable)) &body body)
  "Run BODY with a stream that reads SOURCE: a stream designator, a string or a pathname."
  `(call-with-input ,source (lambda (,variable) ,@body)))

(defmacro with-output ((variable &optional (destination variable)) &body body)
  "Run BODY with a stream that writes to DESTINATION: one as for FORMAT, or a pathname."
  `(call-with-output ,destination (lambda (,variable) ,@body)))

(defmacro with-null-input ((variable &key &allow-other-keys) &body body)
  "Run BODY with VARIABLE as an empty input stream."
  `(let ((,variable (make-concatenated-stream))) ,@body))

(defmacro with-null-output ((variable &key &allow-other-keys) &body body)
  "Run BODY with VARIABLE as a stream that discards its output."
  `(let ((,variable (make-broadcast-stream))) ,@body))

;;; Writing

(defun finish-outputs (&rest streams)
  "Finish the output of STREAMS and of the standard streams."
  (dolist (stream (list* *standard-output* *error-output* *trace-output* streams))
    (when (and (streamp stream) (open-stream-p stream))
      (finish-output stream)))
  (values))

(defun format! (stream control &rest arguments)
  "Like FORMAT, but the output is finished before and after."
  (finish-outputs stream)
  (prog1 (apply #'format stream control arguments)
    (finish-outputs stream)))

(defun safe-format! (stream control &rest arguments)
  "Like FORMAT!, with the standard syntax, and ignoring any error."
  (with-safe-io-syntax ()
    (ignore-errors (apply #'format! stream control arguments))))

(defun println (object &optional (stream *standard-output*))
  "PRINC OBJECT, and end the line."
  (princ object stream)
  (terpri stream)
  (finish-output stream)
  (values))

(defun writeln (object &rest options &key (stream *standard-output*) &allow-other-keys)
  "WRITE OBJECT, and end the line."
  (apply #'write object options)
  (terpri stream)
  (finish-output stream)
  (values))

;;; Copying

(defun copy-stream-to-stream (input output &key element-type buffer-size linewise prefix)
  "Copy the rest of INPUT to OUTPUT. With LINEWISE, flush each line, and put PREFIX before it."
  (if linewise
      (loop for (line unfinished) = (multiple-value-list (read-line input nil))
            while line
            do (format output "~@[~a~]~a~:[~%~;~]" prefix line unfinished)
               (finish-output output))
      (loop with buffer = (make-array (or buffer-size 65536)
                                      :element-type (or element-type 'character))
            for end = (read-sequence buffer input)
            do (write-sequence buffer output :end end)
            while (= end (length buffer)))))

(defun concatenate-files (inputs output)
  "Write the bytes of the files INPUTS to the file OUTPUT."
  (let ((octet '(unsigned-byte 8)))
    (with-output-file (out output :element-type octet :if-exists :supersede)
      (dolist (input inputs)
        (with-input-file (in input :element-type octet)
          (copy-stream-to-stream in out :element-type octet))))))

(defun copy-file (input output)
  "Copy the file INPUT to OUTPUT."
  (concatenate-files (list input) output))

;;; Reading

(defun slurp-stream-string (input &key element-type stripped)
  "The rest of INPUT as a string, with STRIPPED less its last line end."
  (declare (ignore element-type))
  (let ((text (with-output-to-string (out) (copy-stream-to-stream input out :buffer-size 8192))))
    (if stripped (stripln text) text)))

(defun slurp-stream-lines (input &key count)
  "The next COUNT lines of INPUT, or all of them."
  (loop for index from 0
        for line = (and (not (eql index count)) (read-line input nil))
        while line
        collect (values (stripln line))))

(defun slurp-stream-forms (input &key count)
  "The next COUNT forms of INPUT, or all of them."
  (loop for index from 0
        for form = (if (eql index count) input (read-preserving-whitespace input nil input))
        until (eq form input)
        collect form))

(defun elements-needed (path)
  "How much of a list ACCESS-AT needs for PATH, or NIL for all of it."
  (let ((step (first (ensure-list path))))
    (and (integerp step) (1+ step))))

(defun slurp-stream-line (input &key (at 0))
  "The line of INPUT that AT selects, as for ACCESS-AT."
  (let ((lines (slurp-stream-lines input :count (elements-needed at))))
    (if (integerp at) (nth at lines) (access-at lines at))))

(defun slurp-stream-form (input &key (at 0))
  "The form of INPUT, or the part of one, that AT selects, as for ACCESS-AT."
  (access-at (slurp-stream-forms input :count (elements-needed at)) at))

(defun slurp-file (file slurper own-keys options)
  "Apply SLURPER to a stream and to those OPTIONS that are among OWN-KEYS. The rest open FILE."
  (let ((own (loop for (key value) on options by #'cddr
                   when (member key own-keys) nconc (list key value))))
    (apply #'call-with-input-file file (lambda (stream) (and stream (apply slurper stream own)))
           (remove-plist-keys own-keys options))))

(defun read-file-string (file &rest options)
  "The text of FILE."
  (slurp-file file #'slurp-stream-string '() options))

(defun read-file-lines (file &rest options)
  "The lines of FILE."
  (slurp-file file #'slurp-stream-lines '(:count) options))

(defun read-file-line (file &rest options)
  "The first line of FILE, or the one that :AT selects."
  (slurp-file file #'slurp-stream-line '(:at) options))

(defun read-file-forms (file &rest options)
  "The forms of FILE, or the first :COUNT."
  (slurp-file file #'slurp-stream-forms '(:count) options))

(defun read-file-form (file &rest options)
  "The first form of FILE, or what :AT selects."
  (slurp-file file #'slurp-stream-form '(:at) options))

(defun safe-read-file-line (file &rest options &key (package :cl) &allow-other-keys)
  "READ-FILE-LINE under WITH-SAFE-IO-SYNTAX."
  (with-safe-io-syntax (:package package)
    (apply #'read-file-line file (remove-plist-key :package options))))

(defun safe-read-file-form (file &rest options &key (package :cl) &allow-other-keys)
  "READ-FILE-FORM under WITH-SAFE-IO-SYNTAX."
  (with-safe-io-syntax (:package package)
    (apply #'read-file-form file (remove-plist-key :package options))))

(defun eval-input (source)
  "Evaluate each form of SOURCE, as for WITH-INPUT, and return the values of the last."
  (with-input (source)
    (loop with results = '()
          for form = (read source nil source)
          until (eq form source)
          do (setf results (multiple-value-list (eval form)))
          finally (return (values-list results)))))

(defun eval-thunk (thunk)
  "Call a function, evaluate a form, or evaluate the forms in a string."
  (typecase thunk
    ((or boolean keyword number character pathname) thunk)
    ((or function symbol) (funcall thunk))
    (string (eval-input thunk))
    (t (eval thunk))))
