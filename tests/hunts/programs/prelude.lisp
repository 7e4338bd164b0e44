;;;; What generated programs call, and the record of what they do. Portable, as SBCL loads it too.

(defvar *integer*)
(defvar *object*)
(declaim (type double-float *double*))
(defvar *double* 0d0)

(defvar *fuel*)
(defvar *kept*)
(defvar *faulted*)

(defstruct record
  (word 1 :type (unsigned-byte 32))
  (long 3 :type (unsigned-byte 64))
  (count -1 :type fixnum)
  (double 2d0 :type double-float)
  (single 0.5 :type single-float)
  object)

(defstruct (pair (:type (vector double-float)))
  (x 0d0)
  (y 1.5d0))

(define-condition trouble (error)
  ((datum :initarg :datum :reader trouble-datum)))

(defun fail (datum)
  (error 'trouble :datum datum))

(defun show (object)
  "Prints OBJECT exactly, in a way that does not depend on the printing of floats."
  (typecase object
    (cons (write-char #\() (mapc #'show object) (write-char #\)))
    (complex (show (list :complex (realpart object) (imagpart object))))
    (float (write-string (if (typep object 'double-float) "d" "f"))
           (when (minusp (float-sign object)) (write-char #\-))
           (prin1 (ignore-errors (rational (abs object)))))
    (t (prin1 object)))
  (write-char #\Space))

(defun note (object)
  (show object)
  object)

(defun spend ()
  "True the first few times. Every backward jump and recursion asks, so that programs end."
  (plusp (decf *fuel*)))

(defun call (function &rest arguments)
  (apply function arguments))

(defun keep (closure)
  (push closure *kept*)
  nil)

(defun wrap (integer low high)
  (+ low (mod (- integer low) (- high low -1))))

(defun low-32 (integer) (logand integer #xffffffff))
(defun low-64 (integer) (logand #xffffffffffffffff integer))
(defun modulo-48 (integer) (mod integer #x1000000000000))

(defun bits-of (integer length offset)
  "A vector of LENGTH bits of INTEGER. Unless OFFSET is 0, it is displaced by that much."
  (let ((bits (make-array (+ offset length) :element-type 'bit)))
    (dotimes (index (length bits))
      (setf (aref bits index) (if (logbitp index integer) 1 0)))
    (if (zerop offset)
        bits
        (make-array length :element-type 'bit :displaced-to bits :displaced-index-offset offset))))

(defun letters-of (integer length other)
  "A string of LENGTH characters, with OTHER for each bit of INTEGER that is set."
  (let ((string (make-string length :initial-element #\a)))
    (dotimes (index length string)
      (when (logbitp (mod index 11) integer)
        (setf (char string index) other)))))

(defun codes (string)
  "A number that depends on every character of STRING."
  (reduce (lambda (sum char) (mod (+ (* sum 131) (char-code char)) 1000003)) string
          :initial-value (length string)))

(defun shuffled (vector element)
  "A vector like VECTOR, made from it and ELEMENT by the functions that move many elements."
  (let ((longer (make-array 20 :element-type (array-element-type vector) :initial-element element)))
    (fill vector element :start 1 :end 2)
    (replace vector vector :start1 1)
    (subseq (replace longer (reverse vector)) 0 (length vector))))

(defmacro unrolled (&body statements)
  "Repeats STATEMENTS until they have some thousands of forms."
  (labels ((size (form) (if (consp form) (1+ (reduce #'+ form :key #'size)) 0)))
    `(progn ,@(loop repeat (ceiling 2000 (size statements)) append statements))))

(defun tame (object)
  "OBJECT if it is small, and otherwise a small object of its type."
  (typecase object
    (integer (rem object (expt 3 50)))
    (ratio (/ (tame (numerator object)) (max 1 (tame (denominator object)))))
    (complex (complex (tame (realpart object)) (tame (imagpart object))))
    (cons (list (length object)))
    (t object)))

(defun error-kind (condition)
  (or (find-if (lambda (type) (typep condition type))
               '(trouble division-by-zero floating-point-overflow arithmetic-error type-error
                 control-error program-error unbound-variable undefined-function))
      (type-of condition)))

(defmacro outcome (form)
  `(show (handler-case (handler-bind (((and error (not trouble))
                                        (lambda (condition) (setf *faulted* condition))))
                         (multiple-value-list ,form))
           (error (condition) (error-kind condition)))))

(defun finish-run (safe)
  (dolist (closure *kept*)
    (outcome (funcall closure)))
  (show (list *integer* *double* *object*))
  (write-string (if (and *faulted* (not safe)) "undefined|" "|")))

(defmacro observe (safe form)
  `(let ((*integer* 7) (*double* 1.5d0) (*object* nil) (*fuel* 9) (*kept* '()) (*faulted* nil))
     (outcome ,form)
     (finish-run ,safe)))

(defun observe-calls (safe function argument-lists)
  (dolist (arguments argument-lists)
    (observe safe (apply function arguments))))

(defun observe-forms (forms)
  (dolist (form forms)
    (observe t (handler-bind ((warning #'muffle-warning)) (eval form)))))

(defun evaluate-programs (file)
  "Prints a line for each program of FILE."
  (with-open-file (in file)
    (loop for form = (read in nil)
          while form
          do (handler-case (handler-bind ((warning #'muffle-warning)) (eval form))
               (serious-condition (condition) (show (type-of condition)))))))

(defun compile-programs (file)
  (load (handler-bind ((warning #'muffle-warning))
          (compile-file file :verbose nil :print nil))))

(setf *print-pretty* nil)
