;;;; Acting on a script's arguments by a table of rules.

(in-package :cleat-core)

(defvar ext:*lisp-init-file-list* '()
  "EXT:PROCESS-COMMAND-ARGS loads the first of these files that exists.")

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
                    (named (assoc option rules :test #'string=))
                    (rule (or named
                              (assoc "*DEFAULT*" rules :test #'string=)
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

(defun ext:process-command-args (&key (args ext:*args*) rules)
  "Evaluates a form for each option in ARGS, once all have been parsed.
A rule is (OPTION COUNT TEMPLATE [:STOP | :NOLOADRC | :LOADRC]...). In TEMPLATE, 0 stands for the
option, and 1 to COUNT for its arguments. With :STOP parsing ends, and 1 stands for the list of
all that remains. The rule \"*DEFAULT*\" takes any other argument."
  (multiple-value-bind (forms load-init) (parse-command-arguments args rules)
    (let ((file (and load-init (find-if #'probe-file ext:*lisp-init-file-list*))))
      (when file
        (load file)))
    (mapc #'eval forms)
    nil))
