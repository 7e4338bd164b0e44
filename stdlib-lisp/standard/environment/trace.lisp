;;;; TRACE and STEP, which both put a wrapper in a function's cell.

(in-package :cleat-core)

(defvar *traces* '()
  "An alist from each traced name to a plist of its options, as functions of arguments and values.")

(defvar *trace-depth* 0)

(defvar *observing* nil
  "True while a trace or step prints or evaluates its options, when calls go unobserved.")

(defvar *stepping* nil
  "NIL, or a list of whether the stepper still stops at calls.")

;;; Wrapping

(defun wrapping-place (name)
  (if (consp name) (values (second name) :setf-wrapper) (values name :wrapper)))

(defun wrapping (name)
  "NIL, or a cons of the real function and its wrapper. FDEFINITION and its SETF use the car."
  (multiple-value-call #'definition (wrapping-place name)))

(defun (setf wrapping) (wrapping name)
  (multiple-value-bind (symbol namespace) (wrapping-place name)
    (setf (definition symbol namespace) wrapping)))

(defun wrap-function (name)
  (unless (wrapping name)
    (let ((wrapping (list (fdefinition name))))
      (setf (cdr wrapping) (lambda (&rest arguments) (observe-call name (car wrapping) arguments))
            (fdefinition name) (cdr wrapping)
            (wrapping name) wrapping))))

(defun unwrap-function (name)
  (let ((wrapping (shiftf (wrapping name) nil)))
    (when wrapping
      (setf (fdefinition name) (car wrapping)))))

(defun observe-call (name function arguments)
  (let ((trace (assoc name *traces* :test #'equal)))
    (cond (*observing* (apply function arguments))
          ((first *stepping*) (step-call name function arguments))
          (trace (trace-call name function arguments (rest trace)))
          (t (apply function arguments)))))

(defun print-observation (stream control &rest arguments)
  (let ((*observing* t)
        (*print-readably* nil)
        (*print-pretty* nil)
        (*print-circle* t))
    (format stream "~&~va~d: ~?" (* 2 (1+ (min *trace-depth* 30))) "" *trace-depth*
            control arguments)
    (force-output stream)))

(defun print-return (stream name values)
  (print-observation stream "~s returned~:[ no values~;~:*~{ ~s~}~]~%" name values))

;;; Tracing

(defun trace-call (name function arguments options)
  (let ((results '()))
    (flet ((option (key &optional default)
             (let ((option (getf options key))
                   (*observing* t))
               (if option (funcall option arguments results) default))))
      (flet ((print-extras (key)
               (dolist (value (option key))
                 (print-observation *trace-output* "  ~s~%" value))))
        (let ((wanted (option :cond-before t)))
          (when (and wanted (not (getf options :cond-after)) (option :cond t))
            (print-observation *trace-output* "~s~%" (cons name arguments))
            (print-extras :print))
          (when (option :break)
            (break "~s is about to be called with ~:s." name arguments))
          (setf results (multiple-value-list
                         (let ((*trace-depth* (1+ *trace-depth*)))
                           (if (and (not *stepping*) (option :step))
                               (call-stepping (lambda () (step-call name function arguments)))
                               (apply function arguments)))))
          (when (and wanted (option :cond-after t) (option :cond t))
            (print-return *trace-output* name results)
            (print-extras :print-after))
          (when (option :break-after)
            (break "~s has returned ~:s." name results))
          (values-list results))))))

(defun traced-names ()
  (setf *traces* (remove-if-not #'wrapping *traces* :key #'first))
  (reverse (mapcar #'first *traces*)))

(defun start-tracing (name options)
  (unless (and (fboundp name)
               (not (and (symbolp name) (or (special-operator-p name) (macro-function name)))))
    (error "~s cannot be traced, as it is not the name of a function." name))
  (wrap-function name)
  (setf *traces* (acons name options (remove name *traces* :key #'first :test #'equal)))
  name)

(defun stop-tracing (names)
  (dolist (name names t)
    (if (assoc name *traces* :test #'equal)
        (unwrap-function name)
        (warn "~s is not traced." name))
    (traced-names)))

(defun trace-option-forms (key form)
  (unless (member key '(:break :break-after :cond :cond-before :cond-after :print :print-after
                        :step))
    (error "~s is not an option of TRACE. Those are :BREAK, :BREAK-AFTER, :COND, :COND-BEFORE, ~
            :COND-AFTER, :PRINT, :PRINT-AFTER and :STEP." key))
  `(,key (lambda (sys::args sys::values)
           (declare (ignorable sys::args sys::values))
           (let ((values sys::values))
             (declare (ignorable values))
             ,(if (member key '(:print :print-after))
                  `(list ,@(if (listp form) form (list form)))
                  form)))))

(defmacro trace (&rest specifications)
  "Prints each call of the named functions, and its values. With no names, lists those traced.
A specification is NAME or (NAME {OPTION FORM}*), where FORM can use SYS::ARGS and VALUES.
:COND, :COND-BEFORE and :COND-AFTER say when to print, :BREAK and :BREAK-AFTER when to enter the
debugger, and :STEP when to step. :PRINT and :PRINT-AFTER take a list of forms to print as well."
  (flet ((start (specification)
           (destructuring-bind (name &rest options)
               (if (typep specification '(or atom (cons (eql setf))))
                   (list specification)
                   specification)
             (when (oddp (length options))
               (error "The options in ~s do not come in pairs." specification))
             `(start-tracing ',name (list ,@(loop for (key form) on options by #'cddr
                                                  append (trace-option-forms key form)))))))
    (if specifications
        `(list ,@(mapcar #'start specifications))
        '(traced-names))))

(defmacro untrace (&rest names)
  "Stops tracing the named functions, or all."
  `(stop-tracing ,(if names `',names '(traced-names))))

;;; Stepping

(defun ask-step (call)
  (loop (print-observation *query-io* "~s  [Enter: into, o: over, c: continue] " call)
        (let ((answer (string-trim " " (read-line *query-io* nil "c"))))
          (cond ((string= answer "") (return :into))
                ((string-equal answer "o") (return :over))
                ((string-equal answer "c") (return :continue))))))

(defun step-call (name function arguments)
  (let ((choice (ask-step (cons name arguments))))
    (when (eq choice :continue)
      (setf (first *stepping*) nil))
    (let ((results (let ((*trace-depth* (1+ *trace-depth*))
                         (*stepping* (if (eq choice :into) *stepping* (list nil))))
                     (multiple-value-list (apply function arguments)))))
      (when (first *stepping*)
        (print-return *query-io* name results))
      (values-list results))))

(defun call-stepping (thunk)
  (let ((names (loop for symbol being the present-symbols of *package*
                     when (and (eq (symbol-package symbol) *package*)
                               (fboundp symbol)
                               (not (macro-function symbol))
                               (not (wrapping symbol)))
                       collect symbol))
        (*stepping* (list t)))
    (unwind-protect (progn (mapc #'wrap-function names)
                           (funcall thunk))
      (mapc #'unwrap-function names))))

(defmacro step (form)
  "Evaluates FORM, and stops at each call of a function that is traced or of the current package."
  `(call-stepping (lambda () ,form)))
