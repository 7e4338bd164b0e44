;;;; Package-inferred systems: the system "top/a/b" is the file a/b.lisp of the system "top", and
;;;; depends on the systems of the packages that its DEFPACKAGE names.

(in-package :asdf)

(defvar *package-systems* (make-hash-table :test 'equal)
  "The system of each package that is not named after it. NIL is for those that need none.")

(defun register-system-packages (system packages)
  "Say that SYSTEM supplies PACKAGES, for the sake of package-inferred systems."
  (dolist (package (ensure-list packages))
    (setf (gethash (string package) *package-systems*) (and system (coerce-name system)))))

(register-system-packages nil '(:cl :common-lisp :cl-user :common-lisp-user :keyword :ext :mop
                                :gray :js :asdf-user :mp :clos :si :sb-ext :sb-gray :sb-mop :sb-thread))
(register-system-packages :clsql '(:clsql-sys :clsql-user))
(register-system-packages :closer-mop '(:c2mop :c2cl :closer-common-lisp))

(defun package-system-name (package)
  (values (gethash (string package) *package-systems* (string-downcase package))))

(defun package-definition-p (form)
  (and (typep form '(cons symbol))
       (member (first form) '("DEFPACKAGE" "DEFINE-PACKAGE") :test #'string=)))

(defun file-package-definition (file external-format)
  (let ((scratch (make-package (gensym "SCRATCH") :use '(:common-lisp))))
    (unwind-protect
         (with-input-file (stream file :external-format external-format)
           (let ((*package* scratch))
             (loop for form = (read stream nil stream)
                   when (eq form stream)
                     do (definition-error "~a is in a package-inferred system, and so must begin ~
                                           with a DEFPACKAGE." file)
                   when (package-definition-p form)
                     return form)))
      (delete-package scratch))))

(defun package-dependencies (definition)
  (let ((packages (loop for (kind . arguments) in (cddr definition)
                        append (case kind
                                 ((:use :mix :reexport :use-reexport :mix-reexport) arguments)
                                 ((:import-from :shadowing-import-from) (list (first arguments)))
                                 (:local-nicknames (mapcar #'second arguments))))))
    (remove-duplicates (remove nil (mapcar #'package-system-name packages))
                       :test #'string= :from-end t)))

(defun inferred-system-p (system)
  (component-property system 'inferred))

(defun infer-system (name)
  "Define the system NAME from its file, if it is such a system."
  (let ((top (registered-system (primary-system-name name)))
        (previous (registered-system name)))
    (when (and (typep top 'package-inferred-system)
               (find #\/ name)
               (or (null previous) (inferred-system-p previous)))
      (let* ((path (subseq name (1+ (position #\/ name))))
             (class (component-class :file top))
             (type (file-type (make-instance class :name path)))
             (file (subpathname (component-pathname top) path :type type)))
        (if (file-exists-p file)
            (define-system name
              `(:class package-inferred-system
                :properties ((inferred . t))
                :pathname ,(component-pathname top)
                :encoding ,(component-encoding top)
                :around-compile ,(around-compile-hook top)
                :depends-on ,(package-dependencies
                              (file-package-definition file (component-external-format top)))
                :components ((,class "file-type" :pathname ,file)))
              (system-source-file top))
            (progn (remhash name *registered-systems*) nil))))))
