;;;; What the compiler macros of this module share.
;;;;
;;;; A visible function is a LAMBDA form or #'NAME. Evaluating one has no effect, so it can
;;;; move into a loop, where the compiler calls it directly or turns it into a LET. That makes no
;;;; closure, and a RETURN-FROM inside it needs no throw. Each expansion evaluates the other
;;;; arguments once and in order, and signals what the function would. Every block and tag in it is
;;;; a fresh symbol. A call of any other shape is left to the function.

(in-package :cleat-core)

(defmacro define-call-rewrite (name (arguments) &body body)
  "Define a compiler macro for NAME. BODY gives an expansion for the list ARGUMENTS, or NIL."
  `(define-compiler-macro ,name (&whole form &rest ,arguments &environment environment)
     (finish-open-coding form ,arguments (progn ,@body) environment)))

(defun visible-function-p (form)
  (and (consp form)
       (consp (cdr form))
       (or (eq (car form) 'lambda)
           (and (eq (car form) 'function) (null (cddr form))))))

(defun visible-function-name (form)
  "The symbol in the form #'SYMBOL, or NIL."
  (and (visible-function-p form) (eq (car form) 'function) (symbolp (cadr form)) (cadr form)))

(defun quoted-form-p (form)
  (and (consp form) (eq (car form) 'quote) (consp (cdr form))))

(defun finish-open-coding (form arguments expansion environment)
  "An undefined function is an error even if the loop never calls it, so look each one up first."
  (unless expansion
    (return-from finish-open-coding form))
  (dolist (argument arguments expansion)
    (let ((name (visible-function-name argument)))
      (when (and name (not (local-function-p name environment)) (not (fboundp name)))
        (setf expansion `(progn ,argument ,expansion))))))

(defun only-keywords-p (options allowed)
  "Whether OPTIONS are pairs whose keywords are literal, distinct and among ALLOWED."
  (or (null options)
      (and (cdr options)
           (member-eq (car options) allowed)
           (only-keywords-p (cddr options) (remove (car options) allowed)))))

(defun visible-option-p (options keyword)
  "Whether the argument for KEYWORD is absent or a visible function."
  (visible-function-p (getf options keyword '#'identity)))

(defun keyed-form (options form)
  (let ((key (getf options :key)))
    (if key `(funcall ,key ,form) form)))

(defun fresh-variables (forms name)
  (mapcar (lambda (form) (declare (ignore form)) (gensym name)) forms))

(defun list-loop-form (lists make-body)
  "A loop over the forms LISTS in step. MAKE-BODY takes the variables that hold their tails."
  (let ((tails (fresh-variables lists "TAIL"))
        (next (gensym "NEXT")))
    `(let ,(mapcar #'list tails lists)
       (tagbody
          ,next
          (when (and ,@(mapcar (lambda (tail) `(consp ,tail)) tails))
            ,(funcall make-body tails)
            (setq ,@(mapcan (lambda (tail) (list tail `(cdr ,tail))) tails))
            (go ,next)))
       ,@(mapcar (lambda (tail) `(check-list-tail ,tail)) tails))))

(defun sequence-loop-form (forms make-body)
  "A loop over the sequences FORMS in step. MAKE-BODY takes the variables that hold their elements,
and the one that holds the index. A vector's tail variable holds the vector throughout."
  (let ((sequences (fresh-variables forms "SEQUENCE"))
        (tails (fresh-variables forms "TAIL"))
        (ends (fresh-variables forms "END"))
        (elements (fresh-variables forms "ELEMENT"))
        (index (gensym "INDEX"))
        (next (gensym "NEXT"))
        (done (gensym "DONE")))
    (flet ((element-binding (element sequence tail end)
             `(,element (cond ((consp ,tail) (car ,tail))
                              ((< ,index ,end) (aref ,tail ,index))
                              (t (unless (eq ,tail ,sequence) (check-list-tail ,tail))
                                 (go ,done))))))
      `(let* (,@(mapcar #'list sequences forms)
              ,@(mapcar #'list tails sequences)
              ,@(mapcar (lambda (end sequence) `(,end (vector-steps ,sequence))) ends sequences)
              (,index 0))
         (tagbody
            ,next
            (let ,(mapcar #'element-binding elements sequences tails ends)
              ,(funcall make-body elements index))
            ,@(mapcar (lambda (tail) `(when (consp ,tail) (setq ,tail (cdr ,tail)))) tails)
            (setq ,index (known-the '(integer 0 4294967295) (1+ ,index)))
            (go ,next)
            ,done)))))

(defun collecting-form (make-loop)
  "A form that builds a list. MAKE-LOOP takes the variable that holds its last cons so far."
  (let ((head (gensym "HEAD"))
        (last (gensym "LAST")))
    `(let* ((,head (cons nil nil))
            (,last ,head))
       ,(funcall make-loop last)
       (cdr ,head))))

(defun collect-form (last form)
  `(setq ,last (setf (cdr ,last) (cons ,form nil))))

(defun searching-form (make-loop default)
  "A form whose value is DEFAULT, unless the loop leaves the block whose name MAKE-LOOP takes."
  (let ((name (gensym "SEARCH")))
    `(block ,name
       ,(funcall make-loop name)
       ,default)))
