;;;; The stack as data, for the debuggers and for libraries that print backtraces.
;;;;
;;;; A frame is a copy, made when CURRENT-FRAMES is called, so it outlives the call that it shows.

(in-package :cleat-core)

(defstruct (frame (:constructor make-frame (label known-name arguments variables place library-p
                                            text-function code-function))
                  (:copier nil)
                  (:predicate nil)
                  (:print-object (lambda (frame stream)
                                   (print-unreadable-object (frame stream :type t)
                                     (write-string (frame-text frame) stream)))))
  "One call. ARGUMENTS is a list, or :UNKNOWN. VARIABLES is an alist from symbols to values.
PLACE is NIL or a list of a file, a line and a column. LIBRARY-P is true of Cleat's own functions."
  label known-name arguments variables place library-p text-function code-function)

(defun current-frames (&key (limit 200) inside)
  "The visible frames of this thread, innermost first: about LIMIT at most, and only those inside
the library's function whose name is the string INSIDE. The second value is a function that gives
them as lines (NUMBER . TEXT) with recursion folded, where a remark has no number."
  (multiple-value-bind (frames lines) (capture-stack limit inside)
    (values (mapcar (lambda (fields) (apply #'make-frame fields)) frames) lines)))

(defun frame-name (frame)
  "A function name, a list such as (METHOD AREA (SQUARE)), a string if only its spelling is known,
or NIL for a top-level form."
  (or (frame-known-name frame) (frame-label frame)))

(defun frame-text (frame)
  "The call on one line, abbreviated and without passwords."
  (values (funcall (frame-text-function frame))))

(defun frame-code (frame)
  "The JavaScript of the frame's function, or NIL."
  (values (funcall (frame-code-function frame))))

(defun frame-home-package (frame)
  "The package in which the frame's function was probably written, or NIL."
  (let ((name (frame-known-name frame)))
    (loop for symbol in (append (mapcar #'car (frame-variables frame))
                                (if (listp name) (rest name) (list name)))
          for package = (and (symbolp symbol) (not (keywordp symbol)) (symbol-package symbol))
          when (and package (not (ext:package-locked-p package)))
            return package)))

(defun variable-alias (symbol variables)
  "The symbol that the name of SYMBOL is read as in the current package, if that has no value."
  (let ((alias (find-symbol (symbol-name symbol))))
    (and alias
         (not (or (assoc alias variables)
                  (boundp alias)
                  (variable-kind alias)
                  (ext:package-locked-p (symbol-package alias))))
         alias)))

(defun evaluate-in-frame (form frame)
  "Evaluates FORM with the frame's variables in scope, with or without their packages' prefixes.
An assignment changes only the frame's copy."
  (let* ((variables (remove-if #'variable-kind (frame-variables frame) :key #'car))
         (bindings (loop for variable in variables
                         for alias = (variable-alias (car variable) variables)
                         collect `(,(car variable) (cdr ',variable))
                         when alias collect `(,alias (cdr ',variable)))))
    (eval (if bindings
              `(symbol-macrolet ,(remove-duplicates bindings :key #'first) ,form)
              form))))

(defun frame-place-text (frame)
  (destructuring-bind (&optional file line column) (frame-place frame)
    (and file (format nil "~a:~d:~d" (displayed-file-name file) line column))))

(defun print-frame-line (frame number stream)
  (format stream "~&~3d: ~a~@[ at ~a~]~%" number (frame-text frame) (frame-place-text frame)))

(defun print-frames (&key (stream *debug-io*) (count 100))
  "Prints the innermost COUNT calls of this thread."
  (loop for frame in (current-frames :limit count)
        for number below count
        do (print-frame-line frame number stream)))
