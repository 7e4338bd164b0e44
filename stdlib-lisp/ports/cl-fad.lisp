;;;; The system cl-fad, over UIOP: files and directories, as its manual describes them.

(in-package :cleat-core)

(defpackage #:cl-fad
  (:use #:common-lisp)
  (:nicknames #:fad)
  (:import-from #:uiop #:pathname-directory-pathname)
  (:export #:*default-template* #:cannot-create-temporary-file #:canonical-pathname #:copy-file
           #:copy-stream #:delete-directory-and-files #:directory-exists-p #:directory-pathname-p
           #:file-exists-p #:invalid-temporary-pathname-template #:list-directory
           #:merge-pathnames-as-directory #:merge-pathnames-as-file #:open-temporary
           #:pathname-absolute-p #:pathname-as-directory #:pathname-as-file
           #:pathname-directory-pathname #:pathname-equal #:pathname-parent-directory
           #:pathname-relative-p #:pathname-root-p #:walk-directory #:with-open-temporary-file
           #:with-output-to-temporary-file))

(in-package :cl-fad)

;;; Pathnames

(defun directory-pathname-p (designator)
  "DESIGNATOR if it has neither name nor type."
  (and (member (pathname-name designator) '(nil :unspecific))
       (member (pathname-type designator) '(nil :unspecific))
       designator))

(defun pathname-as-directory (designator)
  "DESIGNATOR with its name and type as the last level of its directory."
  (uiop:ensure-directory-pathname designator))

(defun pathname-as-file (designator)
  "DESIGNATOR with the last level of its directory as its name and type, unless it has those."
  (let ((pathname (uiop:ensure-pathname (pathname designator) :want-non-wild t)))
    (if (directory-pathname-p pathname)
        (let* ((levels (pathname-directory pathname))
               (file (uiop:parse-native-namestring (first (last levels)))))
          (make-pathname :directory (butlast levels) :name (pathname-name file)
                         :type (pathname-type file) :defaults pathname))
        pathname)))

(defun pathname-absolute-p (designator)
  "Whether the directory of DESIGNATOR is absolute."
  (eq (first (pathname-directory designator)) :absolute))

(defun pathname-relative-p (designator)
  "Whether the directory of DESIGNATOR is relative or absent."
  (not (pathname-absolute-p designator)))

(defun pathname-root-p (designator)
  "Whether DESIGNATOR is the directory that is its own parent."
  (and (directory-pathname-p designator) (equal (pathname-directory designator) '(:absolute))))

(defun pathname-equal (left right)
  "Whether two pathnames have the same components."
  (and left right (eq (pathnamep left) (pathnamep right)) (uiop:pathname-equal left right)))

(defun canonical-pathname (designator)
  "DESIGNATOR without the levels \".\", and without each :BACK and the level before it."
  (let ((levels '()))
    (dolist (level (pathname-directory designator))
      (cond ((equal level "."))
            ((and (eq level :back) (stringp (first levels))) (pop levels))
            (t (push level levels))))
    (make-pathname :directory (nreverse levels) :defaults designator)))

(defun pathname-parent-directory (designator)
  "The directory above that of DESIGNATOR."
  (uiop:pathname-parent-directory-pathname (canonical-pathname designator)))

(defun merge-pathnames-as-directory (&rest designators)
  "The directory that is reached by entering that of each of DESIGNATORS in turn."
  (reduce (lambda (base next) (uiop:merge-pathnames* (pathname-directory-pathname next) base))
          designators :initial-value uiop:*nil-pathname*))

(defun merge-pathnames-as-file (&rest designators)
  "The last of DESIGNATORS, as seen after entering the directory of each of the others."
  (uiop:merge-pathnames* (first (last designators))
                         (apply #'merge-pathnames-as-directory (butlast designators))))

;;; Files and directories

(defun file-exists-p (designator)
  "The truename of a file or directory, or NIL."
  (probe-file designator))

(defun directory-exists-p (designator)
  "The truename of a directory, or NIL."
  (let ((found (probe-file designator)))
    (and found (directory-pathname-p found))))

(defun list-directory (directory &key (follow-symlinks t))
  "The files and directories in DIRECTORY, with FOLLOW-SYMLINKS as truenames."
  (directory (merge-pathnames uiop:*wild-file* (pathname-as-directory directory))
             :resolve-symlinks follow-symlinks))

(defun walk-directory (directory function &key directories (if-does-not-exist :error)
                                            (test (constantly t)) (follow-symlinks t))
  "Call FUNCTION with each file under DIRECTORY that satisfies TEST. With DIRECTORIES they count
too: after their contents, or for :BREADTH-FIRST before, when failing TEST skips the contents."
  (check-type if-does-not-exist (member :error :ignore))
  (labels ((visit (pathname)
             (when (funcall test pathname)
               (funcall function pathname)
               t))
           (walk-entry (pathname)
             (let ((file (pathname-as-file pathname)))
               (if (eq (ext:file-kind file nil) :link) (visit file) (walk pathname))))
           (walk (pathname)
             (cond ((not (directory-pathname-p pathname)) (visit pathname))
                   ((or (not (eq directories :breadth-first)) (visit pathname))
                    (mapc #'walk-entry (list-directory pathname :follow-symlinks follow-symlinks))
                    (when (and directories (not (eq directories :breadth-first)))
                      (visit pathname))))))
    (cond ((directory-exists-p directory) (walk (pathname-as-directory directory)))
          ((eq if-does-not-exist :error) (error "There is no directory ~a." directory))))
  (values))

(defun delete-directory-and-files (directory &key (if-does-not-exist :error))
  "Delete DIRECTORY and all that it holds, without following links."
  (uiop:delete-directory-tree (translate-logical-pathname (pathname-as-directory directory))
                              :validate t :if-does-not-exist if-does-not-exist)
  (values))

(defun copy-stream (from to &optional (checkp t))
  "Copy the rest of FROM to TO, which with CHECKP must be able to take its elements."
  (when (and checkp (not (subtypep (stream-element-type from) (stream-element-type to))))
    (error "~s cannot take the elements of ~s." to from))
  (uiop:copy-stream-to-stream from to :element-type (stream-element-type from))
  (values))

(defun copy-file (from to &key overwrite)
  "Copy the file FROM to TO, which may exist only with OVERWRITE."
  (uiop:with-input-file (in from :element-type '(unsigned-byte 8))
    (uiop:with-output-file (out to :element-type '(unsigned-byte 8)
                                   :if-exists (if overwrite :supersede :error))
      (copy-stream in out))))

;;; Temporary files

(defvar *default-template* "TEMPORARY-FILES:TEMP-%"
  "The namestring of a temporary file, in which % stands for a random word.")

(define-condition invalid-temporary-pathname-template (simple-error) ())
(define-condition cannot-create-temporary-file (simple-error) ())

(defun open-temporary (&rest options &key (template *default-template*) (max-tries 10000)
                                       (generate-random-string #'cleat-core::unique-token)
                                       (direction :output)
                       &allow-other-keys)
  "Create and open a file whose name is TEMPLATE with a random word for its %. Other OPTIONS are
as for OPEN."
  (check-type direction (member :output :io))
  (unless (find #\% template)
    (error 'invalid-temporary-pathname-template
           :format-control "The template ~s has no %." :format-arguments (list template)))
  (or (loop repeat max-tries
            for name = (uiop:frob-substrings template '("%") (funcall generate-random-string))
              thereis (apply #'open (translate-logical-pathname name)
                             :direction direction :if-exists nil :allow-other-keys t options))
      (error 'cannot-create-temporary-file
             :format-control "Every name that was tried for ~s is taken."
             :format-arguments (list template))))

(defmacro with-output-to-temporary-file ((stream &rest options) &body body)
  "Run BODY with STREAM open on a new file, as for OPEN-TEMPORARY, and return its pathname."
  `(with-open-stream (,stream (open-temporary ,@options))
     (locally ,@body)
     (pathname ,stream)))

(defmacro with-open-temporary-file ((stream &rest options &key keep &allow-other-keys) &body body)
  "Run BODY with STREAM open on a new file, which is then deleted unless the form KEEP is true."
  (let ((opened (gensym "STREAM")))
    `(let ((,opened (open-temporary ,@(uiop:remove-plist-key :keep options))))
       (unwind-protect (let ((,stream ,opened)) ,@body)
         (close ,opened)
         (unless ,keep
           (uiop:delete-file-if-exists (pathname ,opened)))))))

;;; The package PATH and the logical host have names that a program may want for itself, and so
;;; they are made only when the system is asked for.

(defun base-name (designator)
  (pathname (file-namestring designator)))

(defun complete-system ()
  (unless (ignore-errors (logical-pathname-translations "TEMPORARY-FILES"))
    (setf (logical-pathname-translations "TEMPORARY-FILES")
          `(("*.*.*" ,(uiop:temporary-directory)))))
  (loop with package = (or (find-package "PATH") (make-package "PATH" :use '()))
        for (name function)
          on '("DIRNAME" pathname-directory-pathname "BASENAME" base-name "-E" file-exists-p
               "-D" directory-exists-p "CATFILE" merge-pathnames-as-file
               "CATDIR" merge-pathnames-as-directory "RM-R" delete-directory-and-files
               "=" pathname-equal "ABSOLUTE-P" pathname-absolute-p "RELATIVE-P" pathname-relative-p
               "ROOT-P" pathname-root-p)
        by #'cddr
        do (shadow name package)
           (export (intern name package) package)
           (setf (fdefinition (intern name package)) (fdefinition function))))

(setf (cleat-core::definition :cl-fad :built-in-system) #'complete-system)
