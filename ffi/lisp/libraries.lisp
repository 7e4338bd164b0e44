;;;; Finding and loading shared libraries, and UFFI's two calls on the operating system.

(in-package :cleat-ffi)

(defun uffi:default-foreign-library-type ()
  "Return the file type of shared libraries on this platform."
  (first (uffi:foreign-library-types)))

(defun uffi:foreign-library-types ()
  "Return the file types that FIND-FOREIGN-LIBRARY tries by default."
  (cond ((member :windows *features*) (list "dll"))
        ((member :darwin *features*) (list "dylib" "bundle" "so"))
        (t (list "so"))))

(defun foreign-library-folder (designator)
  "Return a pathname for a string, a pathname, or a list such as PATHNAME-DIRECTORY gives."
  (if (listp designator)
      (make-pathname :directory designator)
      (let ((pathname (pathname designator)))
        (if (and (stringp designator) (pathname-name pathname))
            (pathname (concatenate 'string designator "/"))
            pathname))))

(defun uffi:find-foreign-library (names directories &key types drive-letters)
  "Return the pathname of the first file that exists with one of NAMES and TYPES in DIRECTORIES.
Each argument is one item or a list. DRIVE-LETTERS count only on Windows."
  (flet ((listed (items) (if (listp items) items (list items))))
    (dolist (drive (or (and (member :windows *features*) (listed drive-letters)) '(nil)))
      (dolist (name (listed names))
        (dolist (folder (mapcar #'foreign-library-folder (listed directories)))
          (dolist (type (or (listed types) (uffi:foreign-library-types)))
            (let ((pathname (make-pathname :name name :type type :version nil :defaults folder
                                           :device (or drive (pathname-device folder)))))
              (when (probe-file pathname)
                (return-from uffi:find-foreign-library pathname)))))))))

(defun uffi:load-foreign-library (filename &key module supporting-libraries force-load
                                             system-library)
  "Load the shared library FILENAME, unless it is loaded and FORCE-LOAD is false, and return T.
The system looks for a name that has no directory. SUPPORTING-LIBRARIES, such as \"m\", load first.
MODULE names the library for DEF-FUNCTION. Return NIL for a path that does not exist, and for a
FILENAME of NIL, from a failed search. Any other failure is a FILE-ERROR."
  (and filename
       (load-shared-library (shared-library-name filename system-library)
                            (and module (string module))
                            (if (listp supporting-libraries)
                                supporting-libraries
                                (list supporting-libraries))
                            force-load)))

(defun ffi:loaded-foreign-libraries ()
  "Return the pathnames of the files that were loaded for the libraries asked for, oldest first."
  (mapcar #'ext:parse-native-namestring (loaded-shared-libraries)))

(defun uffi:getenv (name)
  "Return the value of the environment variable NAME, or NIL."
  (ext:getenv (the string name)))

(defun uffi:run-shell-command (control-string &rest arguments)
  "Run (FORMAT NIL CONTROL-STRING ARGUMENTS...) in the shell, and return its exit status.
If ARGUMENTS end in :OUTPUT and a stream, its output goes there and not to *TRACE-OUTPUT*."
  (let* ((options (last arguments 2))
         (output-p (eq (first options) :output))
         (command (apply #'format nil control-string
                         (if output-p (ldiff arguments options) arguments))))
    (nth-value 1 (ext:run-program "/bin/sh" (list "-c" command)
                                  :input nil :error :output :wait t
                                  :output (or (and output-p (second options)) *trace-output*)))))
