;;;; Recording what a loading call does, as forms that do the same with no files at hand.

(in-package :cleat-core)

(defvar *replay* '() "The forms so far for the loading call that is running, last first.")
(defvar *system-notes* '()
  "The forms that tell ASDF of its systems. They go first, as a system's files may ask about it.")
(defvar *part-count* 0)
(defvar *script-directory*)
(defvar *recorded-features*)
(defvar *recorded-modules*)
(defvar *recorded-systems*)

(defun new-part-name ()
  (princ-to-string (incf *part-count*)))

(defun call-asdf (name &rest arguments)
  (apply (find-symbol name "ASDF") arguments))

(defun record-system (name)
  (let ((system (call-asdf "REGISTERED-SYSTEM" name)))
    (push name *recorded-systems*)
    (if (call-asdf "FIND-BUILT-IN-SYSTEM" name)
        (push `(load-built-in-system ,name) *replay*)
        (push `(note-program-system ,name ,(call-asdf "COMPONENT-VERSION" system)
                                    ,(call-asdf "SYSTEM-SOURCE-FILE" system))
              *system-notes*))))

(defun record-new-systems ()
  "With a system such as \"tool/main\" goes \"tool\", whose version and folder its code may ask for."
  (when (member :asdf *features*)
    (dolist (loaded (call-asdf "ALREADY-LOADED-SYSTEMS"))
      (let ((primary (call-asdf "PRIMARY-SYSTEM-NAME" loaded)))
        (dolist (name (list loaded primary))
          (unless (or (member name *recorded-systems* :test #'string=)
                      (not (call-asdf "REGISTERED-SYSTEM" name)))
            (record-system name)))))))

(defun record-state ()
  "Record what the definitions of systems have done since the last file, as they are left out."
  (record-new-systems)
  (dolist (feature (set-difference *features* (shiftf *recorded-features* *features*)))
    (push `(pushnew ',feature *features*) *replay*))
  (dolist (module (set-difference *modules* (shiftf *recorded-modules* *modules*)))
    (push `(provide ,module) *replay*)))

(defun record-package (package)
  "Libraries refer to the package of their .asd file, and to such constants in it as a version."
  (let ((own (let ((symbols '()))
               (do-symbols (symbol package (remove-duplicates symbols))
                 (when (eq (symbol-package symbol) package)
                   (push symbol symbols))))))
    (push `(defpackage ,(package-name package)
             (:nicknames ,@(package-nicknames package))
             (:shadow ,@(mapcar #'symbol-name (package-shadowing-symbols package)))
             (:use ,@(set-difference (mapcar #'package-name (package-use-list package))
                                     '("ASDF" "UIOP") :test #'string=))
             (:export ,@(loop for symbol in own
                              when (eq (nth-value 1 (find-symbol (string symbol) package)) :external)
                                collect (symbol-name symbol))))
          *replay*)
    (dolist (symbol own)
      (when (and (boundp symbol) (typep (symbol-value symbol) '(or string number symbol pathname)))
        (push `(set (intern ,(symbol-name symbol) ,(package-name package)) ',(symbol-value symbol))
              *replay*)))))

(defun record-system-definition (load)
  (let ((before (list-all-packages)))
    (funcall load)
    (dolist (package (set-difference (list-all-packages) before))
      (when (find "ASDF" (package-use-list package) :key #'package-name :test #'string=)
        (record-package package)))))

(defun system-data-p (path)
  "Whether PATH names a file within the folder of a system."
  (let ((file (probe-file (ext:parse-native-namestring path))))
    (and file
         (pathname-name file)
         (member :asdf *features*)
         (some (lambda (name)
                 (let ((definition (call-asdf "SYSTEM-SOURCE-FILE"
                                              (call-asdf "REGISTERED-SYSTEM" name))))
                   (and definition
                        (eql (search (directory-namestring definition) (namestring file)) 0))))
               (call-asdf "REGISTERED-SYSTEMS")))))

(defun record-compiled-file (load)
  "The program also holds the data that the file reads as it loads, as a saved image would."
  (record-state)
  (let ((data '()))
    ;; A file that it loads by itself is one that it will load again.
    (let ((*load-interceptor* (lambda (load compiled-p external-format)
                                (if (or compiled-p (system-definition-loading-p))
                                    (record-load load compiled-p external-format)
                                    (funcall load))))
          (*input-redirector* (lambda (path)
                                (when (and (not (assoc path data :test #'string=))
                                           (system-data-p path))
                                  (push (cons path (add-data-part path)) data))
                                path)))
      (funcall load))
    (push `(run-part-with-data ,(add-compiled-part (new-part-name) *load-truename*)
                               ,*load-truename* ',data)
          *replay*)))

(defun system-definition-loading-p ()
  (equal (pathname-type *load-truename*) "asd"))

(defun quicklisp-setup-loading-p ()
  (and (equal (file-namestring *load-truename*) "setup.lisp")
       (probe-file (merge-pathnames "dists/" (directory-namestring *load-truename*)))))

(defvar *loading-script-p* nil "Whether the loading call that is running is LOAD itself.")

(defun record-load (load compiled-p external-format)
  "What LOAD calls during a build. The function LOAD would load the file as usual."
  (cond (compiled-p (record-compiled-file load))
        ((system-definition-loading-p) (record-system-definition load))
        ((quicklisp-setup-loading-p) (let ((*load-interceptor* nil)) (funcall load)))
        (t (record-state)
           (let ((part (compile-script (new-part-name) external-format (not *loading-script-p*))))
             (push `(run-program-part
                     ,part (program-relative-pathname
                            ,(enough-namestring *load-truename* *script-directory*)))
                   *replay*)))))

(defun call-recording (site function loading-script-p)
  "Run the loading call FUNCTION, and add the forms that repeat it to the list in the CDR of SITE."
  (let ((*replay* '())
        (*system-notes* '())
        (*load-interceptor* #'record-load)
        (*loading-script-p* loading-script-p))
    (setf *recorded-features* *features* *recorded-modules* *modules*)
    (multiple-value-prog1 (funcall function)
      (record-state)
      (setf (car site) t
            (cdr site) (append (cdr site) *system-notes* (reverse *replay*))))))
