;;;; acl-compat: files, and the command's arguments.

(in-package :acl-compat.excl)

(defun stream-input-fn (stream)
  stream)

(defun filesys-type (name)
  (case (ext:file-kind name t)
    ((nil) nil)
    (:directory :directory)
    (t :file)))

(defun filesys-inode (path)
  "A number that tells the file from others."
  (sxhash (namestring (truename path))))

(defun cl-internal-real-time ()
  (floor (get-internal-real-time) internal-time-units-per-second))

(defmacro atomically (&body forms)
  `(acl-compat.mp:without-scheduling ,@forms))

(defun acl-compat.system:command-line-arguments ()
  (ext:command-args))

(defun acl-compat.system:command-line-argument (index)
  (nth index (ext:command-args)))

(defun acl-compat.system:reap-os-subprocess (&key wait pid)
  "NIL, as Cleat reaps its children itself."
  (declare (ignore wait pid))
  nil)
