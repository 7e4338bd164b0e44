;;;; DEFPACKAGE. The macro checks its options, and DEFINE-PACKAGE carries them out.

(in-package :cleat-core)

(defun defpackage-error (control &rest arguments)
  (apply #'error-of-type 'program-error '() control arguments))

(defun defpackage-name (designator)
  (unless (or (stringp designator) (symbolp designator) (characterp designator))
    (defpackage-error "DEFPACKAGE needs a string, a symbol or a character in place of ~s."
                      designator))
  (string designator))

(defun defpackage-package-name (designator)
  (if (packagep designator)
      (package-name designator)
      (defpackage-name designator)))

(defun parse-defpackage-option (option)
  "OPTION with a string for each name in it."
  (unless (and (consp option) (null (cdr (last option))))
    (defpackage-error "~s is not a DEFPACKAGE option, which is a list like (:USE :CL)." option))
  (destructuring-bind (kind &rest arguments) option
    (flet ((check (well-formed-p)
             (unless well-formed-p
               (defpackage-error "The DEFPACKAGE option ~s is malformed." option))
             arguments)
           (single-p (predicate)
             (and arguments (null (rest arguments)) (funcall predicate (first arguments)))))
      (cons kind
            (case kind
              ((:nicknames :shadow :intern :export) (mapcar #'defpackage-name arguments))
              (:use (mapcar #'defpackage-package-name arguments))
              ((:import-from :shadowing-import-from)
               (check arguments)
               (cons (defpackage-package-name (first arguments))
                     (mapcar #'defpackage-name (rest arguments))))
              (:local-nicknames
               (mapcar (lambda (pair)
                         (check (and (consp pair) (consp (cdr pair)) (null (cddr pair))))
                         (list (defpackage-name (first pair))
                               (defpackage-package-name (second pair))))
                       arguments))
              (:documentation (check (single-p #'stringp)))
              (:size (check (single-p (lambda (size) (and (integerp size) (>= size 0))))))
              (:lock (check (single-p #'symbolp)))
              (t (defpackage-error "DEFPACKAGE has no option ~s." kind)))))))

(defun defpackage-options (kind options)
  "The arguments of each option of that KIND."
  (mapcan (lambda (option) (and (eq (first option) kind) (list (rest option))))
          options))

(defun defpackage-arguments (kind options)
  "The arguments of all the options of that KIND, as one list."
  (mapcan #'copy-list (defpackage-options kind options)))

(defun check-defpackage-disjoint (kinds options)
  "Checks that no symbol is named in two of these KINDS of option."
  (let ((owners (make-hash-table :test 'equal)))
    (dolist (kind kinds)
      (dolist (arguments (defpackage-options kind options))
        (dolist (name (if (member kind '(:import-from :shadowing-import-from))
                          (rest arguments)
                          arguments))
          (unless (eq (gethash name owners kind) kind)
            (defpackage-error "DEFPACKAGE names ~s in both ~s and ~s."
                              name (gethash name owners) kind))
          (setf (gethash name owners) kind))))))

(defmacro defpackage (name &rest options)
  "Defines the package NAME, or adds to it. Beyond the standard options there are
(:LOCAL-NICKNAMES (nickname package)*) and (:LOCK boolean)."
  (let ((options (mapcar #'parse-defpackage-option options)))
    (dolist (kind '(:documentation :size :lock))
      (when (rest (defpackage-options kind options))
        (defpackage-error "DEFPACKAGE takes the option ~s only once." kind)))
    (check-defpackage-disjoint '(:shadow :shadowing-import-from :import-from :intern) options)
    (check-defpackage-disjoint '(:intern :export) options)
    `(eval-when (:compile-toplevel :load-toplevel :execute)
       (define-package ,(defpackage-name name) ',options))))

(defun defpackage-imports (kind options)
  "The symbols that the importing options of that KIND name."
  (mapcan (lambda (arguments)
            (let ((source (find-live-package (first arguments))))
              (mapcar (lambda (name)
                        (unless (nth-value 1 (find-symbol name source))
                          (cerror-of-type "Intern it." 'package-error (list :package source)
                                          "The package ~a has no symbol named ~s to import."
                                          (package-name source) name))
                        (intern name source))
                      (rest arguments))))
          (defpackage-options kind options)))

(defun replace-local-nicknames (package pairs)
  (dolist (entry (ext:package-local-nicknames package))
    (ext:remove-package-local-nickname (car entry) package))
  (dolist (pair pairs)
    (ext:add-package-local-nickname (first pair) (second pair) package)))

(defun define-package (name options)
  "Nicknames are replaced. Symbols and used packages that an earlier definition gave are kept."
  ;; Other packages are looked up first, so that a missing one leaves nothing half made.
  (let* ((used (mapcar #'find-live-package (defpackage-arguments :use options)))
         (shadowing-imports (defpackage-imports :shadowing-import-from options))
         (imports (defpackage-imports :import-from options))
         (nicknames (defpackage-arguments :nicknames options))
         (existing (find-loaded-package name))
         (package (if (and existing (string= (package-name existing) name))
                      (rename-package existing name nicknames)
                      (make-package name :nicknames nicknames))))
    (shadow (defpackage-arguments :shadow options) package)
    (shadowing-import shadowing-imports package)
    (use-package used package)
    (import imports package)
    (dolist (symbol-name (defpackage-arguments :intern options))
      (intern symbol-name package))
    (dolist (symbol-name (defpackage-arguments :export options))
      (export (list (intern symbol-name package)) package))
    (let ((*ignore-package-locks* t))
      (replace-local-nicknames package (defpackage-arguments :local-nicknames options)))
    (dolist (documentation (defpackage-arguments :documentation options))
      (setf (package-documentation package) documentation))
    (dolist (lock (defpackage-arguments :lock options))
      (if lock (ext:lock-package package) (ext:unlock-package package)))
    package))
