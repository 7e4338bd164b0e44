;;;; DESCRIBE and INSPECT, which both show an object as a list of labelled parts.

(in-package :cleat-core)

(defconstant +most-parts+ 50
  "How many elements of a collection are listed.")

(defvar *unbound-part* (make-symbol "UNBOUND")
  "Stands for the value of an unbound slot.")

(defun brief-text (object)
  "OBJECT as PRIN1 prints it, on one line of moderate length."
  (let* ((*print-circle* t)
         (*print-readably* nil)
         (*print-pretty* nil)
         (*print-length* 12)
         (*print-level* 4)
         (text (prin1-to-string object)))
    (cond ((eq object *unbound-part*) "#<unbound>")
          ((> (length text) 200) (concatenate 'string (subseq text 0 197) "..."))
          (t text))))

(defun slot-parts (object)
  (loop for slot in (mop:class-slots (class-of object))
        for name = (mop:slot-definition-name slot)
        collect (cons (symbol-name name)
                      (if (slot-boundp object name) (slot-value object name) *unbound-part*))))

(defun class-parts (class)
  (let ((slots (if (mop:class-finalized-p class)
                   (mop:class-slots class)
                   (mop:class-direct-slots class))))
    `(("Superclasses" . ,(mapcar #'class-name (mop:class-direct-superclasses class)))
      ("Subclasses" . ,(mapcar #'class-name (mop:class-direct-subclasses class)))
      ("Slots" . ,(mapcar #'mop:slot-definition-name slots)))))

(defun list-parts (list)
  (loop for tail = list then (cdr tail)
        for index below +most-parts+
        while (consp tail)
        collect (cons (format nil "[~d]" index) (car tail)) into parts
        finally (return (append parts (and tail (list (cons "Tail" tail)))))))

(defun array-parts (array)
  `(("Element type" . ,(array-element-type array))
    ("Dimensions" . ,(array-dimensions array))
    ,@(and (array-has-fill-pointer-p array) `(("Fill pointer" . ,(fill-pointer array))))
    ,@(and (array-element-type array)
           (not (stringp array))
           (loop for index below (min +most-parts+ (array-total-size array))
                 collect (cons (format nil "[~d]" index) (row-major-aref array index))))))

(defun table-parts (table)
  `(("Test" . ,(hash-table-test table))
    ("Count" . ,(hash-table-count table))
    ,@(loop for key being the hash-keys of table using (hash-value value)
            repeat +most-parts+
            collect (cons (format nil "[~a]" (brief-text key)) value))))

(defun object-parts (object)
  "An alist from labels to the objects that make up OBJECT."
  (macrolet ((parts (&rest labels-and-readers)
               `(list ,@(loop for (label reader) on labels-and-readers by #'cddr
                              collect `(cons ,label (,reader object))))))
    (typecase object
      (symbol `(,@(parts "Package" symbol-package)
                ,@(and (boundp object) (parts "Value" symbol-value))
                ,@(and (symbol-plist object) (parts "Properties" symbol-plist))))
      (cons (list-parts object))
      (integer (parts "Bits" integer-length))
      (ratio (parts "Numerator" numerator "Denominator" denominator))
      (float (parts "Binary digits" float-digits))
      (complex (parts "Real part" realpart "Imaginary part" imagpart))
      (character (parts "Code" char-code "Name" char-name))
      (array (array-parts object))
      (hash-table (table-parts object))
      (package (parts "Nicknames" package-nicknames "Uses" package-use-list
                      "Used by" package-used-by-list "Exports" sorted-external-symbols))
      (pathname (parts "Directory" pathname-directory "Name" pathname-name "Type" pathname-type
                       "Version" pathname-version))
      (stream (parts "Open" open-stream-p "Input" input-stream-p "Output" output-stream-p))
      (class (class-parts object))
      (generic-function (mapcar (lambda (method) (cons "Method" method))
                                (reverse (mop:generic-function-methods object))))
      (method (parts "Qualifiers" method-qualifiers "Specializers" mop:method-specializers))
      ((or standard-object structure-object condition) (slot-parts object)))))

(defun sorted-external-symbols (package)
  (sort (loop for symbol being the external-symbols of package collect symbol) #'string<))

(defun print-parts (parts stream &key numbered)
  (loop with width = (min 30 (reduce #'max parts :key (lambda (part) (length (car part)))
                                                 :initial-value 0))
        for (label . value) in parts
        for index from 0
        do (format stream "  ~@[~2d. ~]~va  ~a~%"
                   (and numbered index) width label (brief-text value))))

(defun print-documentation (text stream)
  (when text
    (with-input-from-string (lines text)
      (loop for line = (read-line lines nil)
            while line
            do (format stream "  ~a~%" line)))))

(defun print-parameters (stream lambda-list known)
  (when known
    (format stream "  Lambda list: (~{~a~^ ~})~%" (parameter-texts lambda-list))))

(defun describe-operator (name stream)
  (let ((kind (operator-phrase name)))
    (when kind
      (format stream "~%~s names a ~a.~%" name kind)
      (multiple-value-call #'print-parameters stream (operator-lambda-list name))
      (print-documentation (documentation name 'function) stream)
      (print-parts (object-parts (fdefinition name)) stream))))

(defun describe-meanings (symbol stream)
  (let ((kind (or (variable-phrase symbol) (and (documentation symbol 'variable) "variable")))
        (class (find-class symbol nil)))
    (when kind
      (format stream "~%~s names a ~a.~%" symbol kind)
      (print-documentation (documentation symbol 'variable) stream))
    (describe-operator symbol stream)
    (describe-operator `(setf ,symbol) stream)
    (when (or class (definition symbol :type-expander))
      (format stream "~%~s names a ~:[type~;class~].~%" symbol class)
      (print-documentation (documentation symbol 'type) stream)
      (when class
        (print-parts (class-parts class) stream)))))

(defun print-heading (object stream)
  (format stream "~&~a is of class ~s.~%" (brief-text object) (class-name (class-of object))))

(defgeneric describe-object (object stream)
  (:documentation "Prints what DESCRIBE shows. Programs define methods, and call DESCRIBE.")
  (:method (object stream)
    (print-heading object stream)
    (when (functionp object)
      (multiple-value-call #'print-parameters stream (lambda-list-of-function object)))
    (when (typep object '(or function package class method))
      (print-documentation (documentation object t) stream))
    (print-parts (object-parts object) stream)
    (when (symbolp object)
      (describe-meanings object stream))))

(defun describe (object &optional stream)
  "Prints what is known of OBJECT: its parts, and for a symbol all that it names."
  (let ((stream (case stream ((nil) *standard-output*) ((t) *terminal-io*) (t stream)))
        (*print-readably* nil))
    (describe-object object stream)
    (fresh-line stream)
    (values)))

(defun inspect (object)
  "Shows the parts of OBJECT by number, and asks which to look into."
  (let ((path (list object))
        (stream *query-io*))
    (loop while path
          do (let ((parts (object-parts (first path))))
               (print-heading (first path) stream)
               (print-parts parts stream :numbered t)
               (format stream "Inspect (a number, u for up, q to quit): ")
               (finish-output stream)
               (let* ((answer (string-trim " " (read-line stream nil "q")))
                      (index (parse-integer answer :junk-allowed t)))
                 (cond ((string-equal answer "q") (setf path '()))
                       ((string-equal answer "u") (pop path))
                       ((and index (< -1 index (length parts)))
                        (push (cdr (nth index parts)) path)))))))
  (values))
