;;;; Operations that make one file of a system, or of it and all that it depends on (monolithic).

(in-package :asdf)

(defclass bundle-op (operation)
  ((bundle-type :initform nil :reader bundle-type)))
(defclass monolithic-op (operation) ())
(defclass monolithic-bundle-op (bundle-op monolithic-op) ())
(defclass link-op (bundle-op) ())
(defclass gather-operation (bundle-op)
  ((gather-operation :initform nil :reader gather-operation)
   (gather-type :initform nil :reader gather-type)))

(defclass program-system (system) ())
(defclass compiled-file (file-component) ((type :initform (compile-file-type))))
(defclass precompiled-system (system) ((build-pathname :initarg :fasl)))

(defun operation-monolithic-p (operation)
  (typep operation 'monolithic-op))

(defun bundle-pathname-type (bundle-type)
  (etypecase bundle-type
    ((or null string) bundle-type)
    ((member :fasl :fasb) (compile-file-type))
    ((eql :object) (if (os-windows-p) "obj" "o"))
    ((member :lib :static-library) (if (os-windows-p) "lib" "a"))
    ((member :dll :shared-library) (cond ((os-macosx-p) "dylib") ((os-windows-p) "dll") (t "so")))
    ((eql :image) "image")
    ((eql :program) (and (os-windows-p) "exe"))
    ((eql :no-output-file) nil)))

(defmethod input-files ((operation load-op) (system precompiled-system))
  (list (subpathname (component-pathname system) (component-build-pathname system))))

(defmethod perform ((operation load-op) (component precompiled-system))
  (mapc #'load* (input-files operation component)))

(defmethod perform ((operation load-op) (component compiled-file))
  (load* (component-pathname component)))

;;; Concatenated sources

(defclass basic-concatenate-source-op (bundle-op non-propagating-operation) ())
(defclass basic-load-concatenated-source-op (basic-load-op selfward-operation) ())
(defclass basic-compile-concatenated-source-op (basic-compile-op selfward-operation) ())

(defclass concatenate-source-op (basic-concatenate-source-op) ())
(defclass monolithic-concatenate-source-op (basic-concatenate-source-op monolithic-bundle-op) ())

(macrolet ((define-operations (&rest rows)
             `(progn ,@(loop for (name superclass . first) in rows
                             collect `(defclass ,name (,superclass)
                                        ((selfward-operation :initform ',first)))))))
  (define-operations
    (load-concatenated-source-op basic-load-concatenated-source-op prepare-op concatenate-source-op)
    (compile-concatenated-source-op basic-compile-concatenated-source-op
                                    prepare-op concatenate-source-op)
    (load-compiled-concatenated-source-op basic-load-concatenated-source-op
                                          prepare-op compile-concatenated-source-op)
    (monolithic-load-concatenated-source-op basic-load-concatenated-source-op
                                            monolithic-concatenate-source-op)
    (monolithic-compile-concatenated-source-op basic-compile-concatenated-source-op
                                               monolithic-concatenate-source-op)
    (monolithic-load-compiled-concatenated-source-op basic-load-concatenated-source-op
                                                     monolithic-compile-concatenated-source-op)))

(defmethod input-files ((operation basic-concatenate-source-op) (system system))
  (mapcar #'component-pathname
          (required-components system :other-systems (operation-monolithic-p operation)
                                      :keep-component 'cl-source-file :keep-operation 'load-op)))

(defmethod output-files ((operation basic-concatenate-source-op) (system system))
  (list (make-pathname :name (strcat (substitute #\- #\/ (component-name system))
                                     (if (operation-monolithic-p operation)
                                         "--all-systems"
                                         "--system"))
                       :type "lisp" :defaults (component-pathname system))))

(defmethod perform ((operation basic-concatenate-source-op) (system system))
  (with-staging-pathname (staged (output-file operation system))
    (with-output-file (stream staged :if-exists :supersede)
      (dolist (file (input-files operation system))
        (write-line (read-file-string file) stream)))))

(defmethod output-files ((operation basic-compile-concatenated-source-op) (system system))
  (values (mapcar #'compile-file-pathname (input-files operation system)) t))

(defmethod perform ((operation basic-compile-concatenated-source-op) (system system))
  (perform-lisp-compilation operation system))

(defmethod perform ((operation basic-load-concatenated-source-op) (system system))
  (mapc #'load* (input-files operation system)))

;;; Linking, which Cleat cannot do. Definitions name these, and extensions inherit from them.

(defclass linking-op (link-op gather-operation non-propagating-operation) ())
(defclass basic-compile-bundle-op (linking-op basic-compile-op) ((bundle-type :initform :fasl)))
(defclass compile-bundle-op (basic-compile-bundle-op) ())
(defclass lib-op (linking-op) ((bundle-type :initform :lib)))
(defclass dll-op (linking-op) ((bundle-type :initform :dll)))
(defclass deliver-asd-op (linking-op basic-compile-op) ())
(defclass monolithic-compile-bundle-op (basic-compile-bundle-op monolithic-bundle-op) ())
(defclass monolithic-lib-op (lib-op monolithic-bundle-op) ())
(defclass monolithic-dll-op (dll-op monolithic-bundle-op) ())
(defclass monolithic-deliver-asd-op (deliver-asd-op monolithic-bundle-op) ())

(defclass image-op (monolithic-bundle-op non-propagating-operation) ((bundle-type :initform :image)))
(defclass program-op (image-op) ((bundle-type :initform :program)))

(defmethod perform ((operation linking-op) (system system))
  (not-implemented-error (type-of operation) "Use LOAD-OP or PROGRAM-OP for ~a." system))

(defmethod perform ((operation image-op) (system system))
  (not-implemented-error (type-of operation) "Use LOAD-OP or PROGRAM-OP for ~a." system))

;;; To load a bundle is to load the files that would be in it.

(defclass prepare-bundle-op (prepare-op) ())
(defclass load-bundle-op (basic-load-op selfward-operation) ((selfward-operation :initform 'load-op)))
(defclass monolithic-load-bundle-op (load-bundle-op monolithic-bundle-op) ())
