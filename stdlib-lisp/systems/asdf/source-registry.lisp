;;;; Where .asd files are looked for. A place is (:DIRECTORY pathname), (:TREE pathname excluded)
;;;; (:QUICKLISP pathname), or (:INSTALLED) for what QL:INSTALL has downloaded.

(in-package :asdf)

(defvar *central-registry* '()
  "Directories that are searched first for NAME.asd. Each element is evaluated.")

(defvar ql:*quicklisp-home*
  (let ((homes (mapcar (lambda (name) (subpathname (user-homedir-pathname) name))
                       '("quicklisp/" ".quicklisp/"))))
    (or (ignore-errors (some #'directory-exists-p homes)) (first homes)))
  "The folder of an existing installation of Quicklisp.")

(defvar ql:*local-project-directories* (list (subpathname ql:*quicklisp-home* "local-projects/"))
  "Trees that are searched before the systems that Quicklisp has installed.")

(defvar *default-exclusions* '(".git" ".hg" ".svn" ".bzr" ".pc" "_darcs" "_build" "CVS" "RCS"
                               "debian" "node_modules")
  "The names of the directories that a search of a tree leaves out.")

(defvar *source-registry-parameter* nil "What INITIALIZE-SOURCE-REGISTRY was last given.")

(defvar *tree-indexes* (make-hash-table :test 'equal)
  "For each tree that has been searched, its .asd files by name.")

(defun tree-place (directory &optional (excluded *default-exclusions*))
  (list :tree directory excluded))

(defun default-places ()
  (flet ((data-places (directory)
           (list (list :directory (subpathname directory "common-lisp/systems/"))
                 (tree-place (subpathname directory "common-lisp/source/")))))
    `(,(tree-place (subpathname (user-homedir-pathname) "common-lisp/"))
      ,@(data-places (xdg-data-home))
      ,@(mapcar (lambda (directory) (tree-place (uiop::location-directory directory)))
                ql:*local-project-directories*)
      (:installed)
      (:quicklisp ,(subpathname ql:*quicklisp-home* "dists/"))
      ,@(mapcan #'data-places (append (xdg-data-dirs) (list (pathname "/usr/share/")))))))

;;; Configuration

(defun path-list-directives (string)
  "A path that ends in // is a tree. The inherited places come at an empty entry, or else last."
  (loop for path in (split-string string :separator (list (inter-directory-separator)))
        collect (cond ((emptyp path) :inherit-configuration)
                      ((string-suffix-p path "//") (list :tree path))
                      (t (list :directory path)))))

(defun configuration-directives (configuration)
  (cond ((emptyp configuration) '())
        ((eql (first-char configuration) #\()
         (configuration-directives (safe-read-from-string configuration)))
        ((stringp configuration) (path-list-directives configuration))
        ((typep configuration '(cons (eql :source-registry))) (rest configuration))
        ((not (pathnamep configuration))
         (definition-error "~s is not a configuration of the source registry." configuration))
        ((directory-exists-p configuration)
         (loop for file in (directory-files configuration "*.conf")
               unless (hidden-pathname-p file)
                 append (with-safe-io-syntax () (read-file-forms file))))
        ((file-exists-p configuration)
         (configuration-directives (safe-read-file-form configuration)))))

(defun configured-places (configurations)
  "The places of the first of CONFIGURATIONS, which may inherit from the rest and the defaults."
  (when (null configurations)
    (return-from configured-places (default-places)))
  (destructuring-bind (configuration &rest inherited) configurations
    (let ((*here-directory* (and (pathnamep configuration)
                                 (pathname-directory-pathname configuration)))
          (directives (configuration-directives configuration))
          (excluded *default-exclusions*))
      (loop for directive in (if (member :ignore-inherited-configuration directives)
                                 directives
                                 (append directives '(:inherit-configuration)))
            for (kind . arguments) = (ensure-list directive)
            append (case kind
                     (:directory (and (first arguments)
                                      `((:directory ,(uiop::location-directory (first arguments))))))
                     (:tree (and (first arguments)
                                 (list (tree-place (uiop::location-directory (first arguments)) excluded))))
                     (:exclude (setf excluded arguments) '())
                     (:also-exclude (appendf excluded arguments) '())
                     (:include (configured-places
                                `((:source-registry
                                   ,@(configuration-directives (pathname (first arguments)))
                                   :ignore-inherited-configuration))))
                     (:default-registry (default-places))
                     (:inherit-configuration (configured-places inherited))
                     ((:ignore-inherited-configuration :ignore-invalid-entries) '())
                     (t (unless (member :ignore-invalid-entries directives)
                          (definition-error "~s is not a directive of the source registry."
                                            directive))))))))

(defvar *default-source-registries*
  '(environment-source-registry user-source-registry user-source-registry-directory
    system-source-registry system-source-registry-directory)
  "Functions that each give a configuration, which may inherit from those after it.")

(defun environment-source-registry ()
  (getenv "CL_SOURCE_REGISTRY"))

(macrolet ((define-files (&rest rows)
             `(progn ,@(loop for (name home file) in rows
                             collect `(defun ,name (&key direction)
                                        (declare (ignore direction))
                                        (subpathname ,home ,(strcat "common-lisp/" file)))))))
  (define-files
    (user-source-registry (xdg-config-home) "source-registry.conf")
    (user-source-registry-directory (xdg-config-home) "source-registry.conf.d/")
    (system-source-registry #p"/etc/" "source-registry.conf")
    (system-source-registry-directory #p"/etc/" "source-registry.conf.d/")
    (user-output-translations-pathname (xdg-config-home) "asdf-output-translations.conf")
    (user-output-translations-directory-pathname (xdg-config-home)
                                                 "asdf-output-translations.conf.d/")
    (system-output-translations-pathname #p"/etc/" "asdf-output-translations.conf")
    (system-output-translations-directory-pathname #p"/etc/" "asdf-output-translations.conf.d/")))

(defun source-registry-places ()
  (remove-duplicates (configured-places (cons *source-registry-parameter*
                                              (mapcar #'funcall *default-source-registries*)))
                     :test #'equal :from-end t))

(defun central-registry-places ()
  (loop for entry in *central-registry*
        for directory = (eval entry)
        when directory
          collect (list :directory (merge-pathnames* (ensure-directory-pathname directory)))))

(defun clear-source-registry ()
  "Forget which .asd files have been seen."
  (clrhash *tree-indexes*)
  (values))

(defun initialize-source-registry (&optional (configuration *source-registry-parameter*))
  "Search as CONFIGURATION says: (:SOURCE-REGISTRY directive...), a list of paths, or a file."
  (configured-places (list configuration))
  (setf *source-registry-parameter* configuration)
  (clear-source-registry))

(defun ensure-source-registry (&optional configuration)
  "Use CONFIGURATION, unless one has been given already."
  (unless *source-registry-parameter*
    (initialize-source-registry configuration))
  (values))

(register-clear-configuration-hook 'clear-source-registry)

;;; Searching

(defun tree-index (directory excluded)
  (let ((index (make-hash-table :test 'equal)))
    (dolist (file (cleat-core::files-in-tree directory ".asd" excluded) index)
      (ensure-gethash (pathname-name file) index file))))

(defun quicklisp-definition (name dists)
  "A dist notes each installed .asd file in a text file, as it may keep older releases too."
  (loop for dist in (subdirectories dists)
        for note = (file-exists-p (subpathname dist (strcat "installed/systems/" name) :type "txt"))
          thereis (or (and note (file-exists-p (subpathname ql:*quicklisp-home*
                                                            (pathname (read-file-line note)))))
                      (place-definition name (tree-place (subpathname dist "software/"))))))

(defun place-definition (name place)
  (destructuring-bind (kind &optional directory excluded) place
    (ecase kind
      (:directory (file-exists-p (make-pathname :name name :type "asd" :defaults directory)))
      (:installed (ql::installed-definition name))
      (:quicklisp (quicklisp-definition name directory))
      (:tree (file-exists-p
              (gethash name (ensure-gethash (cons (namestring directory) excluded) *tree-indexes*
                                            (list #'tree-index directory excluded))))))))

(defun search-places (name places)
  (let ((primary (primary-system-name name)))
    (and (not (emptyp primary))
         (some (lambda (place) (place-definition primary place)) places))))

(defun sysdef-central-registry-search (name)
  (search-places name (central-registry-places)))

(defun sysdef-source-registry-search (name)
  (search-places name (source-registry-places)))

(defun searched-places ()
  "Where systems are looked for, as text."
  (loop for (kind directory) in (append (central-registry-places) (source-registry-places))
        when directory
          collect (format nil "~a~:[ and below~;~]" (native-namestring directory)
                          (eq kind :directory))))
