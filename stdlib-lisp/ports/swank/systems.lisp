;;;; The insides of ASDF that the server of the slime-asdf contrib reaches for.

(in-package :asdf)

(defun directory-asd-files (directory)
  (directory-files directory "*.asd"))

(defun collect-asds-in-directory (directory collect)
  (mapc collect (directory-asd-files directory)))

(defun collect-sub*directories-asd-files (directory &key (exclude *default-exclusions*) collect)
  (mapc collect (cleat-core::files-in-tree directory ".asd" exclude)))

(defun register-asd-directory (directory &key recurse exclude collect)
  (if recurse
      (collect-sub*directories-asd-files directory :exclude exclude :collect collect)
      (collect-asds-in-directory directory collect)))

(defun load-sysdef (name pathname)
  (load-asd pathname :name name))

(defun registered-definitions ()
  "A table of the .asd files in the source registry's folders and trees, by name."
  (let ((table (make-hash-table :test 'equal)))
    (loop for (kind directory excluded) in (source-registry-places)
          when directory
            do (register-asd-directory directory
                                       :recurse (not (eq kind :directory)) :exclude excluded
                                       :collect (lambda (file)
                                                  (ensure-gethash (pathname-name file) table file))))
    table))

(define-symbol-macro *source-registry* (registered-definitions))
