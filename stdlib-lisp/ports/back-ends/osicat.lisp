;;;; Osicat's two ways between streams and file descriptors.

(in-package :osicat)

(defmethod osicat-sys::get-stream-fd ((stream stream))
  (ext:file-stream-fd stream))

(defun make-fd-stream (descriptor &key direction element-type external-format pathname file)
  (declare (ignore file))
  (ext:make-stream-from-fd descriptor direction :element-type element-type
                                                :external-format external-format
                                                :name (and pathname (namestring pathname))))

(pushnew :osicat-fd-streams *features*)
