;;;; Ports. A library is what one .asd file defines, and has that file's name. Its port says how the
;;;; user's copy is loaded, given that the library has code for other Lisps and none for Cleat.

(in-package :asdf)

(defvar *ports* (make-hash-table :test 'equal) "The options of each port, by its library's name.")

(defvar *library* nil "The name of the library whose file is being read or loaded.")

(defvar *lent-features* '() "What *FEATURES* holds only for the sake of that file.")

(defvar *borrowing-allowed* nil "EXT:*BORROW-BRANCHES* as it is outside every library.")

(defmacro ext:define-port (name &rest options)
  "Say how the library NAME, or each of a list, is loaded. It then borrows no branches unasked.
No option is evaluated.
:READ-AS is a feature, or a list of them, that only this library's files see, such as :ECL.
:DEFINITION-READ-AS is the same for its .asd file alone.
:REPLACE is a list of (component file), where a component is a path such as \"src/impl\", and a
file of NIL leaves it out. :ADD is a list of (component file), each file to follow its component.
:DEPENDS-ON lists further systems that the library's main system needs."
  `(dolist (name (ensure-list ',name) ',name)
     (apply #'register-port (coerce-name name) (or *load-truename* *default-pathname-defaults*)
            ',options)))

(defun register-port (name origin &rest options
                      &key read-as definition-read-as replace add depends-on module replacement)
  "ORIGIN is what the row's files are relative to. Two options are for Cleat's own rows: MODULE
names a package of Cleat's to load first, and REPLACEMENT is T if a built-in system stands for the
library, or :IF-MISSING if it does so only where the library is not installed."
  (declare (ignore read-as definition-read-as depends-on module replacement))
  (dolist (entry (append replace add))
    (unless (typep entry '(cons string (cons (or null string pathname) null)))
      (definition-error "~s, in the port of ~a, should read (component file)." entry name)))
  (setf (gethash name *ports*) (list* :origin origin options)))

(defun port-option (library key)
  (getf (gethash library *ports*) key))

(defun port-signature (library)
  "A string that changes with the port of LIBRARY."
  (with-standard-io-syntax
    (let ((*print-readably* nil))
      (prin1-to-string (cons (and (if *library* *borrowing-allowed* ext:*borrow-branches*) t)
                             (remove-plist-key :origin (gethash library *ports*)))))))

(defun component-library (component)
  (let ((system (component-system component)))
    (if-let (file (system-source-file system))
      (pathname-name file)
      (primary-system-name system))))

;;; Lending features

(defun call-in-library (library function &optional definition-p)
  "Call FUNCTION with the features of LIBRARY's port, and none of an outer library's. What it does
to *FEATURES* itself lasts."
  (flet ((without (features lent)
           (remove-if (lambda (feature) (member feature lent)) features)))
    (let* ((own (without *features* *lent-features*))
           (lent (without (append (ensure-list (port-option library :read-as))
                                  (and definition-p
                                       (ensure-list (port-option library :definition-read-as))))
                          own))
           (final own)
           (*borrowing-allowed* (if *library* *borrowing-allowed* ext:*borrow-branches*))
           (ext:*borrow-branches* (and *borrowing-allowed* (not (gethash library *ports*)) :all)))
      (if-let (module (port-option library :module))
        (find-package module))
      ;; ECL's third name for the package is too plain to take from programs that need no port.
      (when (and (member :ecl lent) (not (find-package "SYSTEM")))
        (rename-package "SYS" "SYS" '("SI" "SYSTEM")))
      (if (or lent *lent-features*)
          (unwind-protect
               (let ((*library* library)
                     (*lent-features* lent)
                     (*features* (append lent own)))
                 (unwind-protect (funcall function)
                   (setf final (without *features* lent))))
            (setf *features* (append *lent-features* final)))
          (let ((*library* library))
            (funcall function))))))

(defun call-offering-ports (function)
  "Call FUNCTION, and again each time that the restart READ-AS-ECL has given a library a port."
  (loop (block attempt
          (restart-bind ((read-as-ecl
                           (lambda ()
                             (register-port *library* nil :read-as :ecl)
                             (return-from attempt))
                           :test-function (lambda (condition)
                                            (declare (ignore condition))
                                            (and *library* (not (gethash *library* *ports*))))
                           :report-function
                           (lambda (stream)
                             (format stream "Start again, and read ~a as ECL would." *library*))))
            (return (funcall function))))))

;;; Back ends

(defun back-end-pathname (library file)
  (let ((origin (port-option library :origin)))
    (if (eq origin :cleat)
        (cleat-core::distributed-file (strcat "ports/" file ".lisp"))
        (merge-pathnames* (parse-unix-namestring file :type (if (pathname-type file) nil "lisp"))
                          (pathname-directory-pathname origin)))))

(defun added-files (parent name)
  "The files that the library's port puts after the child NAME of PARENT."
  (let ((library (component-library parent)))
    (loop for (after file) in (port-option library :add)
          when (string= after (child-path parent name))
            collect (back-end-pathname library file))))

(defun child-path (parent name)
  (format nil "~{~a/~}~a" (rest (component-find-path parent)) (coerce-name name)))

(defun added-name (file)
  (strcat "port-" (pathname-name file)))

(defun with-added-dependencies (parent description)
  "What depends on a component depends on the files that follow it too."
  (let* ((needed (loop for (key value) on (cddr description) by #'cddr
                       when (eq key :depends-on) return value))
         (added (loop for name in (and (listp needed) needed)
                      when (atom name) append (added-files parent name))))
    (if added
        `(,(first description) ,(second description)
          :depends-on (,@needed ,@(mapcar #'added-name added)) ,@(cddr description))
        description)))

(defun ported-child (parent description)
  "The descriptions that stand for that of one child."
  (destructuring-bind (type name &rest options) (with-added-dependencies parent description)
    (let* ((library (component-library parent))
           (replacement (assoc (child-path parent name) (port-option library :replace)
                               :test #'string=)))
      (cons (cond ((null replacement) `(,type ,name ,@options))
                  ((second replacement)
                   `(cl-source-file ,name
                     :pathname ,(back-end-pathname library (second replacement)) ,@options))
                  (t `(,type ,name :if-feature (:or) ,@options)))
            (loop for file in (added-files parent name)
                  collect `(cl-source-file ,(added-name file) :pathname ,file
                                                              :depends-on (,name)))))))

(defun ported-children (parent descriptions)
  "DESCRIPTIONS, of the children of PARENT, with the changes that the library's port makes."
  (loop with ported = (gethash (component-library parent) *ports*)
        for description in descriptions
        append (if (and ported (typep description '(cons t (cons (or string symbol)))))
                   (ported-child parent description)
                   (list description))))

(defun borrow-components (children)
  "Where CHILDREN have a file for each of several Lisps by :IF-FEATURE and none for Cleat, include
those for ECL, provided that Cleat has the names that they use."
  (flet ((only-for (lisp)
           (remove-if (lambda (child)
                        (or (component-included-p child)
                            (not (featurep (component-if-feature child) (cons lisp *features*)))))
                      children)))
    (let ((chosen (and (eq ext:*borrow-branches* :all) (only-for :ecl))))
      (when (and chosen
                 (set-difference (only-for :sbcl) chosen)
                 (notany (lambda (child)
                           (and (component-if-feature child)
                                (component-included-p child)
                                (not (featurep (component-if-feature child) (cons :ecl *features*)))))
                         children)
                 (every (lambda (child) (cleat-core::borrowable-file-p (component-pathname child)))
                        chosen))
        (dolist (child chosen)
          (setf (component-if-feature child) nil))))))
