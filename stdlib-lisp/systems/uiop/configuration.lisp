;;;; Configuration files, and the locations that they name.

(in-package :uiop)

(defvar *user-cache* (xdg-cache-home "common-lisp" (strcat (implementation-identifier) "/"))
  "The directory of compiled files, which is one for this build of Cleat.")
(defvar *here-directory* nil "The directory of the configuration file that is being read.")
(defvar *ignored-configuration-form* nil "Whether an invalid directive has been passed over.")
(defvar *clear-configuration-hook* '() "What CLEAR-CONFIGURATION calls.")
(defvar *writable-caches* (make-hash-table :test 'equal))

(define-condition invalid-configuration (condition)
  ((form :initarg :form :initform nil :reader invalid-form)
   (location :initarg :location :initform nil :reader invalid-location))
  (:report (lambda (condition stream)
             (format stream "~s~@[, in ~a,~] is not a valid configuration."
                     (invalid-form condition) (invalid-location condition)))))

(define-condition configuration-warning (invalid-configuration warning) ())

(defun register-clear-configuration-hook (hook &optional call-now-p)
  (register-hook-function '*clear-configuration-hook* hook call-now-p))

(defun clear-configuration ()
  "Forget which .asd files have been seen, and where outputs go."
  (call-functions *clear-configuration-hook*))

(defun upgrade-configuration ()
  (when (shiftf *ignored-configuration-form* nil)
    (clear-configuration)))

;;; Locations

(defun user-cache ()
  "If the user's cache cannot be written, one that lasts as long as this Lisp stands in for it."
  (values (ensure-gethash *user-cache* *writable-caches*
                          (lambda ()
                            (cleat-core::writable-directory (location-directory *user-cache*))))))

(defun resolve-relative-location (location &key ensure-directory wilden)
  "The pathname of a path, a keyword, or a list of such steps."
  (let ((pathname
          (etypecase location
            (string (if (eql (first-char location) #\~)
                        (pathname location)
                        (parse-native-namestring location)))
            (pathname location)
            ((eql :home) (user-homedir-pathname))
            ((eql :here) (or *here-directory* *default-pathname-defaults*))
            ((eql :root) (pathname "/"))
            ((eql :user-cache) (user-cache))
            ((eql :implementation) (ensure-directory-pathname (implementation-identifier)))
            ((eql :implementation-type) (pathname "cleat/"))
            ((member nil :*/ :**/ :*.*.*) *nil-pathname*)
            (cons (merge-pathnames*
                   (resolve-relative-location (rest location))
                   (resolve-relative-location (first location)
                                              :ensure-directory (rest location)))))))
    (when ensure-directory
      (setf pathname (ensure-directory-pathname pathname)))
    (if (and wilden (not (wild-pathname-p pathname))) (wilden pathname) pathname)))

(defun resolve-absolute-location (location &rest options &key ensure-directory wilden)
  (declare (ignore ensure-directory wilden))
  (merge-pathnames* (apply #'resolve-relative-location location options)
                    (pathname-directory-pathname (get-pathname-defaults))))

(defun resolve-location (location &key ensure-directory wilden directory)
  "The absolute pathname that LOCATION names in a configuration."
  (and location
       (resolve-absolute-location location :ensure-directory (or ensure-directory directory)
                                           :wilden wilden)))

(defun location-directory (location)
  (resolve-absolute-location location :ensure-directory t))

(defun location-designator-p (object)
  (flet ((step-p (step)
           (typep step '(or string pathname (member :root :home :here :user-cache :implementation
                                             :implementation-type :*/ :**/ :*.*.*)))))
    (or (typep object 'boolean) (every #'step-p (ensure-list object)))))

(defun location-function-p (object)
  (typep object '(cons (eql :function) (cons t null))))

;;; Where configuration files are

(defun filter-pathname-set (pathnames)
  (remove-duplicates (remove nil pathnames) :test #'equal :from-end t))

(defun xdg-config-pathnames (&rest more)
  (filter-pathname-set (cons (apply #'xdg-config-home more) (apply #'xdg-config-dirs more))))

(defun xdg-data-pathnames (&rest more)
  (filter-pathname-set (cons (apply #'xdg-data-home more) (apply #'xdg-data-dirs more))))

(defun system-config-pathnames (&rest more)
  (and (os-unix-p) (list (resolve-absolute-location (cons "/etc/" more)))))

(defun find-preferred-file (files &key (direction :input))
  (preferred-file files direction))

(defun user-configuration-directories ()
  (xdg-config-pathnames "common-lisp/"))

(defun system-configuration-directories ()
  (system-config-pathnames "common-lisp/"))

(defun in-first-directory (directories name &key (direction :input))
  (preferred-file (mapcar (lambda (directory) (subpathname* directory name)) directories) direction))

(defun in-user-configuration-directory (name &key (direction :input))
  (in-first-directory (user-configuration-directories) name :direction direction))

(defun in-system-configuration-directory (name &key (direction :input))
  (in-first-directory (system-configuration-directories) name :direction direction))

(defun get-folder-path (folder)
  "A folder of Windows, by its variable."
  (getenv-absolute-directory (ecase folder
                               (:local-appdata "LOCALAPPDATA")
                               (:appdata "APPDATA")
                               (:common-appdata "ALLUSERSAPPDATA"))))

;;; Checking

(defun configuration-inheritance-directive-p (directive)
  (and (member (if (length=n-p directive 1) (first directive) directive)
               '(:inherit-configuration :ignore-inherited-configuration))
       t))

(defun report-invalid-form (reporter &rest arguments)
  (etypecase reporter
    (null (apply #'warn 'configuration-warning :allow-other-keys t arguments))
    (function (apply reporter arguments))
    ((or symbol string) (apply #'error reporter arguments))
    (cons (apply #'report-invalid-form (append reporter arguments)))))

(defun validate-configuration-form (form tag validator &key location invalid-form-reporter)
  "FORM, which begins with TAG, without the directives that VALIDATOR refuses."
  (flet ((refuse (part &optional quietly)
           (setf *ignored-configuration-form* t)
           (unless quietly
             (report-invalid-form invalid-form-reporter :form part :location location))
           nil))
    (if (and (consp form) (eq (first form) tag))
        (progn (unless (= (count-if #'configuration-inheritance-directive-p form) 1)
                 (refuse form))
               (cons tag (loop with quietly = (member :ignore-invalid-entries form)
                               for directive in (rest form)
                               when (or (configuration-inheritance-directive-p directive)
                                        (eq directive :ignore-invalid-entries)
                                        (funcall validator directive)
                                        (refuse directive quietly))
                                 collect directive)))
        (refuse form))))

(defun validate-configuration-file (file validator &key description)
  (let ((forms (read-file-forms file)))
    (unless (length=n-p forms 1)
      (error "~a~@[, for ~a,~] must hold exactly one form." file description))
    (funcall validator (first forms) :location file)))

(defun validate-configuration-directory (directory tag validator &key invalid-form-reporter)
  "One configuration, of the directives in the .conf files of DIRECTORY."
  (validate-configuration-form
   `(,tag ,@(loop for file in (directory-files directory "*.conf")
                  unless (hidden-pathname-p file)
                    append (read-file-forms file))
          :inherit-configuration)
   tag validator :location directory :invalid-form-reporter invalid-form-reporter))
