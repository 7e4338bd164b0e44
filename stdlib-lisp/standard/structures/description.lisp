;;;; Parsing DEFSTRUCT. What a structure that includes this one needs to know is kept as the name's
;;;; :STRUCTURE-DESCRIPTION. That is plain data, so compiled code installs it without this module:
;;;;
;;;;   (:representation TYPE :slots (SLOT...) :size SIZE :tags ((INDEX . NAME)...))
;;;;
;;;; TYPE is the :TYPE option, or NIL for a true structure. The tags are the names that :NAMED puts
;;;; in a list or vector. A SLOT is (NAME INITFORM TYPE READ-ONLY-P INDEX ACCESSORS TRUSTED-P), and
;;;; the included slots come first. ACCESSORS has this structure's accessor and then its ancestors'.
;;;; A slot is trusted when everything that can write it checks TYPE, so that reading need not.

(in-package :cleat-core)

(defun struct-slot-name (slot) (first slot))
(defun struct-slot-initform (slot) (second slot))
(defun struct-slot-type (slot) (third slot))
(defun struct-slot-read-only-p (slot) (fourth slot))
(defun struct-slot-index (slot) (fifth slot))
(defun struct-slot-accessors (slot) (sixth slot))
(defun struct-slot-trusted-p (slot) (seventh slot))

(defun structure-slot-types (name)
  "The type of each slot of the structure NAME, in order."
  (mapcar #'struct-slot-type (getf (definition name :structure-description) :slots)))

(defun structure-symbol (&rest parts)
  "The symbol in the current package whose name joins the string designators PARTS."
  (values (intern (apply #'concatenate 'string (mapcar #'string parts)))))

;;; Options become an association list of each keyword and its arguments.

(defun parse-structure-option (name option)
  (let* ((option (if (symbolp option) (list option) option))
         (arguments (and (consp option) (rest option)))
         (count (and (proper-list-p option) (length arguments))))
    (unless (and count
                 (case (first option)
                   (:conc-name (and (<= count 1)
                                    (typep (first arguments) '(or symbol string character))))
                   (:constructor (and (<= count 2)
                                      (symbolp (first arguments))
                                      (proper-list-p (second arguments))))
                   ((:copier :predicate) (and (<= count 1) (symbolp (first arguments))))
                   ((:print-function :print-object) (<= count 1))
                   (:include (and (>= count 1) (symbolp (first arguments))))
                   (:initial-offset (and (= count 1) (typep (first arguments) '(integer 0))))
                   (:named (= count 0))
                   ;; ECL's. Every accessor is a place for MP's atomic operations.
                   (:atomic-accessors (<= count 1))
                   (:type (and (= count 1)
                               (let ((type (first arguments)))
                                 (or (member type '(list vector))
                                     (and (proper-list-p type)
                                          (eq (first type) 'vector)
                                          (<= (length type) 2))))))))
      (syntax-error "In DEFSTRUCT ~s, ~s is not a valid option." name option))
    option))

(defun parse-structure-options (name options)
  (let ((options (mapcar (lambda (option) (parse-structure-option name option)) options)))
    (flet ((refuse (control &rest arguments)
             (error "In DEFSTRUCT ~s, ~?." name control arguments)))
      (do ((tail options (rest tail)))
          ((null tail))
        (when (and (not (eq (caar tail) :constructor)) (assoc (caar tail) (rest tail)))
          (refuse "the option ~s is given twice" (caar tail))))
      (when (and (assoc :print-function options) (assoc :print-object options))
        (refuse ":PRINT-FUNCTION and :PRINT-OBJECT exclude each other"))
      (cond ((not (assoc :type options))
             (when (assoc :initial-offset options)
               (refuse ":INITIAL-OFFSET needs :TYPE")))
            ((or (assoc :print-function options) (assoc :print-object options))
             (refuse "a structure with :TYPE cannot have a printer"))
            ((assoc :named options)
             (unless (subtypep `(eql ,name) (representation-element-type
                                             (structure-option :type options)))
               (refuse "a vector of this :TYPE cannot hold the name that :NAMED asks for")))
            ((structure-option :predicate options)
             (refuse "a structure with :TYPE has a predicate only if it is :NAMED"))))
    options))

(defun structure-option (keyword options &optional default)
  "The argument of an option, or DEFAULT if the option or its argument is absent."
  (let ((arguments (rest (assoc keyword options))))
    (if arguments (first arguments) default)))

(defun representation-element-type (representation)
  (if (and (consp representation) (rest representation) (not (eq (second representation) '*)))
      (second representation)
      t))

(defun structure-accessor-name (name options slot-name)
  (let ((option (assoc :conc-name options)))
    (cond ((null option) (structure-symbol name "-" slot-name))
          ((second option) (structure-symbol (second option) slot-name))
          (t slot-name))))

;;; Slots

(defun parse-slot-specifier (name specifier)
  "Returns SPECIFIER as a list (NAME [INITFORM . OPTIONS])."
  (let ((slot (if (symbolp specifier) (list specifier) specifier)))
    (unless (and (proper-list-p slot)
                 (symbolp (first slot))
                 (do ((tail (cddr slot) (cddr tail)))
                     ((null tail) t)
                   (unless (and (member (first tail) '(:type :read-only)) (rest tail))
                     (return nil))))
      (syntax-error "In DEFSTRUCT ~s, the slot ~s is not of the form ~
                     (NAME [INITFORM [:TYPE type] [:READ-ONLY flag]])." name specifier))
    slot))

(defun check-distinct-slots (name slots)
  (do ((tail slots (rest tail)))
      ((null tail))
    (when (assoc (caar tail) (rest tail) :test #'string=)
      (syntax-error "In DEFSTRUCT ~s, there are two slots named ~a." name (caar tail)))))

(defun included-description (name options environment)
  (let* ((parent (structure-option :include options))
         (description (and parent (definition parent :structure-description)))
         (representation (structure-option :type options))
         (inherited (getf description :representation)))
    (cond ((or (not (assoc :include options)) (eq parent 'structure-object)) nil)
          ((null description)
           (syntax-error "DEFSTRUCT ~s includes ~s, which is not a structure." name parent))
          ((do ((ancestor parent (and (not inherited) (structure-parent ancestor))))
               ((or (null ancestor) (eq ancestor name)) ancestor))
           (syntax-error "DEFSTRUCT ~s cannot include itself." name))
          ((or (equal representation inherited)
               (and representation inherited
                    (subtypep representation inherited environment)
                    (subtypep inherited representation environment)))
           description)
          (t (syntax-error "DEFSTRUCT ~s includes ~s, whose :TYPE is different." name parent)))))

(defun inherit-struct-slot (name options slot override environment)
  "SLOT as the structure NAME has it. OVERRIDE is its specifier in the :INCLUDE option, if any."
  (let* ((inherited-type (struct-slot-type slot))
         (type (getf (cddr override) :type inherited-type))
         (read-only-p (getf (cddr override) :read-only (struct-slot-read-only-p slot)))
         (same-type-p (equal type inherited-type)))
    (when (and (struct-slot-read-only-p slot) (not read-only-p))
      (syntax-error "In DEFSTRUCT ~s, the included slot ~s must stay read-only."
                    name (struct-slot-name slot)))
    (list (struct-slot-name slot)
          (if (rest override) (second override) (struct-slot-initform slot))
          (if (or same-type-p (subtypep type inherited-type environment))
              type
              `(and ,type ,inherited-type))
          read-only-p
          (struct-slot-index slot)
          (cons (structure-accessor-name name options (struct-slot-name slot))
                (struct-slot-accessors slot))
          ;; The parent's writer checks only the parent's type.
          (and same-type-p (struct-slot-trusted-p slot)))))

(defun included-struct-slots (name options parent environment)
  (let ((overrides (mapcar (lambda (specifier) (parse-slot-specifier name specifier))
                           (cddr (assoc :include options))))
        (slots (getf parent :slots)))
    (check-distinct-slots name overrides)
    (dolist (override overrides)
      (unless (assoc (first override) slots :test #'string=)
        (syntax-error "In DEFSTRUCT ~s, the included structure has no slot ~s."
                      name (first override))))
    (mapcar (lambda (slot)
              (inherit-struct-slot name options slot
                                   (assoc (struct-slot-name slot) overrides :test #'string=)
                                   environment))
            slots)))

(defun uninitialized-slot-p (slot-name options)
  "Whether a constructor names the slot as an &AUX variable with no value."
  (dolist (option options)
    (when (eq (first option) :constructor)
      (dolist (parameter (nth-value 4 (parse-lambda-list (third option) :ordinary)))
        (when (and (null (rest parameter)) (string= (first parameter) slot-name))
          (return-from uninitialized-slot-p t))))))

(defun describe-structure (name options specifiers environment)
  (let* ((parent (included-description name options environment))
         (representation (structure-option :type options))
         (index (+ (getf parent :size 0) (structure-option :initial-offset options 0)))
         (tags (getf parent :tags))
         (slots (reverse (included-struct-slots name options parent environment))))
    (when (and representation (assoc :named options))
      (push (cons index name) tags)
      (incf index))
    (dolist (specifier specifiers)
      (destructuring-bind (slot-name &optional initform &key (type t) read-only)
          (parse-slot-specifier name specifier)
        (push (list slot-name initform type read-only index
                    (list (structure-accessor-name name options slot-name))
                    (not (or representation (uninitialized-slot-p slot-name options))))
              slots)
        (incf index)))
    (check-distinct-slots name slots)
    (list :representation representation :slots (nreverse slots) :size index :tags tags)))
