;;;; Where compiled files go: under the cache, in a copy of the source's directories.

(in-package :asdf)

(defvar *user-cache* (xdg-cache-home "common-lisp" (strcat (implementation-identifier) "/"))
  "The directory of compiled files, which is one for this build of Cleat.")

(defvar *output-translations* :unset
  "Pairs of a source directory, or T for any, and where its outputs go, or T for beside it.")

(defvar *writable-caches* (make-hash-table :test 'equal))

(defun user-cache ()
  "If the user's cache cannot be written, one that lasts as long as this Lisp stands in for it."
  (values (ensure-gethash *user-cache* *writable-caches*
                          (lambda ()
                            (cleat-core::writable-directory (resolve-location *user-cache*))))))

(defvar *here-directory* nil "The directory of the configuration file that is being read.")

(defun resolve-location (location)
  "The directory that LOCATION names in a configuration: a path, a keyword, or a list of steps."
  (flet ((resolve-step (step)
           (etypecase step
             (string (ensure-directory-pathname (if (eql (first-char step) #\~)
                                                    (pathname step)
                                                    (parse-native-namestring step))))
             (pathname (ensure-directory-pathname step))
             ((eql :home) (user-homedir-pathname))
             ((eql :here) (or *here-directory* *default-pathname-defaults*))
             ((eql :root) (pathname "/"))
             ((eql :user-cache) (user-cache))
             ((eql :implementation) (ensure-directory-pathname (implementation-identifier)))
             ((eql :implementation-type) (pathname "cleat/"))
             ((member :**/ :*.*.*) *nil-pathname*)
             (cons (resolve-location step)))))
    (reduce (lambda (base step) (merge-pathnames* (resolve-step step) base))
            (ensure-list location)
            :initial-value (pathname-directory-pathname (get-pathname-defaults)))))

(defun parse-output-translations (configuration)
  (flet ((side (location)
           (if (member location '(t nil "") :test #'equal) t (resolve-location location))))
    (cond ((emptyp configuration) '())
          ((eql (first-char configuration) #\()
           (parse-output-translations (safe-read-from-string configuration)))
          ((stringp configuration)
           (loop with words = (split-string configuration
                                            :separator (list (inter-directory-separator)))
                 for from = (pop words)
                 while from
                 unless (emptyp from)
                   collect (cons (side from) (side (pop words)))))
          ((typep configuration '(cons (eql :output-translations)))
           (loop for directive in (rest configuration)
                 if (eq directive :disable-cache)
                   collect (cons t t)
                 else if (consp directive)
                   collect (cons (side (first directive)) (side (second directive)))))
          (t (definition-error "~s is not a configuration of output translations."
                               configuration)))))

(defun initialize-output-translations (&optional (configuration
                                                  (getenv "ASDF_OUTPUT_TRANSLATIONS")))
  "Say where outputs go, by (:OUTPUT-TRANSLATIONS (from to)...) or a string \"FROM:TO:...\"."
  (setf *output-translations*
        (stable-sort (parse-output-translations configuration) #'>
                     :key (lambda (pair)
                            (if (eq (car pair) t) 0 (length (pathname-directory (car pair))))))))

(defun ensure-output-translations ()
  "Read the configuration of outputs, unless that has been done."
  (if (eq *output-translations* :unset) (initialize-output-translations) *output-translations*))

(defun clear-output-translations ()
  "Forget the configuration of outputs."
  (setf *output-translations* :unset)
  (values))

(defun disable-output-translations ()
  "Put compiled files beside their sources."
  (initialize-output-translations '(:output-translations :disable-cache)))

(defun relocate (pathname directory)
  (merge-pathnames* (relativize-pathname-directory pathname) directory))

(defun cached-pathname (pathname)
  (let ((cache (user-cache)))
    (if (subpathp pathname cache) pathname (relocate pathname cache))))

(defun apply-output-translations (designator)
  "Where an output goes that would by nature be the file DESIGNATOR."
  (let ((pathname (physicalize-pathname (merge-pathnames* (pathname designator)))))
    (loop for (from . to) in (ensure-output-translations)
          for rest = (if (eq from t) pathname (subpathp pathname from))
          when rest
            return (if (or (eq to t) (subpathp pathname to)) pathname (relocate rest to))
          finally (return (cached-pathname pathname)))))
