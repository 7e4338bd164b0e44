;;;; Writes the reference pages from the docstrings, into docs/ or the folder that is given.
;;;; It fails if an exported name has none. "npm run reference" runs this.

(require :clsql)
(require :uffi)

(defparameter *pages*
  '((:clsql "CLSQL" "[SQL](sql.md) and [View classes](sql-objects.md) are the guides.")
    (:uffi "UFFI" "[C libraries](ffi.md) is the guide.")
    (:ffi "FFI" "[C libraries](ffi.md) and [Inline C](inline-c.md) are the guides." :uffi)
    (:ext "EXT" "[Streams and processes](streams.md) and [Limits](limits.md) show most in use.")
    (:mp "MP" "[Threads](threads.md) is the guide.")
    (:js "JS" "[JavaScript from Lisp](javascript.md) is the guide."))
  "A package, its title, where to learn it, and a package whose page has the names that they share.")

(defvar *undocumented* '())

(defun exported-symbols (package)
  (and package
       (sort (loop for symbol being the external-symbols of package collect symbol) #'string<)))

(defun operator-kind (symbol)
  (cond ((macro-function symbol) "Macro")
        ((typep (fdefinition symbol) 'generic-function) "Generic function")
        (t "Function")))

(defun call-text (symbol)
  (let ((parameters (cleat-core::operator-parameters symbol)))
    (format nil "(~(~a~)~{ ~a~})" symbol (if (listp parameters) parameters '("...")))))

(defun placep (symbol)
  (or (fboundp `(setf ,symbol)) (cleat-core::definition symbol :setf-expander)))

(defun class-kind (class)
  (let ((parents (remove-if-not (lambda (name)
                                  (eq (nth-value 1 (find-symbol (string name) (symbol-package name)))
                                      :external))
                                (mapcar #'class-name (mop:class-direct-superclasses class)))))
    (format nil "~:[Class~;Condition~]~@[, under ~(~{`~a`~^ and ~}~)~]"
            (subtypep class 'condition)
            (remove-if (lambda (name) (member name '(t standard-object structure-object))) parents))))

(defun meanings (symbol)
  "A list of a heading and a kind of documentation, for each thing that SYMBOL names."
  (or (append (and (fboundp symbol)
                   `((,(format nil "~a `~a`~:[~;, also a place for `setf`~]"
                               (operator-kind symbol) (call-text symbol) (placep symbol))
                      function)))
              (and (boundp symbol) `((,(if (constantp symbol) "Constant" "Variable") variable)))
              (cond ((find-class symbol nil) `((,(class-kind (find-class symbol)) type)))
                    ((cleat-core::type-name-p symbol) '(("Type" type)))))
      (list (list nil (or (find-if (lambda (kind) (documentation symbol kind)) '(variable type))
                          'symbol)))))

(defun escaped (text)
  (with-output-to-string (out)
    (loop for character across text
          do (when (find character "\\`*_<[&~")
               (write-char #\\ out))
             (write-char character out))))

(defun paragraph (text)
  "A docstring whose lines are laid out, or begin as Markdown's lists do, is shown as it stands."
  (if (loop for (previous next) on (coerce text 'list)
            thereis (and (eql previous #\Newline) (find next " -+#>")))
      (format nil "```text~%~a~%```" text)
      (escaped text)))

(defun write-entry (symbol out)
  (format out "~%## ~a~%" (escaped (string-downcase symbol)))
  (loop for (heading kind) in (meanings symbol)
        for text = (documentation symbol kind)
        do (format out "~@[~%~a.~%~]~@[~%~a~%~]" heading (and text (paragraph text)))
           (when (zerop (length text))
             (push (list symbol kind) *undocumented*))))

(defun write-page (folder package title guide &optional other)
  (with-open-file (out (merge-pathnames (format nil "reference-~(~a~).md" package) folder)
                       :direction :output :if-exists :supersede :external-format :utf-8)
    (let* ((symbols (exported-symbols package))
           (shared (intersection symbols (exported-symbols other))))
      (format out "# ~a reference~%~%Every name that the package `~(~a~)` exports. ~a~%" title package guide)
      (format out "`npm run reference` writes this page from the docstrings, which `describe` also shows.~%")
      (when shared
        (format out "~%These are the same as in [~a](reference-~:*~(~a~).md): ~(~{`~a`~^, ~}~).~%"
                other (sort shared #'string<)))
      (dolist (symbol (exported-symbols package))
        (unless (member symbol (exported-symbols other))
          (write-entry symbol out))))))

(let ((folder (if ext:*args*
                  (uiop:ensure-directory-pathname (ext:parse-native-namestring (first ext:*args*)))
                  (merge-pathnames "../docs/" *load-truename*)))
      (*print-pretty* nil))
  (dolist (page *pages*)
    (apply #'write-page (truename (uiop:pathname-directory-pathname folder)) page))
  (when *undocumented*
    (format *error-output* "~:{~s has no documentation as a ~(~a~).~%~}" (reverse *undocumented*))
    (ext:quit 1)))
