;;;; Files and directories.

(in-package :uiop)

;;; Probing

(defun truename* (designator)
  "The truename of DESIGNATOR, or NIL if it has none."
  (and designator (not (wild-pathname-p designator)) (probe-file designator)))

(defun probe-file* (designator &key truename)
  "If the file or directory exists, its absolute pathname, or with TRUENAME its truename."
  (let ((found (truename* designator)))
    (and found (if truename found (merge-pathnames* (pathname designator))))))

(defun file-exists-p (designator)
  "The truename of DESIGNATOR if it exists and is not a directory."
  (let ((found (truename* designator)))
    (and (file-pathname-p found) found)))

(defun directory-exists-p (designator)
  "The truename of DESIGNATOR if it is a directory."
  (let ((found (truename* designator)))
    (and (directory-pathname-p found) found)))

(defun safe-file-write-date (designator)
  "The write date of a file, or NIL if it does not exist."
  (and (truename* designator) (file-write-date designator)))

(defun truenamize (designator)
  "DESIGNATOR with the links resolved in as much of it as exists."
  (when designator
    (let* ((pathname (merge-pathnames* (pathname designator)))
           (levels (pathname-directory pathname)))
      (or (truename* pathname)
          (loop for count from (length levels) downto 1
                for found = (truename* (with-other-directory (subseq levels 0 count) pathname))
                when (directory-pathname-p found)
                  return (make-pathname :directory (append (pathname-directory found)
                                                           (nthcdr count levels))
                                        :defaults pathname))
          pathname))))

(defun resolve-symlinks (designator)
  "The same as TRUENAMIZE."
  (truenamize designator))

;;; Listing

(defun directory* (pattern &rest options &key &allow-other-keys)
  "Like DIRECTORY, but symbolic links keep their own names."
  (apply #'directory pattern (append options '(:resolve-symlinks nil))))

(defun directory-files (directory &optional (pattern *wild-file*))
  "The files in DIRECTORY that match PATTERN, without its subdirectories."
  (remove-if #'directory-pathname-p
             (directory* (merge-pathnames* pattern (ensure-directory-pathname directory)))))

(defun subdirectories (directory)
  "The directories directly in DIRECTORY."
  (directory* (merge-pathnames* *wild-directory* (ensure-directory-pathname directory))))

(defun collect-sub*directories (directory collectp recursep collector)
  "If DIRECTORY satisfies COLLECTP, give it to COLLECTOR, and do the same for each subdirectory
that satisfies RECURSEP."
  (let ((directory (ensure-directory-pathname directory)))
    (when (call-function collectp directory)
      (call-function collector directory)
      (dolist (subdirectory (subdirectories directory))
        (when (call-function recursep subdirectory)
          (collect-sub*directories subdirectory collectp recursep collector))))))

;;; Changing

(defun ensure-all-directories-exist (pathnames)
  "Create the directory of each of PATHNAMES."
  (dolist (pathname pathnames)
    (when pathname
      (ensure-directories-exist pathname))))

(defun delete-file-if-exists (designator)
  "Delete a file if there is one."
  (and (truename* designator) (delete-file designator)))

(defun rename-file-overwriting-target (source target)
  "Rename SOURCE in one step, replacing any file at TARGET."
  (let ((target (merge-pathnames target)))
    ;; RENAME-FILE would give a target without a type that of its source.
    (rename-file source (make-pathname :type (or (pathname-type target) :unspecific)
                                       :defaults target))))

(defun delete-empty-directory (directory)
  "Delete DIRECTORY, which must be empty."
  (cleat-core::remove-directory directory nil))

(defun delete-directory-tree (directory &key validate (if-does-not-exist :error))
  "Delete DIRECTORY and all that it holds, without following links. As a safeguard, it must be a
pathname in the form of a directory, and satisfy the function designator VALIDATE."
  (check-type if-does-not-exist (member :error :ignore))
  (cond ((not (and (physical-pathname-p directory) (directory-pathname-p directory)))
         (parameter-error "~s needs the pathname of a directory, unlike ~s."
                          'delete-directory-tree directory))
        ((not (call-function validate directory))
         (parameter-error "~s leaves ~s alone, as no :VALIDATE function approves it."
                          'delete-directory-tree directory))
        ((or (eq if-does-not-exist :error) (directory-exists-p directory))
         (cleat-core::remove-directory directory t))))

;;; The current directory. Node lets no worker thread change that of the process, so UIOP keeps
;;; its own, in which it starts programs.

(defvar *current-directory* nil)

(defun getcwd ()
  "The current directory."
  (or *current-directory* (cleat-core::process-directory)))

(defun chdir (directory)
  "Make DIRECTORY the one that GETCWD returns and in which programs start."
  (setf *current-directory*
        (truename (merge-pathnames* (ensure-directory-pathname directory) (getcwd)))))

(defun get-pathname-defaults (&optional (defaults *default-pathname-defaults*))
  "DEFAULTS, made absolute by the current directory."
  (merge-pathnames* defaults (getcwd)))

(defun call-with-current-directory (directory function)
  "Call FUNCTION with DIRECTORY, unless it is NIL, as the current and the default directory."
  (if directory
      (let* ((*current-directory* (truename (ensure-directory-pathname directory)))
             (*default-pathname-defaults* *current-directory*))
        (funcall function))
      (funcall function)))

(defmacro with-current-directory ((&optional directory) &body body)
  "Run BODY with DIRECTORY as the current and the default directory."
  `(call-with-current-directory ,directory (lambda () ,@body)))

;;; Paths in the environment

(defun split-native-pathnames-string (string &rest constraints &key &allow-other-keys)
  "The pathnames in a list such as PATH. An empty entry gives NIL."
  (loop for path in (split-string string :separator (list (inter-directory-separator)))
        collect (and (not (emptyp path)) (apply #'parse-native-namestring path constraints))))

(defun getenv-pathname (name &rest constraints &key &allow-other-keys)
  "The pathname in an environment variable, under CONSTRAINTS as for ENSURE-PATHNAME."
  (apply #'parse-native-namestring (getenvp name) constraints))

(defun getenv-pathnames (name &rest constraints &key &allow-other-keys)
  "The pathnames in an environment variable, under CONSTRAINTS as for ENSURE-PATHNAME."
  (apply #'split-native-pathnames-string (getenvp name) constraints))

(defun getenv-absolute-directory (name)
  "The directory in an environment variable, if it is absolute."
  (absolute-pathname-p (getenv-pathname name :ensure-directory t)))

(defun getenv-absolute-directories (name)
  "The directories in an environment variable, with NIL for each that is not absolute."
  (mapcar #'absolute-pathname-p (getenv-pathnames name :ensure-directory t)))

;;; The XDG base directories. MORE is relative paths, or lists of them, to follow from there.

(defun descend (directory more)
  (loop for (step . rest) on more
        when step
          do (setf directory (if (consp step)
                                 (descend directory step)
                                 (subpathname* directory step :type (and rest :directory)))))
  directory)

(defun xdg-home (variable default more)
  (descend (or (getenv-absolute-directory variable) (subpathname (user-homedir-pathname) default))
           more))

(defun xdg-directories (variable defaults more)
  (mapcar (lambda (directory) (descend directory more))
          (or (remove nil (getenv-absolute-directories variable)) (mapcar #'pathname defaults))))

(defun xdg-cache-home (&rest more)
  "The user's directory for caches."
  (xdg-home "XDG_CACHE_HOME" ".cache/" more))

(defun xdg-config-home (&rest more)
  "The user's directory for configuration."
  (xdg-home "XDG_CONFIG_HOME" ".config/" more))

(defun xdg-data-home (&rest more)
  "The user's directory for data."
  (xdg-home "XDG_DATA_HOME" ".local/share/" more))

(defun xdg-runtime-dir (&rest more)
  "The user's directory for sockets and the like, or NIL."
  (descend (getenv-absolute-directory "XDG_RUNTIME_DIR") more))

(defun xdg-config-dirs (&rest more)
  "The system's directories for configuration."
  (xdg-directories "XDG_CONFIG_DIRS" '("/etc/xdg/") more))

(defun xdg-data-dirs (&rest more)
  "The system's directories for data."
  (xdg-directories "XDG_DATA_DIRS" '("/usr/local/share/" "/usr/share/") more))

(defun preferred-file (candidates direction)
  (if (member direction '(:output :io)) (first candidates) (some #'probe-file* candidates)))

(defun xdg-config-pathname (&optional more (direction :input))
  "The configuration file MORE: the first that exists, or for :OUTPUT the user's own."
  (preferred-file (cons (xdg-config-home more) (xdg-config-dirs more)) direction))

(defun xdg-data-pathname (&optional more (direction :input))
  "The data file MORE: the first that exists, or for :OUTPUT the user's own."
  (preferred-file (cons (xdg-data-home more) (xdg-data-dirs more)) direction))
