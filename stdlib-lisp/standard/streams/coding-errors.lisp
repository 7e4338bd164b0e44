;;;; Text that an external format cannot decode or encode.

(in-package :cleat-core)

(define-condition character-coding-error (stream-error)
  ((place :initarg :place :reader coding-error-place)
   (encoding :initarg :encoding :reader coding-error-encoding)))

(define-condition ext:character-decoding-error (character-coding-error)
  ((octets :initarg :octets :reader ext:character-decoding-error-octets))
  (:documentation "A stream met octets that are no character in its external format.")
  (:report (lambda (condition stream)
             (let ((octets (ext:character-decoding-error-octets condition)))
               (format stream "~a: the byte~p~{ #x~2,'0x~} ~:[is~;are~] not valid ~a. ~
                               Name the encoding with :external-format, such as ~
                               :windows-1252, :latin-1 or :utf-16."
                       (coding-error-place condition) (length octets) octets (rest octets)
                       (symbol-name (coding-error-encoding condition)))))))

(define-condition ext:character-encoding-error (character-coding-error)
  ((code :initarg :code :reader ext:character-encoding-error-code))
  (:documentation "A stream was given a character that its external format lacks.")
  (:report (lambda (condition stream)
             (format stream "~a: its :external-format, ~a, has no character U+~4,'0x."
                     (coding-error-place condition)
                     (symbol-name (coding-error-encoding condition))
                     (ext:character-encoding-error-code condition)))))

(defun prompt-for-coding-remedy (prompt)
  (format *query-io* "~&~a: " prompt)
  (finish-output *query-io*)
  (list (eval (read *query-io*))))

(defun signal-decoding-error (stream place encoding octets)
  "Returns a character to read instead, NIL to skip the octets, or another external format."
  (restart-case (error 'ext:character-decoding-error
                       :stream stream :place place :encoding encoding :octets octets)
    (use-value (replacement)
      :report "Read another character in place of these bytes."
      :interactive (lambda () (prompt-for-coding-remedy "A character (evaluated)"))
      (character replacement))
    (ext:use-external-format (external-format)
      :report "Read these bytes and the rest in another external format."
      :interactive (lambda () (prompt-for-coding-remedy "An external format (evaluated)"))
      (check-type external-format (or keyword cons))
      external-format)
    (continue ()
      :report "Skip these bytes."
      nil)))

(defun signal-encoding-error (stream place encoding character)
  "Returns a character to write instead, or NIL to write none."
  (restart-case (error 'ext:character-encoding-error
                       :stream stream :place place :encoding encoding :code (char-code character))
    (use-value (replacement)
      :report "Write another character in its place."
      :interactive (lambda () (prompt-for-coding-remedy "A character (evaluated)"))
      (character replacement))
    (continue ()
      :report "Leave the character out."
      nil)))
