;;;; Components: the files, modules and systems of which a system definition is a tree.

(in-package :asdf)

(defun coerce-name (designator)
  "The name of a component, a string itself, or the name of a symbol in lower case."
  (typecase designator
    (string designator)
    (symbol (string-downcase designator))
    (t (component-name designator))))

(defclass component ()
  ((name :initarg :name :accessor component-name)
   (parent :initarg :parent :initform nil :reader component-parent)
   (version :initarg :version :initform nil :accessor component-version)
   (description :initarg :description :initform nil :accessor component-description)
   (long-description :initarg :long-description :initform nil :accessor component-long-description)
   (relative-pathname :initarg :pathname :initform nil)
   (absolute-pathname)
   (sideway-dependencies :initform '() :accessor component-sideway-dependencies)
   (in-order-to :initarg :in-order-to :initform '() :accessor component-in-order-to)
   (if-feature :initarg :if-feature :initform nil :accessor component-if-feature)
   (encoding :initarg :encoding :initform nil)
   (around-compile :initarg :around-compile)
   (properties :initarg :properties :initform '() :accessor component-properties)
   (build-operation :initarg :build-operation :initform nil :reader component-build-operation))
  (:documentation "A system, or a part of one."))

(defclass child-component (component) ())

(defclass parent-component (component)
  ((children :initform '() :accessor component-children :accessor module-components)
   (children-by-name :initform (make-hash-table :test 'equal) :accessor component-children-by-name)
   (default-component-class :initarg :default-component-class :initform nil
                            :accessor module-default-component-class)))

(defclass module (child-component parent-component) ()
  (:documentation "A group of components, by default in a directory of its name."))

(defclass file-component (child-component)
  ((type :initarg :type :initform nil :accessor file-type)))

(defclass source-file (file-component) ())
(defclass cl-source-file (source-file) ((type :initform "lisp")))
(defclass cl-source-file.cl (cl-source-file) ((type :initform "cl")))
(defclass cl-source-file.lsp (cl-source-file) ((type :initform "lsp")))
(defclass c-source-file (source-file) ((type :initform "c")))
(defclass java-source-file (source-file) ((type :initform "java")))
(defclass static-file (source-file) ())
(defclass doc-file (static-file) ())
(defclass html-file (doc-file) ((type :initform "html")))

(defclass system (module)
  ((description :accessor system-description)
   (long-description :accessor system-long-description)
   (author :initarg :author :initform nil :accessor system-author)
   (maintainer :initarg :maintainer :initform nil :accessor system-maintainer)
   (licence :initarg :licence :initarg :license :initform nil
            :accessor system-licence :accessor system-license)
   (homepage :initarg :homepage :initform nil :accessor system-homepage)
   (bug-tracker :initarg :bug-tracker :initform nil :accessor system-bug-tracker)
   (mailto :initarg :mailto :initform nil :accessor system-mailto)
   (long-name :initarg :long-name :initform nil :accessor system-long-name)
   (source-control :initarg :source-control :initform nil :accessor system-source-control)
   (build-pathname :initarg :build-pathname :initform nil :accessor component-build-pathname)
   (entry-point :initarg :entry-point :initform nil :accessor component-entry-point)
   (source-file :initarg :source-file :initform nil :accessor system-source-file)
   (depends-on :initform '() :reader system-depends-on)
   (weakly-depends-on :initform '() :reader system-weakly-depends-on)
   (defsystem-depends-on :initarg :defsystem-depends-on :initform '()
                         :reader system-defsystem-depends-on)
   (inline-methods :initform '() :accessor system-inline-methods)
   (performed :initform (make-hash-table :test 'equal) :accessor system-performed
              :documentation "What this Lisp has done to the system, by ACTION-KEY."))
  (:documentation "What DEFSYSTEM defines."))

(defclass package-inferred-system (system) ()
  (:documentation "A system each of whose files is a system, which its DEFPACKAGE describes."))

(defclass package-system (package-inferred-system) ())

(defclass preloaded-system (system) ()
  (:documentation "A system that is already in this Lisp, and so has no files."))

(defclass built-in-system (preloaded-system) ()
  (:documentation "A system that Cleat supplies."))

(defclass require-system (system) ()
  (:documentation "A system that is loaded by calling REQUIRE."))

(defmethod print-object ((component component) stream)
  (print-unreadable-object (component stream :type t)
    (when (slot-boundp component 'name)
      (format stream "~{~s~^ ~}" (component-find-path component)))))

;;; The tree

(defgeneric component-system (component)
  (:documentation "The system that COMPONENT is, or is a part of.")
  (:method ((component component))
    (if-let (parent (component-parent component))
      (component-system parent)
      component)))

(defun component-find-path (component)
  "The names from COMPONENT's system down to itself."
  (loop with path = '()
        for part = component then (component-parent part)
        while part
        do (push (component-name part) path)
        finally (return path)))

(defun component-included-p (component)
  (let ((feature (component-if-feature component)))
    (or (null feature)
        (featurep feature (append (ensure-list (port-option (component-library component) :read-as))
                                  *features*)))))

(defgeneric find-component (base path &key registered)
  (:documentation "The component that PATH, a name or a list of names, leads to from BASE, or NIL.
BASE is a component, a system's name, or NIL if PATH begins with one.")
  (:method (base path &key registered)
    (cond ((typep path 'component) path)
          ((consp base) (find-component (first base) (append (rest base) (ensure-list path))
                                        :registered registered))
          ((null base) (and path (find-component path nil :registered registered)))
          ((not (typep base 'component))
           (if-let (system (if registered (registered-system base) (find-system base nil)))
             (find-component system path)))
          ((null path) base)
          ((consp path) (if-let (child (find-component base (first path)))
                          (find-component child (rest path))))
          ((typep base 'parent-component)
           (values (gethash (coerce-name path) (component-children-by-name base)))))))

;;; Pathnames

(defgeneric source-file-type (component parent)
  (:documentation "The pathname type of COMPONENT, or :DIRECTORY.")
  (:method ((component component) parent) nil)
  (:method ((component parent-component) parent) :directory)
  (:method ((component file-component) parent) (file-type component)))

(defgeneric component-relative-pathname (component)
  (:documentation "The pathname of COMPONENT from the directory of its parent.")
  (:method ((component component))
    (parse-unix-namestring (or (slot-value component 'relative-pathname) (component-name component))
                           :type (source-file-type component (component-parent component))))
  (:method ((system system))
    (parse-unix-namestring (slot-value system 'relative-pathname) :type :directory)))

(defgeneric component-pathname (component)
  (:documentation "The absolute pathname of COMPONENT's file or directory.")
  (:method ((component component))
    (unless (slot-boundp component 'absolute-pathname)
      (setf (slot-value component 'absolute-pathname)
            (merge-pathnames* (physicalize-pathname (component-relative-pathname component))
                              (pathname-directory-pathname
                               (if-let (parent (component-parent component))
                                 (component-pathname parent)
                                 (system-source-file component))))))
    (slot-value component 'absolute-pathname)))

(defmethod system-source-file (designator)
  (system-source-file (find-system designator)))

(defun system-definition-pathname (system)
  "The same as SYSTEM-SOURCE-FILE."
  (system-source-file system))

(defun system-source-directory (system)
  "The directory of the file that defines SYSTEM, which may be a name."
  (let ((system (find-system system)))
    (pathname-directory-pathname (or (system-source-file system) (component-pathname system)))))

(defun system-relative-pathname (system name &key type)
  "The pathname of NAME, a path in Unix syntax, from the directory of SYSTEM's definition."
  (subpathname (system-source-directory system) name :type type))

;;; Other attributes

(defgeneric component-encoding (component)
  (:documentation "The encoding of COMPONENT's text, by default that of its parent.")
  (:method ((component component))
    (or (slot-value component 'encoding)
        (if-let (parent (component-parent component))
          (component-encoding parent)
          *default-encoding*))))

(defgeneric component-external-format (component)
  (:documentation "The external format in which COMPONENT is read.")
  (:method ((component component))
    (let ((format (encoding-external-format (component-encoding component))))
      ;; The default is UTF-8 too, but it also heeds a byte-order mark.
      (if (eq format :utf-8) :default format))))

(defgeneric around-compile-hook (component)
  (:method ((component component))
    (cond ((slot-boundp component 'around-compile) (slot-value component 'around-compile))
          ((component-parent component) (around-compile-hook (component-parent component))))))

(defgeneric component-property (component key)
  (:documentation "The value of KEY in COMPONENT's :PROPERTIES.")
  (:method ((component component) key)
    (cdr (assoc key (component-properties component) :test #'equal))))

(defgeneric (setf component-property) (value component key)
  (:method (value (component component) key)
    (setf (component-properties component)
          (acons key value (remove key (component-properties component) :key #'car :test #'equal)))
    value))

(defgeneric version-satisfies (component version)
  (:documentation "Whether COMPONENT, or a version string, is at least as new as VERSION.")
  (:method ((component component) version)
    (version-satisfies (component-version component) version))
  (:method ((system built-in-system) version)
    (or (null (component-version system)) (call-next-method)))
  (:method (actual version)
    (or (null version) (and actual (version<= version actual)))))
