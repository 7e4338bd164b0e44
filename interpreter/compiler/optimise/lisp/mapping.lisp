;;;; Mapping, quantifying and reducing as loops.

(in-package :cleat-core)

(defun mapping-call-p (arguments)
  (and (cdr arguments) (visible-function-p (car arguments))))

(defun open-code-list-mapping (arguments on-tails results)
  "RESULTS says what becomes of the function's values: :IGNORE, :COLLECT or :SPLICE."
  (when (mapping-call-p arguments)
    (destructuring-bind (function . lists) arguments
      (flet ((call (tails)
               `(funcall ,function
                         ,@(if on-tails tails (mapcar (lambda (tail) `(car ,tail)) tails)))))
        (if (eq results :ignore)
            (let ((first (gensym "LIST")))
              `(let ((,first ,(car lists)))
                 ,(list-loop-form (cons first (cdr lists)) #'call)
                 ,first))
            (collecting-form
             (lambda (last)
               (list-loop-form lists
                               (lambda (tails)
                                 (if (eq results :collect)
                                     (collect-form last (call tails))
                                     `(setq ,last (splice-after ,last ,(call tails)))))))))))))

(define-call-rewrite mapc (arguments) (open-code-list-mapping arguments nil :ignore))
(define-call-rewrite mapcar (arguments) (open-code-list-mapping arguments nil :collect))
(define-call-rewrite mapcan (arguments) (open-code-list-mapping arguments nil :splice))
(define-call-rewrite mapl (arguments) (open-code-list-mapping arguments t :ignore))
(define-call-rewrite maplist (arguments) (open-code-list-mapping arguments t :collect))
(define-call-rewrite mapcon (arguments) (open-code-list-mapping arguments t :splice))

(defun sequence-mapping-form (arguments use-call)
  "A loop in which USE-CALL makes the body from the call of the function."
  (sequence-loop-form (cdr arguments)
                      (lambda (elements index)
                        (declare (ignore index))
                        (funcall use-call `(funcall ,(car arguments) ,@elements)))))

(defun vector-mapping-form (type arguments)
  "MAP to any type of sequence, through a buffer of the results."
  (let ((sequences (fresh-variables (cdr arguments) "SEQUENCE"))
        (buffer (gensym "BUFFER"))
        (count (gensym "COUNT")))
    (and (quoted-form-p type)
         `(let* (,@(mapcar #'list sequences (cdr arguments))
                 (,buffer (make-mapping-buffer ,type ,@sequences))
                 (,count 0))
            ,(sequence-mapping-form
              (cons (car arguments) sequences)
              (lambda (call)
                `(setq ,count (add-mapping-result ,buffer ,count ,call))))
            (finish-mapping ,type ,buffer ,count)))))

(define-call-rewrite map (arguments)
  (destructuring-bind (&optional type &rest mapping) arguments
    (cond ((not (mapping-call-p mapping)) nil)
          ((or (null type) (equal type ''nil))
           (sequence-mapping-form mapping #'identity))
          ((equal type ''list)
           (collecting-form
            (lambda (last)
              (sequence-mapping-form mapping (lambda (call) (collect-form last call))))))
          (t (vector-mapping-form type mapping)))))

(defun open-code-quantifier (arguments stop-when-true default)
  "The value is DEFAULT unless the loop stops early. Only SOME returns the predicate's value."
  (when (mapping-call-p arguments)
    (let ((value (gensym "VALUE")))
      (searching-form
       (lambda (block)
         (sequence-mapping-form
          arguments
          (lambda (call)
            (if (and stop-when-true (not default))
                `(let ((,value ,call)) (when ,value (return-from ,block ,value)))
                `(,(if stop-when-true 'when 'unless) ,call (return-from ,block ,(not default)))))))
       default))))

(define-call-rewrite some (arguments) (open-code-quantifier arguments t nil))
(define-call-rewrite notany (arguments) (open-code-quantifier arguments t t))
(define-call-rewrite every (arguments) (open-code-quantifier arguments nil t))
(define-call-rewrite notevery (arguments) (open-code-quantifier arguments nil nil))

(defun empty-reduction-form (function)
  "What REDUCE does with no elements and no initial value, without a second copy of a LAMBDA's body.
NIL if there is no such form."
  (let* ((lambda (if (eq (car function) 'lambda) function (cadr function)))
         (parameters (and (consp lambda) (eq (car lambda) 'lambda) (cadr lambda)))
         (stand-in (cond ((symbolp lambda) function)
                         ((and (consp parameters)
                               (not (member-eq (car parameters) lambda-list-keywords)))
                          '(lambda (left right) (cons left right))))))
    (and stand-in
         `(locally (declare (notinline reduce))
            (reduce ,stand-in '())))))

(defun reduction-form (function sequence options)
  (let* ((seeded (get-properties options '(:initial-value)))
         (if-empty (or seeded (empty-reduction-form function)))
         (elements (gensym "SEQUENCE"))
         (result (gensym "RESULT"))
         (started (gensym "STARTED"))
         (value (gensym "VALUE")))
    (flet ((step-form (variables index)
             (declare (ignore index))
             (let ((combine `(funcall ,function ,result ,value)))
               `(let ((,value ,(keyed-form options (car variables))))
                  ,(if seeded
                       `(setq ,result ,combine)
                       `(setq ,result (if ,started ,combine ,value) ,started t))))))
      (and if-empty
           `(let ((,elements ,sequence)
                  (,result ,(getf options :initial-value))
                  ,@(unless seeded `((,started nil))))
              ,(sequence-loop-form (list elements) #'step-form)
              ,(if seeded result `(if ,started ,result ,if-empty)))))))

(define-call-rewrite reduce (arguments)
  (let ((options (cddr arguments)))
    (and (mapping-call-p arguments)
         (only-keywords-p options '(:key :initial-value))
         (visible-option-p options :key)
         (reduction-form (car arguments) (cadr arguments) options))))

(define-call-rewrite maphash (arguments)
  (when (and (mapping-call-p arguments) (null (cddr arguments)))
    (let ((cursor (gensym "CURSOR"))
          (next (gensym "NEXT")))
      `(let ((,cursor (hash-table-cursor ,(cadr arguments))))
         (tagbody
            ,next
            (when (hash-table-next ,cursor)
              (funcall ,(car arguments)
                       (hash-table-cursor-key ,cursor)
                       (hash-table-cursor-value ,cursor))
              (go ,next)))))))
