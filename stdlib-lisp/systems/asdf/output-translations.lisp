;;;; Where compiled files go: under the cache, in a copy of the source's directories.

(in-package :asdf)

(defvar *output-translations* :unset
  "Pairs of a source directory, or T for any, and where its outputs go, or T for beside it.")

(defvar *output-translations-parameter* nil "What INITIALIZE-OUTPUT-TRANSLATIONS was last given.")

(defun parse-output-translations (configuration)
  (flet ((side (location)
           (if (member location '(t nil "") :test #'equal) t (uiop::location-directory location))))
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
  (setf *output-translations-parameter* configuration
        *output-translations*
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
  (let ((cache (uiop::user-cache)))
    (if (subpathp pathname cache) pathname (relocate pathname cache))))

(defun apply-output-translations (designator)
  "Where an output goes that would by nature be the file DESIGNATOR."
  (let ((pathname (physicalize-pathname (merge-pathnames* (pathname designator)))))
    (loop for (from . to) in (ensure-output-translations)
          for rest = (if (eq from t) pathname (subpathp pathname from))
          when rest
            return (if (or (eq to t) (subpathp pathname to)) pathname (relocate rest to))
          finally (return (cached-pathname pathname)))))

(setf *output-translation-function* 'apply-output-translations)
(register-clear-configuration-hook 'clear-output-translations)
