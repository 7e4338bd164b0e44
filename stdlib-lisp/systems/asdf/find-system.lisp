;;;; The systems that this Lisp knows, and loading their definitions.

(in-package :asdf)

(defvar *registered-systems* (make-hash-table :test 'equal) "Systems by name.")

(defvar *immutable-systems* '() "The names of the systems that are never looked for again.")

(defvar *definition-files* (make-hash-table :test 'equal)
  "For the namestring of each .asd file, its DEFINITION-SIGNATURE when it was last loaded.")

(defvar *searched-definitions* (make-hash-table :test 'equal)
  "The namestrings of the .asd files that a search found. Others were loaded by the user.")

(defvar *loading-definitions* '() "The .asd files that are being loaded.")

(defvar *found-systems* nil "Within an operation, the systems that it has found, by name.")

(defvar *system-definition-search-functions*
  '(sysdef-central-registry-search sysdef-source-registry-search)
  "Functions of a system's name, which return its .asd file, the system itself, or NIL.")

(defvar *asdf-version* *uiop-version*)

(defun asdf-version ()
  "The release of the original whose manual this ASDF follows."
  *asdf-version*)

(defun primary-system-name (designator)
  "The name of a system up to its first slash, which is the name of its .asd file."
  (let ((name (coerce-name (if (typep designator 'component)
                               (component-system designator)
                               designator))))
    (subseq name 0 (position #\/ name))))

(defun file-signature (file)
  "A string that changes when FILE is written."
  (format nil "~a ~a" (cleat-core::file-digest file) (cleat-core::file-modification-time file)))

;;; The registry

(defun registered-system (name)
  "The system NAME if it is already defined."
  (values (gethash (coerce-name name) *registered-systems*)))

(defun system-registered-p (name)
  "An older REGISTERED-SYSTEM, whose result has the system as its CDR."
  (if-let (system (registered-system name))
    (cons t system)))

(defun register-system (system)
  (when *found-systems*
    (remhash (component-name system) *found-systems*))
  (setf (gethash (component-name system) *registered-systems*) system))

(defun registered-systems ()
  "The names of the systems that are defined."
  (loop for name being the hash-keys of *registered-systems* collect name))

(defun map-systems (function)
  "Call FUNCTION with each system that is defined."
  (mapc function (mapcar #'registered-system (registered-systems)))
  nil)

(defun clear-system (name)
  "Forget the system NAME, so that it is found, defined and loaded afresh."
  (let ((system (registered-system name)))
    (when (and system (not (typep system 'preloaded-system)))
      (if-let (file (system-source-file system))
        (remhash (namestring file) *definition-files*))
      (remove-inline-methods system)
      (when *found-systems*
        (remhash (component-name system) *found-systems*))
      (remhash (component-name system) *registered-systems*))))

(defun register-preloaded-system (name &key version &allow-other-keys)
  "Say that the system NAME is in this Lisp, should no definition of it be found."
  (or (registered-system name)
      (register-system (make-instance 'preloaded-system :name (coerce-name name)
                                                        :version version))))

(defun register-immutable-system (name &rest options &key &allow-other-keys)
  "Say that the system NAME is in this Lisp, and is never to be looked for or loaded."
  (pushnew (coerce-name name) *immutable-systems* :test #'string=)
  (apply #'register-preloaded-system name options))

(defun replaced-p (name)
  "Whether a built-in system of that name wins over the user's copy. Without a port, it does."
  (case (getf (gethash name *ports* '(:replacement t)) :replacement)
    ((nil) nil)
    (:if-missing (if-let (known (registered-system name))
                   (typep known 'built-in-system)
                   (not (or (find name *loading-definitions* :key #'pathname-name :test #'equal)
                            (search-for-system-definition name)))))
    (t t)))

(defun find-built-in-system (name)
  (let ((bundled (member (primary-system-name name) '("asdf" "uiop") :test #'string=)))
    (when (or bundled (and (replaced-p name) (cleat-core::built-in-system-loader name)))
      (or (registered-system name)
          (register-system (make-instance 'built-in-system
                                          :name name :version (and bundled (asdf-version))))))))

;;; Definitions

(defun definition-signature (file)
  (strcat (file-signature file) (port-signature (pathname-name file))))

(defun load-asd (file &key name)
  "Load a file of system definitions in the package ASDF-USER."
  (declare (ignore name))
  (let* ((file (truename file))
         (*loading-definitions* (cons file *loading-definitions*))
         (signature (definition-signature file))
         (*package* (find-package :asdf-user))
         (*default-pathname-defaults* (pathname-directory-pathname file))
         (*print-case* :upcase)
         (*read-eval* t))
    (remhash (namestring file) *definition-files*)
    (call-in-library (pathname-name file) (lambda () (load* file)) t)
    (setf (gethash (namestring file) *definition-files*) signature)
    t))

(defun ensure-definition-loaded (file)
  (unless (or (member file *loading-definitions* :test #'equal)
              (equal (gethash (namestring file) *definition-files*) (definition-signature file)))
    (load-asd file)))

(defun search-for-system-definition (name)
  "The .asd file for the system NAME, or the system itself, or NIL."
  (flet ((search-once ()
           (some (lambda (function) (funcall function (coerce-name name)))
                 *system-definition-search-functions*)))
    (or (search-once)
        ;; It may have been created since the trees were indexed.
        (unless (registered-system (primary-system-name name))
          (clear-source-registry)
          (search-once)))))

(defun locate-system (name)
  "Return whether NAME was found, the system if it has no file, its .asd file, and any system
that is already defined under that name."
  (let ((found (or (find-built-in-system (coerce-name name)) (search-for-system-definition name)))
        (previous (registered-system name)))
    (values (and (or found previous) t)
            (and (typep found 'system) found)
            (and found (not (typep found 'system)) (pathname found))
            previous)))

(defun current-definition (name)
  "The .asd file, or the system, to use for NAME. What the user has defined or loaded wins over
what a search would find."
  (let* ((known (or (registered-system name) (registered-system (primary-system-name name))))
         (file (and known (truename* (system-source-file known)))))
    (cond ((and file (or (member file *loading-definitions* :test #'equal)
                         (not (gethash (namestring file) *searched-definitions*))))
           (and (equal (pathname-type file) "asd") file))
          ((and (registered-system name)
                (not (system-source-file known))
                (not (typep known 'preloaded-system)))
           nil)
          (t (let ((found (search-for-system-definition name)))
               (typecase found
                 (null file)
                 (system found)
                 (t (setf (gethash (namestring (truename found)) *searched-definitions*) t)
                    (truename found))))))))

(defun look-for-system (name)
  (or (find-built-in-system name)
      (and (member name *immutable-systems* :test #'string=) (registered-system name))
      ;; The original of a built-in system is not read even for the sake of its other systems.
      (let ((definition (and (not (find-built-in-system (primary-system-name name)))
                             (current-definition name))))
        (etypecase definition
          (null)
          (system (register-system definition))
          (pathname (ensure-definition-loaded definition)))
        (or (infer-system name) (registered-system name)))))

(defgeneric find-system (designator &optional error-p)
  (:documentation "The system of that name, whose .asd file is loaded if it is new or has changed.
If there is none, signal MISSING-COMPONENT, or without ERROR-P return NIL.")
  (:method ((system system) &optional error-p)
    (declare (ignore error-p))
    system)
  (:method (designator &optional error-p)
    (declare (ignore error-p))
    (error 'type-error :datum designator :expected-type '(or string symbol system)))
  (:method ((name symbol) &optional (error-p t))
    (find-system (coerce-name name) error-p))
  (:method ((name string) &optional (error-p t))
    (loop (let ((system (or (and *found-systems* (gethash name *found-systems*))
                            (look-for-system name))))
            (when (and system *found-systems*)
              (setf (gethash name *found-systems*) system))
            (when (or system (not error-p))
              (return system))
            (with-simple-restart (retry "Look for ~s again." name)
              (error 'missing-component :requires name :places (searched-places)))))))

;;; Dependencies

(defun find-dependency (component name)
  (let ((parent (and component (component-parent component))))
    (loop (if-let (found (if parent (find-component parent name) (find-system name nil)))
            (return found)
            (with-simple-restart (retry "Look for ~s again." name)
              (error 'missing-dependency :requires (coerce-name name) :parent parent
                                         :required-by component
                                         :places (and (not parent) (searched-places))))))))

(defun resolve-dependency-name (component name &optional version)
  (check-version (find-dependency component name) version component))

(defun check-version (found version required-by)
  (unless (version-satisfies found version)
    (error (if required-by 'missing-dependency-of-version 'missing-component-of-version)
           :requires (component-name found) :version version :found (component-version found)
           :required-by required-by))
  found)

(defvar *required-modules* (make-hash-table :test 'equal) "The systems made for (:REQUIRE name).")

(defun resolve-dependency-spec (component specification)
  "The sibling or system that COMPONENT names by SPECIFICATION, or NIL if a feature rules it out."
  (typecase specification
    (component specification)
    (atom (find-dependency component specification))
    ((cons (eql :version) (cons t (cons t null)))
     (if-let (found (resolve-dependency-spec component (second specification)))
       (check-version found (third specification) component)))
    ((cons (eql :feature) (cons t cons))
     (and (featurep (second specification))
          (resolve-dependency-spec component (third specification))))
    ((cons (eql :require) (cons t null))
     (let ((name (string (second specification))))
       (values (ensure-gethash name *required-modules*
                               (lambda () (make-instance 'require-system :name name))))))
    (t (definition-error "~s~@[, in ~a,~] is not a dependency." specification component))))
