;;;; Iteration paths: FOR variable BEING THE name preposition form... (see docs/loop-paths.md).
;;;; The :LOOP-PATH definition of a name's keyword is a list (EXPANDER REQUIRED OPTIONAL). The last
;;;; two hold a list of prepositions for each parameter of EXPANDER after the first.

(in-package :cleat-core)

(defun loop-path-parameter-p (parameter)
  (and (proper-list-p parameter)
       (rest parameter)
       (every (lambda (each) (and each (symbolp each))) parameter)))

(defmacro ext:define-loop-path (names (variable &rest parameters) &body body)
  "Makes LOOP accept FOR pattern BEING {THE | EACH} name {preposition form}*, for each of NAMES.

Each of PARAMETERS is (PARAMETER PREPOSITION+), and is optional if it follows &OPTIONAL. BODY runs
when such a loop is expanded, with VARIABLE bound to the pattern and each PARAMETER to a variable
that will hold the value of its form, or to NIL. It returns a property list:

  :BINDINGS  bindings as for LET*, made once
  :CLEANUP   a form that runs however the loop is left
  :WRAPPER   a form that takes the rest of the loop as its body
  :NEXT      a form that starts each iteration, or ends the loop by returning false
  :VALUE     a form for the value that the pattern receives
  :USING     a list of (NAME FORM), each of which allows USING (name variable)"
  (let* ((names (if (listp names) names (list names)))
         (optional (member '&optional parameters))
         (required (ldiff parameters optional))
         (parameters (append required (rest optional)))
         (path (gensym "PATH")))
    (unless (and (loop-path-parameter-p (cons 'names names))
                 (every #'loop-path-parameter-p parameters))
      (syntax-error "DEFINE-LOOP-PATH ~s needs symbols as names, and parameters of the form ~
                     (PARAMETER PREPOSITION+)." names))
    (flet ((prepositions (parameter)
             (mapcar #'loop-keyword (rest parameter))))
      `(eval-when (:compile-toplevel :load-toplevel :execute)
         (let ((,path (list (lambda (,variable ,@(mapcar #'first parameters))
                              (declare (ignorable ,variable))
                              ,@body)
                            ',(mapcar #'prepositions required)
                            ',(mapcar #'prepositions (rest optional)))))
           ,@(mapcar (lambda (name) `(setf (definition ,(loop-keyword name) :loop-path) ,path))
                     names))
         ',(first names)))))

(defmacro with-loop-cleanup (cleanup &body body)
  `(unwind-protect (progn ,@body) ,cleanup))

(defun next-loop-path-phrases (parser groups)
  "Reads a path's phrases, given the GROUPS of its prepositions. Returns a list of
(GROUP VARIABLE FORM) in their order, and a list of the (NAME PATTERN) that follow USING."
  (let ((phrases '())
        (using '())
        (keywords (cons :using (mapcan #'copy-list groups))))
    (do ((keyword (accept-loop-keyword parser keywords) (accept-loop-keyword parser keywords)))
        ((null keyword) (values (nreverse phrases) (nreverse using)))
      (if (eq keyword :using)
          (dolist (pair (next-loop-compound-forms parser))
            (unless (and (proper-list-p pair) (= (length pair) 2) (loop-keyword (first pair)))
              (loop-syntax-error parser "~s is not of the form (NAME VARIABLE)" pair))
            (note-loop-variables parser (second pair))
            (push pair using))
          (let ((group (find-if (lambda (group) (member keyword group)) groups))
                (form (next-loop-form parser)))
            (when (assoc group phrases)
              (loop-syntax-error parser "it may have only one ~{~a~^ or ~} phrase" group))
            (push (list group (gensym (symbol-name keyword)) form) phrases))))))

(defun loop-path-driver (parser pattern type phrases requested expansion)
  (destructuring-bind (&key bindings cleanup wrapper (next t) value using) expansion
    (flet ((requested-step (pair)
             (let ((offer (assoc (first pair) using :test #'string=)))
               (unless offer
                 (loop-syntax-error parser "this path does not offer ~a to USING" (first pair)))
               (list (second pair) (second offer)))))
      (let ((step (cons (list pattern value) (mapcar #'requested-step requested))))
        (make-loop-driver
         :bindings (append (mapcar #'rest phrases)
                           (loop-placeholder-bindings parser pattern type)
                           (loop-placeholder-bindings parser (mapcar #'second requested) nil))
         :wrappers `(,@(when bindings `((let* ,bindings)))
                     ,@(when cleanup `((with-loop-cleanup ,cleanup)))
                     ,@(when wrapper (list wrapper)))
         :advance (list (loop-end-form `(not ,next)))
         :first-step step
         :next-step step)))))

(defun parse-loop-path (parser pattern type)
  (unless (accept-loop-keyword parser '(:the :each))
    (unexpected-loop-token parser "THE or EACH"))
  (let* ((name (next-loop-token parser "the name of a path"))
         (path (and (loop-keyword name) (definition (loop-keyword name) :loop-path))))
    (unless path
      (loop-syntax-error parser "~s is not the name of an iteration path" name))
    (destructuring-bind (expander required optional) path
      (let ((groups (append required optional)))
        (multiple-value-bind (phrases using) (next-loop-path-phrases parser groups)
          (dolist (group required)
            (unless (assoc group phrases)
              (loop-syntax-error parser "~{~a~^ or ~} must follow" group)))
          (loop-path-driver parser pattern type phrases using
                            (apply expander pattern
                                   (mapcar (lambda (group) (second (assoc group phrases)))
                                           groups))))))))

;;; SBCL's path over any sequence

(ext:define-loop-path (element elements) (variable (sequence :of :in))
  (let ((rest (gensym "REST"))
        (index (gensym "INDEX")))
    (list :bindings `((,rest (the sequence ,sequence)) (,index -1))
          :next `(progn (incf ,index)
                        (if (listp ,rest) (not (endp ,rest)) (< ,index (length ,rest))))
          :value `(if (listp ,rest) (pop ,rest) (aref ,rest ,index))
          :using `((index ,index)))))

;;; The standard paths

(defun hash-table-path (table reader other-name other-reader)
  (let ((cursor (gensym "CURSOR")))
    (list :bindings `((,cursor (hash-table-cursor ,table)))
          :next `(hash-table-next ,cursor)
          :value `(,reader ,cursor)
          :using `((,other-name (,other-reader ,cursor))))))

(ext:define-loop-path (hash-key hash-keys) (variable (table :of :in))
  (hash-table-path table 'hash-table-cursor-key :hash-value 'hash-table-cursor-value))

(ext:define-loop-path (hash-value hash-values) (variable (table :of :in))
  (hash-table-path table 'hash-table-cursor-value :hash-key 'hash-table-cursor-key))

(defun package-path (package &rest kinds)
  (let ((next (gensym "NEXT"))
        (more (gensym "MORE"))
        (symbol (gensym "SYMBOL")))
    (list :bindings `((,more nil) (,symbol nil))
          ;; A list of one package, as NIL alone would be the empty list and not a package's name.
          :wrapper `(with-package-iterator (,next (list ,(or package '*package*)) ,@kinds))
          :next `(progn (setf (values ,more ,symbol) (,next)) ,more)
          :value symbol)))

(ext:define-loop-path (symbol symbols) (variable &optional (package :of :in))
  (package-path package :internal :external :inherited))

(ext:define-loop-path (present-symbol present-symbols) (variable &optional (package :of :in))
  (package-path package :internal :external))

(ext:define-loop-path (external-symbol external-symbols) (variable &optional (package :of :in))
  (package-path package :external))
