;;;; Lesser tools for characters, streams and quoting.

(in-package :uiop)

(defparameter +character-types+ #(character))
(defconstant +max-character-type-index+ 0)
(defconstant +non-base-chars-exist-p+ nil)

(defun character-type-index (object) (declare (ignore object)) 0)
(defun strings-common-element-type (strings) (declare (ignore strings)) 'character)
(defun base-string-p (string) (typep string 'base-string))
(defun access-at-count (path) (elements-needed path))
(defun boolean-to-feature-expression (value) (if value '(:and) '(:or)))

(defun symbol-test-to-feature-expression (name package)
  (boolean-to-feature-expression (nth-value 1 (find-symbol* name package nil))))

(defmacro compatfmt (control)
  control)

;;; Streams

(defun always-default-encoding (pathname)
  (declare (ignore pathname))
  *default-encoding*)

(defvar *encoding-detection-hook* 'always-default-encoding "From a file to its encoding.")

(defun detect-encoding (pathname)
  (if (file-exists-p pathname) (funcall *encoding-detection-hook* pathname) *default-encoding*))

(defun file-or-synonym-stream-p (stream)
  (if (typep stream 'synonym-stream)
      (file-or-synonym-stream-p (symbol-value (synonym-stream-symbol stream)))
      (file-stream-p stream)))

(defun call-with-null-input (function &key &allow-other-keys)
  (with-null-input (stream) (funcall function stream)))

(defun call-with-null-output (function &key &allow-other-keys)
  (with-null-output (stream) (funcall function stream)))

(defun input-string (&optional input)
  (if (stringp input) input (with-input (input) (slurp-stream-string input))))

(defun output-string (string &optional output)
  (if output (with-output (output) (princ string output)) string))

(defun standard-eval-thunk (thunk &key (package :cl))
  (when thunk
    (with-safe-io-syntax (:package package)
      (let ((*read-eval* t))
        (eval-thunk thunk)))))

(defun read-little-endian (stream &optional (bytes 4))
  (loop for index below bytes sum (ash (read-byte stream) (* 8 index))))

(defun read-null-terminated-string (stream)
  (map 'string #'code-char (loop for code = (read-byte stream) until (zerop code) collect code)))

;;; Quoting for shells

(defun easy-sh-character-p (character)
  (or (alphanumericp character) (find character "+-_.,%@:/=")))

(defun escape-token (token &key stream quote good-chars bad-chars escaper)
  "TOKEN as it is, unless it has a bad character: then what ESCAPER writes, between QUOTEs."
  (flet ((among (characters)
           (if (functionp characters) characters (lambda (one) (find one characters)))))
    (if (if good-chars (every (among good-chars) token) (notany (among bad-chars) token))
        (output-string token stream)
        (with-output (stream)
          (apply escaper token stream (and quote (list :quote quote)))))))

(defun escape-windows-token (token &optional destination)
  "Backslashes are doubled only before a quotation mark."
  (output-string
   (if (and (plusp (length token)) (notany (lambda (one) (find one '(#\Space #\Tab #\"))) token))
       token
       (with-output-to-string (stream)
         (write-char #\" stream)
         (loop with run = 0
               for character in (append (coerce token 'list) '(nil))
               do (when (member character '(#\" nil))
                    (loop repeat (if character (1+ run) run) do (write-char #\\ stream)))
                  (setf run (if (eql character #\\) (1+ run) 0))
                  (write-char (or character #\") stream))))
   destination))

(defun escape-windows-command (command &optional destination)
  (escape-command command destination 'escape-windows-token))
