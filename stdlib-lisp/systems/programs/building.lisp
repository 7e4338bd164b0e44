;;;; Compiling a script into a standalone program. forms.lisp says which of its forms run meanwhile.

(in-package :cleat-core)

(defvar *script-functions* '() "The names of the functions that the script has defined.")

(defvar *postponed-variables* '()
  "The (name form) of each variable that has no value until the build asks for one. The form is
missing once code that the build did not run may have changed the value.")

(defvar *late-systems* '() "The names of the systems that the script's functions load.")

(defun own-work-p (form)
  "Whether FORM may be the program's own work, which a build must not do."
  (some (lambda (symbol)
          (or (member symbol *script-functions*) (arguments-name-p symbol) (effect-name-p symbol)))
        (symbols-in form)))

(defun postpone (form)
  "Note that FORM is compiled but not run."
  (let ((symbols (symbols-in form)))
    (dolist (entry *postponed-variables*)
      (when (or (member (first entry) symbols) (intersection symbols *script-functions*))
        (setf (rest entry) '())))))

(defun supply-postponed-variable (condition)
  (let* ((name (cell-error-name condition))
         (entry (assoc name *postponed-variables*)))
    (cond ((rest entry) (use-value (set name (eval (second entry))) condition))
          (entry (throw 'unbuildable name)))))

(defun expand-for-build (expander form environment)
  "The *MACROEXPAND-HOOK* of a build, as the compiler would leave an expander's error for later."
  (handler-bind ((unbound-variable #'supply-postponed-variable)
                 (undefined-function (lambda (condition)
                                       (throw 'unbuildable (cell-error-name condition)))))
    (funcall expander form environment)))

(defun run-loading-calls (form whole-p)
  "Run FORM, or else only its loading calls of constants. Return FORM with what they did in place."
  (let* ((sites '())
         (recording (replace-loading-calls
                     (lambda (call)
                       (let* ((site (list nil))
                              (recorded `(call-recording ',site (lambda () ,call)
                                                         ,(and (member 'load (symbols-in call)) t))))
                         (push site sites)
                         (when (and (not whole-p) (every #'constantp (rest call)))
                           (eval recorded))
                         recorded))
                     form)))
    (when whole-p
      (eval recording))
    (setf sites (nreverse sites))
    (replace-loading-calls (lambda (call)
                             (destructuring-bind (ran-p &rest replay) (pop sites)
                               (if ran-p `(progn ,@replay t) call)))
                           form)))

(defun note-late-systems (definition)
  "Remember the systems that DEFINITION names in a loading call, which the build does not run."
  (holds-call-p (lambda (call)
                  (when (and (library-name-p (first call) "LOAD-SYSTEM" "QUICKLOAD")
                             (typep (second call) '(or keyword string (cons (eql quote)))))
                    (let ((named (eval (second call))))
                      (dolist (name (if (listp named) named (list named)))
                        (pushnew (call-asdf "COERCE-NAME" name) *late-systems* :test #'string=))))
                  nil)
                (cddr definition)))

(defun warn-of-late-systems ()
  (dolist (name (set-difference *late-systems* *recorded-systems* :test #'string=))
    (unless (call-asdf "FIND-BUILT-IN-SYSTEM" name)
      (warn "The program does not hold the system ~s, as only a function loads it. To hold it, ~
             load it at top level too."
            name))))

(defun compile-script-form (form emit run-p)
  "Compile the top-level FORM by EMIT. With RUN-P it runs now as well, whatever it is."
  (let ((operator (and (consp form) (first form))))
    (flet ((compile-each (forms run-p)
             (dolist (each forms)
               (compile-script-form each emit run-p)))
           (may-run-p ()
             (or run-p (not (own-work-p form)))))
      (cond ((member operator *function-definers*)
             (push (if (consp (second form)) (second (second form)) (second form))
                   *script-functions*)
             (note-late-systems form)
             (funcall emit form t))
            ((or (not (code-list-p form)) (not (symbolp operator))) (funcall emit form run-p))
            ((eq operator 'progn) (compile-each (rest form) run-p))
            ((eq operator 'eval-when)
             (when (intersection (second form) '(:execute eval))
               (compile-each (cddr form)
                             (or run-p (intersection (second form) '(:compile-toplevel compile))))))
            ((and (not (system-search-p form)) (or (member operator *definers*) (set-up-call-p form)))
             (funcall emit form t))
            ((and (macro-function operator)
                  (not (eq (symbol-package operator) (find-package :common-lisp))))
             (compile-script-form (macroexpand-1 form) emit run-p))
            ((holds-call-p #'loading-call-p form)
             (funcall emit (run-loading-calls form (may-run-p)) nil))
            ((or run-p (and (holds-call-p #'set-up-call-p form) (may-run-p)))
             (funcall emit form t))
            ((and (member operator '(defvar defparameter)) (cddr form))
             (funcall emit form nil)
             (push (list (second form) (third form)) *postponed-variables*))
            (t (postpone form)
               (funcall emit form nil))))))

(defun compile-script (name external-format run-p)
  "Make the part NAME from the file that is being loaded."
  (add-source-part name *load-truename* external-format
                   (lambda (form emit) (compile-script-form form emit run-p))))

(defun build-program (output script)
  "Write the executable file OUTPUT, which runs the file SCRIPT."
  (when (equal (probe-file output) (truename script))
    (error "The program would replace its own source, ~a." (ext:native-namestring script)))
  (let ((*script-directory* (make-pathname :name nil :type nil :defaults (truename script)))
        (*recorded-systems* '())
        (*late-systems* '())
        (*macroexpand-hook* #'expand-for-build)
        (ext:*args* '())
        (*load-interceptor* (lambda (load compiled-p external-format)
                              (declare (ignore load))
                              (if compiled-p
                                  (add-compiled-part "main" *load-truename*)
                                  (let ((*load-interceptor* nil))
                                    (compile-script "main" external-format nil))))))
    (let ((needed (catch 'unbuildable
                    (handler-bind ((unbound-variable #'supply-postponed-variable))
                      (with-compilation-unit ()
                        (load script)))
                    nil)))
      (when needed
        (error "Compiling ~a needs ~s, but a build does not run the forms that set it up. ~
                Put them in (EVAL-WHEN (:COMPILE-TOPLEVEL :LOAD-TOPLEVEL :EXECUTE) ...)."
               (ext:native-namestring script) needed)))
    (warn-of-late-systems)
    (write-program (merge-pathnames output (make-pathname :type :unspecific)))))

(defun build-for-command (output)
  "What --build does."
  (build-program (ext:parse-native-namestring output)
                 (ext:parse-native-namestring (first ext:*args*))))
