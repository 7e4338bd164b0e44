;;;; Arguments of every kind, for calling each function of the standard. None is circular, and none
;;;; names a file outside the current folder.

(defstruct point x y)
(defclass thing () ((part :initarg :part :initform 1)))
(defgeneric describe-thing (thing))
(defmethod describe-thing ((thing thing)) 1)

(defmacro makers (&rest forms)
  `(vector ,@(mapcar (lambda (form) `(cons ,(prin1-to-string form) (lambda () ,form))) forms)))

(defparameter *makers*
  (makers
   nil nil nil t 0 0 1 1 2 3 -1 7 37 255 65536 1114112 55296 (expt 2 32) (1- (expt 2 53))
   (- (expt 2 53)) (expt 2 64) (expt 10 400) 1/2 -7/3 (/ (expt 10 400) 3) 0.0 -0.0 1.0 -1.5 3e38
   1d0 -1d308 1d-320 #c(0 1) #c(1.0 -2.0) #c(1d300 1d300)
   #\a #\Z #\0 #\Space (code-char 0) (code-char #x1F600) (code-char #xD800)
   (make-symbol "FRESH") (make-symbol "") (intern "constructor") (intern "__proto__") 'part 'thing
   'point 'car 'when 'if 'pi 'list 'vector 'string 'integer 'float 'character 'function 'error
   'simple-error 'setf 'variable 'equal '* :key :test :start :wild :absolute :input :output :io
   :default :end :upcase :allow-other-keys
   (copy-seq "") (copy-seq "a") (copy-seq "abc") (copy-seq "12") (copy-seq "a.b") (copy-seq "*.*")
   (copy-seq "a/b/") (copy-seq "~a ~") (copy-seq "~a") (copy-seq "(1 #") (copy-seq "__proto__")
   (string (code-char 0)) (format nil "~c~c" (code-char #x1F600) #\ß)
   (make-array 3 :element-type 'character :initial-element #\x :fill-pointer 1 :adjustable t)
   (list 1) (list 1 2 3) (list 2 2) (list nil) (cons 1 2) (list* 1 2 3) (list #\a #\b) (list "a" 'b)
   (list (cons 1 2) nil (cons 'a 3)) (list (list 1 2) (list 3 4)) (list :a 1 :b) (list -1)
   (list 'setf 'part) (list 'setf) (list 'lambda (list 'x) 'x) (list 'lambda) (list 'quote)
   (list 'integer 5 1) (list 'integer 'a) (list 'vector t 2) (list 'array 1 2 3) (list 'or 1)
   (cons 'and 1) (list 'satisfies) (list 'mod -1) (list 'cons 'integer) (list 'unsigned-byte 8)
   (list 'complex 'symbol) (list 'values) (list 'special 1) (list 'optimize 1) (list 'type)
   (list :relative "a") (list :relative 1) (list (list "*" "*")) (byte 4 2) (byte (expt 2 40) 0)
   (vector) (vector 1 2 3) (vector #\a nil) (make-array 4 :element-type 'bit :initial-element 1)
   (make-array 2 :element-type '(unsigned-byte 8)) (make-array 2 :element-type 'double-float)
   (make-array 2 :element-type '(signed-byte 64)) (make-array '()) (make-array '(2 2))
   (make-array '(2 0)) (make-array '(2 2) :element-type 'bit)
   (make-array 3 :fill-pointer 2 :adjustable t) (make-array 2 :fill-pointer 0)
   (make-array 2 :displaced-to (vector 1 2 3) :displaced-index-offset 1)
   #'car #'+ #'< #'list #'values #'identity #'describe-thing (constantly nil) (constantly #\a)
   (lambda (&rest more) (declare (ignore more)) (values))
   (make-hash-table) (let ((table (make-hash-table :test 'equalp))) (setf (gethash 1 table) 2) table)
   (make-package (gensym) :use '()) (let ((gone (make-package (gensym)))) (delete-package gone) gone)
   (find-package :keyword) (copy-readtable nil) (make-random-state) (copy-pprint-dispatch nil)
   (make-pathname) (pathname "file.lisp") (pathname "**/*.x") (make-pathname :type "x")
   (make-string-input-stream "12 (a) é") (make-string-input-stream "") (make-string-output-stream)
   (let ((stream (make-string-output-stream))) (close stream) stream) (make-broadcast-stream)
   (make-concatenated-stream) (make-synonym-stream (make-symbol "UNBOUND"))
   (make-two-way-stream (make-string-input-stream "y") (make-broadcast-stream))
   (scratch-stream 'character) (scratch-stream '(unsigned-byte 8))
   (make-point) (make-instance 'thing) (find-class 'thing) (find-class 'integer) (find-class 'point)
   (find-method #'describe-thing '() (list (find-class 'thing)) nil)
   (make-condition 'simple-error :format-control "x") (make-condition 'type-error)
   (make-condition 'warning) (restart-case (find-restart 'gone) (gone ()))))

(defvar *scratch-streams* '())

(defun scratch-stream (type)
  (when (> (length *scratch-streams*) 8)
    (close (car (last *scratch-streams*)) :abort t)
    (setf *scratch-streams* (butlast *scratch-streams*)))
  (first (push (open "data.bin" :direction :io :element-type type :if-exists :overwrite
                                :if-does-not-exist :create)
               *scratch-streams*)))

(defun argument-texts ()
  (map 'list #'car *makers*))

(defun make-argument (index)
  (funcall (cdr (svref *makers* index))))

(defun standard-functions ()
  (let ((names '()))
    (do-external-symbols (symbol :cl)
      (when (and (fboundp symbol) (not (macro-function symbol)) (not (special-operator-p symbol)))
        (push symbol names))
      (when (fboundp `(setf ,symbol))
        (push `(setf ,symbol) names)))
    (sort names #'string< :key #'princ-to-string)))

(defun keywords-of (name)
  (loop for parameter in (rest (member '&key (cleat-core::function-lambda-list (fdefinition name))))
        for head = (if (consp parameter) (first parameter) parameter)
        until (member parameter lambda-list-keywords)
        collect (if (consp head) (first head) (intern (string head) :keyword))))

(defun call-by-name (name arguments)
  (let ((*readtable* (copy-readtable)))
    (apply (fdefinition name) arguments)))

(defun call-compiled (name arguments)
  "Calls with constant arguments, whose types the compiler then knows."
  (let ((*readtable* (copy-readtable))
        (constants (mapcar (lambda (value) `',value) arguments)))
    (funcall (eval `(lambda () (funcall #',name ,@constants))))))
