;;;; WITH-HASH-TABLE-ITERATOR, over the cursors that the kernel provides.

(in-package :cleat-core)

(defmacro with-hash-table-iterator ((name hash-table) &body body)
  "Run BODY with NAME as a local macro that returns T, the key and the value of the next entry of
HASH-TABLE, or NIL when none is left."
  (let ((cursor (gensym "CURSOR")))
    `(let ((,cursor (hash-table-cursor ,hash-table)))
       (declare (ignorable ,cursor))
       (macrolet ((,name ()
                    '(if (hash-table-next ,cursor)
                         (values t
                                 (hash-table-cursor-key ,cursor)
                                 (hash-table-cursor-value ,cursor))
                         nil)))
         ,@body))))
