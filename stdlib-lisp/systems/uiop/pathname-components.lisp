;;;; The components of pathnames, logical pathnames, and links.

(in-package :uiop)

(defvar *unspecific-pathname-type* :unspecific)
(defvar *resolve-symlinks* t "Whether RESOLVE-SYMLINKS* does anything.")
(defvar *output-translation-function* 'identity "From a file to where its output goes.")

(defun normalize-pathname-directory-component (directory)
  (if (stringp directory) (list :absolute directory) directory))

(defun denormalize-pathname-directory-component (directory)
  directory)

(defun relativize-directory-component (directory)
  (and directory (cons :relative (rest (normalize-pathname-directory-component directory)))))

(defun merge-pathname-directory-components (specified defaults)
  (pathname-directory (merge-pathnames* (make-pathname :directory specified :defaults "")
                                        (make-pathname :directory defaults :defaults ""))))

(defun make-pathname-component-logical (component)
  (typecase component
    ((eql :unspecific) nil)
    (string (string-upcase component))
    (cons (mapcar #'make-pathname-component-logical component))
    (t component)))

(defun make-pathname-logical (pathname host)
  (flet ((logical (reader) (make-pathname-component-logical (funcall reader pathname))))
    (make-pathname :host host :directory (logical #'pathname-directory)
                   :name (logical #'pathname-name) :type (logical #'pathname-type)
                   :version (logical #'pathname-version))))

(defun pathname-host-pathname (pathname)
  (make-pathname :directory nil :name nil :type nil :version nil :device nil :defaults pathname))

(defun directorize-pathname-host-device (pathname)
  "PATHNAME, as a physical one has no host or device to turn into a directory."
  (physicalize-pathname pathname))

(defun coerce-pathname (name &key type defaults)
  (parse-unix-namestring name :type type :defaults defaults))

(defun translate-pathname* (path absolute-source destination &optional root source)
  (declare (ignore source))
  (cond ((functionp destination) (funcall destination path absolute-source))
        ((eq destination t) path)
        (t (translate-pathname path absolute-source
                               (if root (merge-pathnames* destination root) destination)))))

(defun call-with-enough-pathname (pathname defaults function)
  "Call FUNCTION with PATHNAME relative to DEFAULTS, which are the default pathname meanwhile."
  (let ((*default-pathname-defaults* (if defaults (pathname defaults) *default-pathname-defaults*)))
    (funcall function (enough-pathname pathname defaults))))

(defmacro with-enough-pathname ((variable &key (pathname variable)
                                            (defaults '*default-pathname-defaults*))
                                &body body)
  `(call-with-enough-pathname ,pathname ,defaults (lambda (,variable) ,@body)))

(defun resolve-symlinks* (pathname)
  (if (and pathname *resolve-symlinks*) (resolve-symlinks pathname) pathname))

(defun filter-logical-directory-results (directory entries merger)
  "Under a logical DIRECTORY, the logical names that MERGER gives to ENTRIES."
  (remove-duplicates
   (if (logical-pathname-p directory)
       (loop for entry in entries
             for logical = (ignore-errors (funcall merger entry))
             when (and logical (equal (truename* logical) (truename* entry)))
               collect logical)
       entries)
   :test #'pathname-equal))

(defun lisp-implementation-directory (&key truename)
  (let ((directory (ensure-directory-pathname (cleat-core::distributed-file "ports"))))
    (funcall (if truename #'truename #'identity) (pathname-parent-directory-pathname directory))))

(defun lisp-implementation-pathname-p (pathname)
  (and (subpathp pathname (lisp-implementation-directory)) t))

(defun uiop-directory ()
  (lisp-implementation-directory))
