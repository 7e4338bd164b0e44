;;;; Running other programs, over EXT:RUN-PROGRAM.

(in-package :uiop)

(define-condition subprocess-error (error)
  ((code :initarg :code :initform nil :reader subprocess-error-code)
   (command :initarg :command :initform nil :reader subprocess-error-command)
   (process :initarg :process :initform nil :reader subprocess-error-process))
  (:report (lambda (condition stream)
             (format stream "The command ~s exited with code ~a."
                     (subprocess-error-command condition) (subprocess-error-code condition)))))

;;; Quoting for the shell

(defun escape-sh-token (token &optional destination)
  "Write TOKEN to DESTINATION, as for WITH-OUTPUT, so that a POSIX shell reads it as one word."
  (with-output (destination)
    (if (and (not (emptyp token))
             (every (lambda (character)
                      (or (alphanumericp character) (find character "+-_.,%@:/=")))
                    token))
        (write-string token destination)
        (format destination "\"~{~:[~;\\~]~c~}\""
                (loop for character across token
                      collect (find character "\"$`\\") collect character)))))

(defun escape-command (command &optional destination (escaper 'escape-sh-token))
  "Write a list of words as a command line, each through ESCAPER. A string is written as it is."
  (with-output (destination)
    (if (stringp command)
        (write-string command destination)
        (loop for (word . more) on command
              do (funcall escaper word destination)
                 (when more (write-char #\Space destination))))))

(defun escape-sh-command (command &optional destination)
  "Write a list of words as a command line for a POSIX shell."
  (escape-command command destination))

(defun escape-shell-token (token &optional destination)
  "The same as ESCAPE-SH-TOKEN."
  (escape-sh-token token destination))

(defun escape-shell-command (command &optional destination)
  "The same as ESCAPE-SH-COMMAND."
  (escape-command command destination))

;;; What becomes of a program's input and output

(defgeneric slurp-input-stream (processor input &key &allow-other-keys)
  (:documentation "Read INPUT as PROCESSOR says: :STRING, :LINES, :LINE, :FORMS or :FORM, a list of
one of these and its options, a function of the stream, or a stream or pathname to copy it to.")
  (:method (processor input &key stripped count (at 0) linewise prefix)
    (etypecase processor
      (null nil)
      ((member :string string) (slurp-stream-string input :stripped stripped))
      ((eql :lines) (slurp-stream-lines input :count count))
      ((eql :line) (slurp-stream-line input :at at))
      ((eql :forms) (slurp-stream-forms input :count count))
      ((eql :form) (slurp-stream-form input :at at))
      ((or (eql t) stream pathname)
       (with-output (processor)
         (copy-stream-to-stream input processor :linewise linewise :prefix prefix)))
      ((cons (or keyword stream (member t string)))
       (apply #'slurp-input-stream (first processor) input (rest processor)))
      (cons (apply (first processor) input (rest processor)))
      ((or function symbol) (funcall processor input)))))

(defgeneric vomit-output-stream (processor output &key &allow-other-keys)
  (:documentation "Write to OUTPUT as PROCESSOR says: a string, a function of the stream, a stream
or pathname to copy, or a list of one of these and its options.")
  (:method (processor output &key fresh-line terpri linewise prefix)
    (etypecase processor
      (null nil)
      (string (write-string processor output)
              (when fresh-line (fresh-line output))
              (when terpri (terpri output)))
      ((or (eql t) stream pathname)
       (with-input (input (if (eq processor t) *standard-input* processor))
         (copy-stream-to-stream input output :linewise linewise :prefix prefix)))
      ((cons (or string stream pathname))
       (apply #'vomit-output-stream (first processor) output (rest processor)))
      (cons (apply (first processor) output (rest processor)))
      ((or function symbol) (funcall processor output)))))

(defun redirection (designator)
  "What EXT:RUN-PROGRAM takes for DESIGNATOR. :STREAM is for all that a processor must handle."
  (typecase designator
    ((eql :interactive) t)
    (string (ext:parse-native-namestring designator))
    ((or null pathname stream (eql :output)) designator)
    (t :stream)))

;;; Processes

(defstruct (process-info (:constructor make-process-info (process)) (:copier nil))
  process)

(defun launch-program (command &key input output error-output force-shell directory wait
                                 (if-input-does-not-exist :error) (if-output-exists :supersede)
                                 (if-error-output-exists :supersede) external-format
                                 (environment :default)
                       &allow-other-keys)
  "Start COMMAND, a list of words or a string for the shell, and return a process. INPUT, OUTPUT
and ERROR-OUTPUT are each NIL, :INTERACTIVE, :STREAM, a file or a stream."
  (let ((words (cond ((and (listp command) (not force-shell)) command)
                     ((os-windows-p) (list "cmd" "/c" (escape-command command)))
                     (t (list "/bin/sh" "-c" (escape-command command))))))
    (make-process-info
     (nth-value 2 (ext:run-program (first words) (rest words)
                                   :input (redirection input) :output (redirection output)
                                   :error (redirection error-output) :wait wait
                                   :directory (or directory *current-directory*)
                                   :environ environment
                                   :external-format (or external-format :default)
                                   :if-input-does-not-exist if-input-does-not-exist
                                   :if-output-exists if-output-exists
                                   :if-error-exists if-error-output-exists)))))

(defun process-info-pid (info)
  "The identifier of a process."
  (ext:external-process-pid (process-info-process info)))

(defun process-info-input (info)
  "The stream to a process that was launched with :INPUT :STREAM."
  (ext:external-process-input (process-info-process info)))

(defun process-info-output (info)
  "The stream from a process that was launched with :OUTPUT :STREAM."
  (ext:external-process-output (process-info-process info)))

(defun process-info-error-output (info)
  "The stream from a process that was launched with :ERROR-OUTPUT :STREAM."
  (ext:external-process-error-stream (process-info-process info)))

(defun process-alive-p (info)
  "Whether a process is still running."
  (eq (ext:external-process-status (process-info-process info)) :running))

(defun wait-process (info)
  "Wait for a process, and return its exit code, or 128 plus a signal and then that signal."
  (multiple-value-bind (status code) (ext:external-process-wait (process-info-process info) t)
    (if (eq status :signaled) (values (+ 128 code) code) code)))

(defun terminate-process (info &key urgent)
  "Ask a process to end, or with URGENT kill it."
  (ext:terminate-process (process-info-process info) urgent))

(defun close-streams (info)
  "Close the streams to and from a process."
  (dolist (stream (list (process-info-input info) (process-info-output info)
                        (process-info-error-output info)))
    (when stream
      (close stream))))

(defun run-program (command &rest options &key input output error-output ignore-error-status
                    &allow-other-keys)
  "Run COMMAND, a list of words or a string for the shell, to its end. Return what became of its
OUTPUT and its ERROR-OUTPUT, and its exit code, which must be 0 unless IGNORE-ERROR-STATUS. Beyond
what LAUNCH-PROGRAM takes, they may be as for SLURP-INPUT-STREAM, and INPUT as for
VOMIT-OUTPUT-STREAM."
  (let* ((output (if (eq output t) *standard-output* output))
         (error-output (if (eq error-output t) *error-output* error-output))
         (input (if (eq (redirection input) :stream)
                    (make-string-input-stream
                     (with-output-to-string (text) (vomit-output-stream input text)))
                    input))
         (info (apply #'launch-program command :wait t :input input :output output
                                               :error-output error-output options))
         (code (wait-process info)))
    (flet ((result (processor stream)
             (and (eq (redirection processor) :stream) (slurp-input-stream processor stream))))
      (multiple-value-prog1
          (unwind-protect (values (result output (process-info-output info))
                                  (result error-output (process-info-error-output info))
                                  code)
            (close-streams info))
        (unless (or ignore-error-status (eql code 0))
          (cerror "Ignore the exit code." 'subprocess-error
                  :command command :code code :process info))))))
