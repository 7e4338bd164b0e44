;;;; What the recorded forms of a standalone program call.

(in-package :cleat-core)

(defun program-relative-pathname (name)
  "Where a file would be that stood beside the program as it did beside the script."
  (merge-pathnames name (make-pathname :name nil :type nil :defaults (script-pathname))))

(defun run-part-with-data (name pathname data)
  "DATA is an alist from the path of each file that the part reads to the part that holds it."
  (let ((*input-redirector* (lambda (path)
                              (let ((held (assoc path data :test #'string=)))
                                (if held (unpacked-part (cdr held)) path)))))
    (run-program-part name pathname)))

(defun note-program-system (&rest description)
  "Tell ASDF of a system that the program holds, now or when ASDF loads."
  (if (find-loaded-package "ASDF")
      (apply (find-symbol "REGISTER-PROGRAM-SYSTEM" "ASDF") description)
      (push description *program-systems*)))

(defun call-entry-point (designator)
  "End as a program that ASDF has made does on any Lisp: with status 1 if the function gives NIL."
  (flet ((uiop (name)
           (find-symbol name "UIOP")))
    (set (uiop "*IMAGE-DUMPED-P*") :executable)
    (funcall (uiop "CALL-IMAGE-RESTORE-HOOK"))
    (ext:quit (if (funcall (funcall (uiop "ENSURE-FUNCTION") designator)) 0 1))))
