;;;; Errors that point at the faulty directive.

(in-package :cleat-core)

(defun directive-excerpt (directive)
  "The line of the control string that holds DIRECTIVE, and the blanks that lead up to it."
  (let* ((control (directive-control directive))
         (start (directive-start directive))
         (line-start (1+ (or (position #\Newline control :end start :from-end t) -1))))
    (list (subseq control line-start (position #\Newline control :start start))
          (substitute-if-not #\Space (lambda (character) (char= character #\Tab))
                             (subseq control line-start start)))))

(defun directive-error-of-type (directive type initargs message arguments)
  (error-of-type type initargs "Error in FORMAT: ~?~%  ~{~a~%  ~a~}^"
                 message arguments (directive-excerpt directive)))

(defun directive-error (directive message &rest arguments)
  "Signals an error whose report points at DIRECTIVE."
  (directive-error-of-type directive 'simple-error '() message arguments))

(defun directive-type-error (directive role datum type)
  (directive-error-of-type directive 'type-error (list :datum datum :expected-type type)
                           "the ~a ~s is not of type ~s." (list role datum type)))

(defun missing-argument-error (arguments directive)
  (if (arguments-remaining arguments)
      (directive-type-error directive "list's tail" (arguments-remaining arguments) 'list)
      (directive-error directive "there are no more arguments.")))
