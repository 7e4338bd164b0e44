;;;; The kinds of BUNDLE-OP. Libraries name them and build on them, as CFFI's toolchain does.

(in-package :asdf)

(defgeneric bundle-type (operation)
  (:documentation "The kind of file that OPERATION makes, for BUNDLE-PATHNAME-TYPE.")
  (:method ((operation bundle-op)) :no-output-file)
  (:method ((operation image-op)) :image)
  (:method ((operation program-op)) :program))

(defun bundle-pathname-type (kind)
  "The pathname type of a KIND of file, such as :OBJECT or :SHARED-LIBRARY, on this platform."
  (etypecase kind
    ((or null string) kind)
    ((eql :no-output-file) (error "A bundle of the kind ~s has no file." kind))
    ((eql :fasl) (compile-file-type))
    ((eql :image) "image")
    ((eql :object) (if (os-windows-p) "obj" "o"))
    ((member :lib :static-library) (if (os-windows-p) "lib" "a"))
    ((member :dll :shared-library) (cond ((os-windows-p) "dll") ((os-macosx-p) "dylib") (t "so")))
    ((eql :program) (and (os-windows-p) "exe"))))

(defclass monolithic-op (operation) ()
  (:documentation "An operation on a system together with all that it depends on."))

(defclass monolithic-bundle-op (bundle-op monolithic-op) ())
(defclass link-op (bundle-op) ())

(defclass gather-operation (bundle-op)
  ((gather-operation :initform nil :reader gather-operation)
   (gather-type :initform :no-output-file :reader gather-type)))

(macrolet ((define-bundles (&rest rows)
             `(progn
                ,@(loop for (kind name monolithic parent) in rows
                        collect `(defclass ,name (,@(and parent (list parent)) gather-operation) ())
                        collect `(defclass ,monolithic (monolithic-bundle-op ,name) ())
                        collect `(defmethod bundle-type ((operation ,name)) ,kind)))))
  (define-bundles
    (:lib lib-op monolithic-lib-op link-op)
    (:dll dll-op monolithic-dll-op link-op)
    (:fasl compile-bundle-op monolithic-compile-bundle-op)
    (:no-output-file load-bundle-op monolithic-load-bundle-op)
    (:no-output-file deliver-asd-op monolithic-deliver-asd-op)))

(defclass prepare-bundle-op (bundle-op) ())
