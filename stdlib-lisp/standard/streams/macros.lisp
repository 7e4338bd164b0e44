;;;; Macros that open a stream and close it again.

(in-package :cleat-core)

(defmacro with-open-stream ((variable stream) &body body)
  "Evaluates BODY with VARIABLE bound to STREAM, and closes it however BODY is left."
  (multiple-value-bind (forms declarations) (parse-body body)
    (let ((opened (gensym "STREAM")))
      `(let ((,opened ,stream))
         (unwind-protect (let ((,variable ,opened))
                           (declare (ignorable ,variable))
                           ,@declarations
                           ,@forms)
           (close ,opened))))))

(defmacro with-open-file ((variable filespec &rest options) &body body)
  "Evaluates BODY with VARIABLE bound to a stream that OPEN makes, and then closes it.
After a non-local exit, a file that was being superseded keeps its old contents."
  (multiple-value-bind (forms declarations) (parse-body body)
    (let ((opened (gensym "STREAM"))
          (abort (gensym "ABORT")))
      `(let ((,opened (open ,filespec ,@options))
             (,abort t))
         (unwind-protect (multiple-value-prog1 (let ((,variable ,opened))
                                                 (declare (ignorable ,variable))
                                                 ,@declarations
                                                 ,@forms)
                           (setq ,abort nil))
           (when ,opened
             (built-in-close ,opened ,abort)))))))

(defmacro with-input-from-string ((variable string &key index (start 0) end) &body body)
  "Evaluates BODY with VARIABLE bound to a stream that reads STRING from START to END.
If BODY returns, the place INDEX is set to the index of the first character not read."
  (multiple-value-bind (forms declarations) (parse-body body)
    (let ((text (gensym "STRING"))
          (from (gensym "START"))
          (opened (gensym "STREAM")))
      `(let* ((,text ,string)
              (,from ,start)
              (,opened (make-string-input-stream ,text ,from ,end)))
         (unwind-protect
              (multiple-value-prog1 (let ((,variable ,opened))
                                      (declare (ignorable ,variable))
                                      ,@declarations
                                      ,@forms)
                ,@(when index
                    `((setf ,index (+ ,from (file-position ,opened))))))
           (built-in-close ,opened nil))))))

(defmacro with-output-to-string ((variable &optional string &key (element-type ''character))
                                 &body body)
  "Evaluates BODY with VARIABLE bound to an output stream, and returns what was written to it.
Given STRING, which has a fill pointer, it appends to that and returns the values of BODY."
  (multiple-value-bind (forms declarations) (parse-body body)
    (let* ((opened (gensym "STREAM"))
           (work `(let ((,variable ,opened))
                    (declare (ignorable ,variable))
                    ,@declarations
                    ,@forms)))
      (if string
          `(let ((,opened (make-fill-pointer-stream ,string)))
             ,element-type
             (unwind-protect ,work
               (built-in-close ,opened nil)))
          `(let ((,opened (make-string-output-stream :element-type ,element-type)))
             (unwind-protect (progn ,work (get-output-stream-string ,opened))
               (built-in-close ,opened nil)))))))
