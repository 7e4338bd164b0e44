;;;; Acting on a script's arguments by a table of rules.

(in-package :cleat-core)

(defvar ext:*lisp-init-file-list* '()
  "EXT:PROCESS-COMMAND-ARGS loads the first of these files that exists.")

(defvar ext:*unprocessed-ecl-command-args* ext:*args*
  "The arguments that follow \"--\". EXT:PROCESS-COMMAND-ARGS sets it, under its default rules.")

(defun set-encoding-by-name (name &rest streams)
  (dolist (stream streams)
    (setf (stream-external-format stream) (intern (string-upcase name) :keyword))))

(defvar *default-command-rules*
  '((("-?" "--help") 0 (progn (print-command-options) (ext:quit)) :noloadrc)
    (("-v" "--version") 0
     (progn (format t "~a ~a~%" (lisp-implementation-type) (lisp-implementation-version))
            (ext:quit))
     :noloadrc)
    (("-norc" "--norc") 0 nil :noloadrc)
    (("-rc" "--rc") 0 nil :loadrc)
    (("-debug" "--debug" "-nodebug" "--nodebug") 0 nil)
    (("-q" "--quiet") 0 (setf *load-verbose* nil *compile-verbose* nil))
    (("-eval" "--eval") 1 (eval (read-from-string 1)))
    (("-load" "--load") 1 (load (ext:parse-native-namestring 1)))
    (("-shell" "--shell") 1 (progn (load (ext:parse-native-namestring 1)) (ext:quit)) :noloadrc)
    (("-compile" "--compile") 1 (compile-file-and-quit 1) :noloadrc)
    ("--heap-size" 1 (ext:set-limit 'ext:heap-size (parse-integer 1)))
    ("--c-stack" 1 (ext:set-limit 'ext:c-stack (parse-integer 1)))
    ("--lisp-stack" 1 (ext:set-limit 'ext:lisp-stack (parse-integer 1)))
    ("--frame-stack" 1 (ext:set-limit 'ext:frame-stack (parse-integer 1)))
    ("--encoding" 1 (set-encoding-by-name 1 *standard-input* *standard-output* *error-output*))
    ("--input-encoding" 1 (set-encoding-by-name 1 *standard-input*))
    ("--output-encoding" 1 (set-encoding-by-name 1 *standard-output*))
    ("--error-encoding" 1 (set-encoding-by-name 1 *error-output*))
    ("--" 1 (setf ext:*unprocessed-ecl-command-args* 1) :stop))
  "Those of ECL's options that have a meaning here.")

(defun command-rule-options (rule)
  (if (listp (first rule)) (first rule) (list (first rule))))

(defun print-command-options ()
  (format t "Options:~%")
  (dolist (rule *default-command-rules*)
    (format t "  ~{~a~^, ~}~[~; ARGUMENT~]~%" (command-rule-options rule) (second rule))))

(defun compile-file-and-quit (name)
  (ext:quit (if (nth-value 2 (compile-file (ext:parse-native-namestring name))) 1 0)))

(defun find-command-rule (option rules)
  (find-if (lambda (rule) (member option (command-rule-options rule) :test #'string=)) rules))

(defun fill-command-template (template arguments)
  "TEMPLATE, with each number that indexes the list ARGUMENTS replaced by that argument."
  (sublis (loop for argument in arguments
                for index from 0
                collect (cons index argument))
          template))

(defun parse-command-arguments (arguments rules)
  "Returns the forms that ARGUMENTS call for, and whether to load an initialisation file."
  (let ((forms '())
        (load-init t))
    (loop while arguments
          do (let* ((option (first arguments))
                    (named (find-command-rule option rules))
                    (rule (or named
                              (find-command-rule "*DEFAULT*" rules)
                              (error "Unknown command line option ~a." option))))
               (destructuring-bind (count template &rest flags) (rest rule)
                 (let ((remaining (if named (rest arguments) arguments))
                       (stop (member :stop flags)))
                   (cond ((member :noloadrc flags) (setf load-init nil))
                         ((member :loadrc flags) (setf load-init t)))
                   (when (and (not stop) (< (length remaining) count))
                     (error "The command line option ~a needs ~d argument~:p." option count))
                   (push (fill-command-template
                          template
                          (cons option (if stop `(',remaining) (subseq remaining 0 count))))
                         forms)
                   (setf arguments (cond (stop '())
                                         (named (nthcdr count remaining))
                                         (t (nthcdr (max count 1) remaining))))))))
    (values (nreverse forms) load-init)))

(defun ext:process-command-args (&key (args ext:*args*) (rules *default-command-rules*))
  "Evaluates a form for each option in ARGS, once all have been parsed.
A rule is (OPTION COUNT TEMPLATE [:STOP | :NOLOADRC | :LOADRC]...). In TEMPLATE, 0 stands for the
option, and 1 to COUNT for its arguments. With :STOP parsing ends, and 1 stands for the list of
all that remains. The rule \"*DEFAULT*\" takes any other argument. OPTION may be a list of
spellings. The default RULES take ECL's options, such as --eval, --load, --norc and --."
  (multiple-value-bind (forms load-init) (parse-command-arguments args rules)
    (let ((file (and load-init (find-if #'probe-file ext:*lisp-init-file-list*))))
      (when file
        (load file)))
    (mapc #'eval forms)
    nil))
