;;;; Searching and filtering as loops.
;;;;
;;;; A searcher is a function that makes the loop for one family, such as FIND, FIND-IF and
;;;; FIND-IF-NOT. It takes the sequence form, and a function from an element form to a test form.

(in-package :cleat-core)

(defun first-match-form (sequence make-test positionp)
  (searching-form
   (lambda (block)
     (sequence-loop-form (list sequence)
                         (lambda (elements index)
                           `(when ,(funcall make-test (car elements))
                              (return-from ,block ,(if positionp index (car elements)))))))
   nil))

(defun find-searcher (sequence make-test)
  (first-match-form sequence make-test nil))

(defun position-searcher (sequence make-test)
  (first-match-form sequence make-test t))

(defun count-searcher (sequence make-test)
  (let ((count (gensym "COUNT")))
    `(let ((,count 0))
       ,(sequence-loop-form (list sequence)
                            (lambda (elements index)
                              (declare (ignore index))
                              `(when ,(funcall make-test (car elements))
                                 (setq ,count (known-the '(integer 0 4294967295) (1+ ,count))))))
       ,count)))

(defun remove-searcher (sequence make-test)
  (let ((model (gensym "SEQUENCE")))
    `(let ((,model ,sequence))
       (sequence-like
        ,model
        ,(collecting-form
          (lambda (last)
            (sequence-loop-form (list model)
                                (lambda (elements index)
                                  (declare (ignore index))
                                  `(unless ,(funcall make-test (car elements))
                                     ,(collect-form last (car elements)))))))))))

(defun member-searcher (list make-test)
  (searching-form
   (lambda (block)
     (list-loop-form (list list)
                     (lambda (tails)
                       `(when ,(funcall make-test `(car ,(car tails)))
                          (return-from ,block ,(car tails))))))
   nil))

(defun assoc-searcher (alist make-test)
  (let ((pair (gensym "PAIR")))
    (searching-form
     (lambda (block)
       (list-loop-form (list alist)
                       (lambda (tails)
                         `(let ((,pair (check-list-tail (car ,(car tails)))))
                            (when (and ,pair ,(funcall make-test `(car ,pair)))
                              (return-from ,block ,pair))))))
     nil)))

(defun open-code-predicate-search (arguments searcher wanted)
  (let ((options (cddr arguments)))
    (and (mapping-call-p arguments)
         (only-keywords-p options '(:key))
         (visible-option-p options :key)
         (funcall searcher
                  (cadr arguments)
                  (lambda (element)
                    (let ((call `(funcall ,(car arguments) ,(keyed-form options element))))
                      (if wanted call `(not ,call))))))))

(defun open-code-item-search (arguments searcher)
  "With neither a key nor a test, the function's own loop is as fast."
  (let ((options (cddr arguments))
        (item (gensym "ITEM")))
    (and options
         (only-keywords-p options '(:key :test))
         (visible-option-p options :key)
         (visible-option-p options :test)
         `(let ((,item ,(car arguments)))
            ,(funcall searcher
                      (cadr arguments)
                      (lambda (element)
                        `(funcall ,(getf options :test '#'eql)
                                  ,item
                                  ,(keyed-form options element))))))))

(defun identity-comparable-p (object)
  "Whether EQL with this object is the same as EQ."
  (or (symbolp object) (characterp object) (integerp object)))

(defun identity-search-p (arguments)
  "Whether a call of MEMBER or ASSOC can compare with EQ."
  (let ((item (car arguments))
        (options (cddr arguments)))
    (cond ((null (cdr arguments)) nil)
          (options (or (equal options '(:test #'eq)) (equal options '(:test 'eq))))
          ((quoted-form-p item) (identity-comparable-p (cadr item)))
          (t (or (keywordp item) (characterp item) (integerp item))))))

(defun short-literal-list-p (list room)
  (or (null list)
      (and (consp list)
           (plusp room)
           (identity-comparable-p (car list))
           (short-literal-list-p (cdr list) (1- room)))))

(defun open-code-literal-member (arguments)
  "MEMBER in a short literal list, as a chain of comparisons."
  (destructuring-bind (&optional item-form list &rest options) arguments
    (when (and (quoted-form-p list)
               (consp (cadr list))
               (short-literal-list-p (cadr list) 12)
               (or (null options) (identity-search-p arguments)))
      (let ((item (gensym "ITEM")))
        `(let ((,item ,item-form))
           (cond ,@(maplist (lambda (tail) `((eq ,item ',(car tail)) ',tail)) (cadr list))))))))

(define-call-rewrite member (arguments)
  (cond ((open-code-literal-member arguments))
        ((identity-search-p arguments) `(member-eq ,(car arguments) ,(cadr arguments)))
        (t (open-code-item-search arguments #'member-searcher))))

(define-call-rewrite assoc (arguments)
  (if (identity-search-p arguments)
      `(assoc-eq ,(car arguments) ,(cadr arguments))
      (open-code-item-search arguments #'assoc-searcher)))

(defun open-code-first-item (arguments searcher plain)
  "PLAIN names the function of just an item and a sequence, which also serves CHAR= on a string."
  (let ((options (cddr arguments))
        (item (gensym "ITEM"))
        (sequence (gensym "SEQUENCE")))
    (cond ((null (cdr arguments)) nil)
          ((null options) `(,plain ,@arguments))
          ((equal options '(:test #'char=))
           `(let ((,item ,(car arguments))
                  (,sequence ,(cadr arguments)))
              (if (and (simple-string-p ,sequence) (characterp ,item))
                  (,plain ,item ,sequence)
                  ,(open-code-item-search (list* item sequence options) searcher))))
          (t (open-code-item-search arguments searcher)))))

(define-call-rewrite find (arguments) (open-code-first-item arguments #'find-searcher 'find-item))
(define-call-rewrite position (arguments)
  (open-code-first-item arguments #'position-searcher 'position-of-item))
(define-call-rewrite count (arguments) (open-code-item-search arguments #'count-searcher))
(define-call-rewrite remove (arguments) (open-code-item-search arguments #'remove-searcher))

(macrolet ((define-pair (if if-not searcher)
             `(progn
                (define-call-rewrite ,if (arguments)
                  (open-code-predicate-search arguments #',searcher t))
                (define-call-rewrite ,if-not (arguments)
                  (open-code-predicate-search arguments #',searcher nil)))))
  (define-pair find-if find-if-not find-searcher)
  (define-pair position-if position-if-not position-searcher)
  (define-pair count-if count-if-not count-searcher)
  (define-pair remove-if remove-if-not remove-searcher)
  (define-pair member-if member-if-not member-searcher)
  (define-pair assoc-if assoc-if-not assoc-searcher))
