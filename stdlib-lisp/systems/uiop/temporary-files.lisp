;;;; Temporary files, and replacing a file in one step.

(in-package :uiop)

(defun default-temporary-directory ()
  "The system's directory for temporary files."
  (or (getenv-absolute-directory (if (os-windows-p) "TEMP" "TMPDIR")) (pathname "/tmp/")))

(defvar *temporary-directory* (default-temporary-directory) "Where temporary files go.")

(defun temporary-directory ()
  "The directory for temporary files."
  (or *temporary-directory* (default-temporary-directory)))

(defun call-with-temporary-file (function &key (want-stream-p t) (want-pathname-p t)
                                            (direction :io) keep after directory (type "tmp")
                                            prefix suffix element-type external-format)
  "Create a file, and call FUNCTION with a stream, the pathname or both. Then close it, call AFTER
with the pathname, and delete the file unless KEEP, a function designator, returns true."
  (let* ((directory (ensure-directory-pathname (or directory (temporary-directory))))
         (name (strcat (or prefix "tmp") (cleat-core::unique-token) suffix))
         ;; PREFIX may begin with a directory.
         (base (ext:parse-native-namestring (if type (strcat name "." type) name)))
         (pathname (merge-pathnames* (make-pathname :type (or (pathname-type base) :unspecific)
                                                    :defaults base)
                                     (merge-pathnames* directory)))
         (results '()))
    (ensure-directories-exist pathname)
    (unwind-protect
         (progn
           (with-open-file (stream pathname
                                   :direction direction :if-exists :error :if-does-not-exist :create
                                   :element-type (or element-type *default-stream-element-type*)
                                   :external-format (or external-format :default))
             (when want-stream-p
               (setf results (multiple-value-list
                              (apply function stream (and want-pathname-p (list pathname)))))))
           (when (and function (not want-stream-p))
             (setf results (multiple-value-list
                            (apply function (and want-pathname-p (list pathname))))))
           (if after (call-function after pathname) (values-list results)))
      (unless (call-function keep)
        (delete-file-if-exists pathname)))))

(defmacro with-temporary-file ((&rest options &key stream pathname keep &allow-other-keys)
                               &body body)
  "Run BODY with the variables STREAM and PATHNAME for a new file, which is then deleted unless the
form KEEP is true. What follows :CLOSE-STREAM in BODY runs once the stream is closed."
  (let ((closed (member :close-stream body))
        (file (or pathname (gensym "PATHNAME"))))
    `(call-with-temporary-file
      (lambda (,@(and stream (list stream)) ,file)
        (declare (ignorable ,@(and stream (list stream)) ,file))
        ,@(ldiff body closed))
      :want-stream-p ,(and stream t)
      :keep (lambda () ,keep)
      :after ,(and closed `(lambda (,file) (declare (ignorable ,file)) ,@(rest closed)))
      ,@(remove-plist-keys '(:stream :pathname :keep) options))))

(defun tmpize-pathname (designator)
  "Create an empty file beside DESIGNATOR, with a similar name, and return its pathname."
  (let ((pathname (merge-pathnames designator)))
    (with-temporary-file (:pathname file :keep t :directory (pathname-directory-pathname pathname)
                          :prefix (strcat (pathname-name pathname) "-tmp")
                          :type (pathname-type pathname))
      file)))

(defun call-with-staging-pathname (designator function)
  "Call FUNCTION with a temporary pathname. If it returns, that file replaces DESIGNATOR."
  (let ((staged (tmpize-pathname designator)))
    (unwind-protect
         (multiple-value-prog1 (funcall function staged)
           (rename-file-overwriting-target staged designator))
      (delete-file-if-exists staged))))

(defmacro with-staging-pathname ((variable &optional (designator variable)) &body body)
  "Run BODY with VARIABLE as a temporary pathname. If it returns, that file replaces DESIGNATOR."
  `(call-with-staging-pathname ,designator (lambda (,variable) ,@body)))
