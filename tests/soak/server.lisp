;;;; The example's service, with further handlers that do all that is hard on fibers.

(require :asdf)
(pushnew :hunchentoot-no-ssl *features*)
(asdf:load-systems :hunchentoot :clsql)

(defpackage :bank (:use :cl))
(in-package :bank)

(defvar *mischief* (js:import "./mischief.mjs"))
(defvar *tag* :global)

(defmacro define-mischief (uri &body body)
  "Replies with the value of BODY, and with the binding of *TAG* as it is afterwards."
  `(hunchentoot:define-easy-handler (,(gensym) :uri ,uri) ((tag :parameter-type 'integer))
     (let ((*tag* tag))
       (format nil "~a ~a" (progn ,@body) *tag*))))

(define-mischief "/echo" tag)

(define-mischief "/fetch"
  (js:await (js:call *mischief* "fetchTagged"
                     (format nil "http://~a/echo?tag=~d" (hunchentoot:host) tag) tag)))

(define-mischief "/callback"
  (js:await (js:call *mischief* "later" (lambda (tag) (format nil "~a:~a" *tag* (1+ tag))) tag)))

(uffi:def-function "qsort"
    ((base :pointer-void) (count :unsigned-long) (size :unsigned-long) (compare :pointer-void))
  :returning :void)

(ffi:defcallback compare :int ((left (* :int)) (right (* :int)))
  ;; Garbage, so that collections happen under C too.
  (make-list 200)
  (- (uffi:deref-pointer left :int) (uffi:deref-pointer right :int)))

(define-mischief "/qsort"
  (let ((numbers (make-array 50 :element-type '(signed-byte 32))))
    (dotimes (index 50)
      (setf (aref numbers index) (+ tag (mod (* index 7) 50))))
    (qsort numbers 50 4 (ffi:callback 'compare))
    (and (every #'< numbers (subseq numbers 1)) (aref numbers 49))))

(defun plunge (depth)
  (let ((*tag* depth))
    (when (zerop (mod depth 50000))
      (mp:process-yield))
    (1+ (plunge (1+ depth)))))

(define-mischief "/overflow"
  (handler-case (plunge 1)
    (storage-condition () "full")))

;;; Half of a transfer, which must be rolled back, and a thread that never waits.
(define-mischief "/kill"
  (let* ((begun (mp:make-semaphore))
         (cleaned 0)
         (victims (list (lambda ()
                          (funcall 'call-in-transaction
                                   (lambda ()
                                     (funcall 'add-to (1+ (mod tag 20)) 5)
                                     (mp:signal-semaphore begun)
                                     (sleep 1000))))
                        (lambda ()
                          (mp:signal-semaphore begun)
                          (loop (make-list 1000))))))
    (dolist (victim victims cleaned)
      (let ((process (mp:process-run-function
                      "victim" (lambda () (unwind-protect (funcall victim) (incf cleaned))))))
        (mp:wait-on-semaphore begun)
        (mp:process-kill process)
        (mp:process-join process)))))

(defun call-in-transaction (function)
  (destructuring-bind (specification type) (symbol-value '*database*)
    (clsql:with-database (clsql:*default-database* specification :database-type type :pool t
                                                                 :make-default nil)
      (clsql:with-transaction ()
        (funcall function)))))

(define-mischief "/define"
  (let ((class (intern (format nil "CLASS-~d" (mod tag 10)) :bank)))
    (eval `(defclass ,class () ((tag :initarg :tag))))
    (funcall (compile nil `(lambda () (slot-value (make-instance ',class :tag ,tag) 'tag))))))

(hunchentoot:define-easy-handler (memory :uri "/memory") ()
  (js:call *mischief* "memory"))

(load (merge-pathnames "../../examples/bank.lisp" *load-truename*))
