;;;; Pathnames as data. Nothing here looks at a file.

(in-package :uiop)

(defvar *nil-pathname* (make-pathname :defaults "") "A pathname without components.")
(defvar *wild* :wild "The component that matches anything.")
(defvar *wild-file* (pathname "*.*") "Matches any file.")
(defvar *wild-file-for-directory* *wild-file* "Makes DIRECTORY list every file.")
(defvar *wild-directory* (pathname "*/") "Matches any subdirectory.")
(defvar *wild-inferiors* (pathname "**/") "Matches subdirectories at any depth.")
(defvar *wild-path* (pathname "**/*.*") "Matches any file at any depth.")

(defun nil-pathname (&optional defaults)
  "A pathname without components."
  (declare (ignore defaults))
  *nil-pathname*)

(defmacro with-pathname-defaults ((&optional defaults) &body body)
  "Run BODY with *DEFAULT-PATHNAME-DEFAULTS* as DEFAULTS, or empty."
  `(let ((*default-pathname-defaults* (or ,defaults *nil-pathname*)))
     ,@body))

(defun make-pathname* (&rest components &key &allow-other-keys)
  "The same as MAKE-PATHNAME."
  (apply #'make-pathname components))

;;; Kinds of pathname

(defun logical-pathname-p (object)
  "Whether OBJECT is a logical pathname."
  (typep object 'logical-pathname))

(defun physical-pathname-p (object)
  "Whether OBJECT is a pathname that is not logical."
  (and (pathnamep object) (not (logical-pathname-p object))))

(defun physicalize-pathname (designator)
  "DESIGNATOR, translated if it is logical."
  (and designator (translate-logical-pathname designator)))

(defun absolute-pathname-p (designator)
  "The pathname of DESIGNATOR if its directory is absolute."
  (and (typep designator '(or string pathname))
       (eq (first (pathname-directory designator)) :absolute)
       (pathname designator)))

(defun relative-pathname-p (designator)
  "The pathname of DESIGNATOR unless its directory is absolute."
  (and designator (not (absolute-pathname-p designator)) (pathname designator)))

(defun blank-component-p (component)
  (member component '(nil :unspecific "") :test #'equal))

(defun file-pathname-p (designator)
  "The pathname of DESIGNATOR if it has a name."
  (and designator (not (blank-component-p (pathname-name designator))) (pathname designator)))

(defun directory-pathname-p (designator)
  "Whether DESIGNATOR has no name, no type and no wildcard."
  (and designator
       (not (wild-pathname-p designator))
       (blank-component-p (pathname-name designator))
       (blank-component-p (pathname-type designator))
       t))

(defun hidden-pathname-p (designator)
  "Whether the name of DESIGNATOR begins with a dot."
  (and designator (eql (first-char (pathname-name designator)) #\.)))

(defun pathname-equal (left right)
  "Whether two pathname designators, or NILs, have the same components."
  (flet ((components (designator)
           (and designator
                (mapcar (lambda (reader)
                          (let ((component (funcall reader designator)))
                            (unless (member component '(:unspecific :newest (:relative))
                                            :test #'equal)
                              component)))
                        '(pathname-host pathname-device pathname-directory pathname-name
                          pathname-type pathname-version)))))
    (equal (components left) (components right))))

;;; Directories

(defun pathname-directory-pathname (designator)
  "DESIGNATOR without its name, type and version."
  (and designator (make-pathname :name nil :type nil :version nil :defaults designator)))

(defun with-other-directory (directory designator)
  (make-pathname :directory directory :defaults (pathname-directory-pathname designator)))

(defun pathname-parent-directory-pathname (designator)
  "The directory above that of DESIGNATOR."
  (when designator
    (let ((directory (or (pathname-directory designator) '(:relative))))
      (with-other-directory (cond ((stringp (first (last directory))) (butlast directory))
                                  ((equal directory '(:absolute)) directory)
                                  (t (append directory '(:back))))
        designator))))

(defun pathname-root (designator)
  "The top directory on the host and device of DESIGNATOR."
  (with-other-directory '(:absolute) designator))

(defun ensure-directory-pathname (designator &optional (on-error 'error))
  "DESIGNATOR as a directory: its name and type, if any, become the last level."
  (cond ((or (not (typep designator '(or string pathname))) (wild-pathname-p designator))
         (call-function on-error "~s cannot name a directory." designator))
        ((directory-pathname-p designator) (pathname designator))
        (t (with-other-directory (append (or (pathname-directory designator) '(:relative))
                                         (list (file-part designator)))
             designator))))

(defun file-part (designator)
  "The name and type of DESIGNATOR as the operating system spells them."
  (let ((name (pathname-name designator))
        (type (pathname-type designator)))
    (strcat (and (stringp name) name) (and (stringp type) ".") (and (stringp type) type))))

(defun relativize-pathname-directory (designator)
  "DESIGNATOR with the same levels in a relative directory."
  (let ((directory (pathname-directory designator)))
    (make-pathname :directory (and directory (cons :relative (rest directory)))
                   :defaults designator)))

(defun wilden (designator)
  "A pathname that matches every file under the directory DESIGNATOR."
  (merge-pathnames* *wild-path* designator))

;;; Unix and native syntax

(defun directory-separator-for-host (&optional pathname)
  "The character between the levels of a native path."
  (declare (ignore pathname))
  (if (os-windows-p) #\\ #\/))

(defun inter-directory-separator ()
  "The character between the paths in a variable such as PATH."
  (if (os-windows-p) #\; #\:))

(defun split-name-type (filename)
  "The name and the type in FILENAME. A dot at its start does not begin a type."
  (let ((dot (position #\. filename :from-end t)))
    (if (and dot (plusp dot))
        (values (subseq filename 0 dot) (subseq filename (1+ dot)))
        (values filename :unspecific))))

(defun split-unix-namestring-directory-components (namestring &key ensure-directory dot-dot)
  "Return :ABSOLUTE or :RELATIVE, the levels, the file name or NIL, and whether that was all."
  (let* ((words (split-string namestring :separator "/"))
         (last (first (last words)))
         (file (and (not ensure-directory) (not (member last '("" "." "..") :test #'equal)) last)))
    (values (if (eql (first-char namestring) #\/) :absolute :relative)
            (loop for word in (if file (butlast words) words)
                  unless (member word '("" ".") :test #'string=)
                    collect (if (string= word "..") (or dot-dot :back) word))
            file
            (and file (null (rest words))))))

(defun parse-unix-namestring (name &key type defaults dot-dot ensure-directory want-relative
                              &allow-other-keys)
  "Parse NAME, in which only / is special. A string TYPE is added to it, and :DIRECTORY makes it
a directory. A symbol stands for its name in lower case, and a pathname for itself."
  (declare (ignore defaults))
  (when (typep name '(or null pathname))
    (return-from parse-unix-namestring name))
  (multiple-value-bind (kind levels file)
      (split-unix-namestring-directory-components
       (if (symbolp name) (string-downcase name) name)
       :ensure-directory (or ensure-directory (eq type :directory)) :dot-dot dot-dot)
    (when (and want-relative (eq kind :absolute))
      (error "~s is not a relative path." name))
    (multiple-value-bind (name type)
        (cond ((null file) nil)
              (type (values file type))
              (t (split-name-type file)))
      (make-pathname :directory (and (or levels (eq kind :absolute)) (cons kind levels))
                     :name name :type type :defaults *nil-pathname*))))

(defun unix-namestring (designator)
  "The path of a pathname with / between its levels. A string or NIL stands for itself."
  (if (pathnamep designator)
      (ext:native-namestring designator)
      designator))

(defun native-namestring (designator)
  "The path that the operating system takes for DESIGNATOR, or NIL for NIL."
  (and designator (ext:native-namestring designator)))

(defun parse-native-namestring (string &rest constraints &key ensure-directory &allow-other-keys)
  "Parse a path of the operating system, and apply CONSTRAINTS as ENSURE-PATHNAME does."
  (check-type string (or null string))
  (let ((pathname (and string (ext:parse-native-namestring string))))
    (apply #'ensure-pathname
           (if (and pathname ensure-directory) (ensure-directory-pathname pathname) pathname)
           constraints)))

;;; Combining pathnames

(defun merge-pathnames* (designator &optional (defaults *default-pathname-defaults*))
  "Like MERGE-PATHNAMES, but either argument may be NIL, and no version is supplied."
  (if (and designator defaults)
      (merge-pathnames designator defaults nil)
      (or designator defaults)))

(defun subpathname (base subpath &key type)
  "SUBPATH, a relative path in Unix syntax, under the directory of BASE."
  (or (and (pathnamep subpath) (absolute-pathname-p subpath))
      (merge-pathnames* (parse-unix-namestring subpath :type type :want-relative t)
                        (pathname-directory-pathname base))))

(defun subpathname* (base subpath &key type)
  "Like SUBPATHNAME, but BASE is taken as a directory, and NIL gives NIL."
  (and base (subpathname (ensure-directory-pathname base) subpath :type type)))

(defun subpathp (pathname base)
  "If the absolute PATHNAME lies under the directory BASE, the relative pathname from there."
  (when (and (pathnamep pathname) (absolute-pathname-p pathname)
             (pathnamep base) (absolute-pathname-p base) (directory-pathname-p base)
             (pathname-equal (pathname-root pathname) (pathname-root base)))
    (let ((levels (pathname-directory pathname))
          (prefix (pathname-directory base)))
      (when (member (mismatch prefix levels :test #'equal) (list nil (length prefix)))
        (let ((rest (nthcdr (length prefix) levels)))
          (make-pathname :device nil :directory (and rest (cons :relative rest))
                         :defaults pathname))))))

(defun enough-pathname (designator base)
  "DESIGNATOR relative to BASE if it lies under it, and otherwise as it is."
  (let ((pathname (ensure-pathname designator)))
    (or (subpathp pathname (ensure-pathname base)) pathname)))

(defun ensure-absolute-pathname (designator &optional defaults (on-error 'error))
  "DESIGNATOR made absolute by DEFAULTS, which is a pathname or a function that returns one."
  (or (absolute-pathname-p designator)
      (and designator
           (absolute-pathname-p
            (merge-pathnames* (pathname designator)
                              (if (stringp defaults) defaults (call-function defaults)))))
      (call-function on-error "~s cannot be made an absolute pathname." designator)))

(defun add-pathname-suffix (designator suffix &rest components)
  "DESIGNATOR with SUFFIX at the end of its name."
  (apply #'make-pathname :name (strcat (pathname-name designator) suffix) :defaults designator
         components))

(defun ensure-pathname (designator &key (on-error 'error) defaults type dot-dot namestring
                                     empty-is-nil want-pathname want-logical want-physical
                                     ensure-physical want-relative want-absolute ensure-absolute
                                     ensure-subpath want-non-wild want-wild wilden want-file
                                     want-directory ensure-directory want-existing
                                     ensure-directories-exist truename resolve-symlinks truenamize)
  "The pathname of DESIGNATOR, a string being in Unix syntax unless NAMESTRING is :LISP or :NATIVE.
Each WANT- option checks something, and each other option changes the pathname."
  (let ((pathname (cond ((and empty-is-nil (emptyp designator)) nil)
                        ((streamp designator) (pathname designator))
                        ((not (stringp designator)) (parse-unix-namestring designator :type type))
                        ((eq namestring :lisp) (parse-namestring designator))
                        ((eq namestring :native) (ext:parse-native-namestring designator))
                        (t (parse-unix-namestring designator :type type :dot-dot dot-dot
                                                             :ensure-directory ensure-directory)))))
    (flet ((want (wanted predicate description)
             (when (and wanted (not (funcall predicate pathname)))
               (return-from ensure-pathname
                 (call-function (if (eq on-error t) 'error on-error)
                                "~s is not ~a." designator description))))
           (change (wanted function &rest arguments)
             (when wanted
               (setf pathname (apply function pathname arguments)))))
      (want want-pathname #'identity "a pathname")
      (when pathname
        (want want-logical #'logical-pathname-p "a logical pathname")
        (want want-physical #'physical-pathname-p "a physical pathname")
        (change ensure-physical #'physicalize-pathname)
        (want want-relative #'relative-pathname-p "a relative pathname")
        (want want-absolute #'absolute-pathname-p "an absolute pathname")
        (change ensure-absolute #'ensure-absolute-pathname defaults nil)
        (want ensure-absolute #'identity "absolute, even with its defaults")
        (want ensure-subpath (lambda (pathname) (subpathp pathname defaults)) "under its defaults")
        (want want-file #'file-pathname-p "the pathname of a file")
        (want want-directory #'directory-pathname-p "the pathname of a directory")
        (change ensure-directory #'ensure-directory-pathname)
        (want want-non-wild (complement #'wild-pathname-p) "free of wildcards")
        (want want-wild #'wild-pathname-p "a wild pathname")
        (change (and wilden (not (wild-pathname-p pathname))) #'wilden)
        (change ensure-directories-exist #'ensure-directories-exist)
        (want (or want-existing truename) #'probe-file* "an existing file")
        (change truename #'truename)
        (change (or resolve-symlinks truenamize) #'truenamize)
        pathname))))
