import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "Gray streams",
  [
    ["(let ((s (source))) (list (streamp s) (typep s 'stream) (output-stream-p s)))", "(T T NIL)"],
    ["(read (source #\\( #\\a #\\Space #\\1 #\\)))", "(A 1)"],
    ["(read-line (source #\\a #\\b))", '"ab", T'],
    ["(read-line (source) nil :end)", ":END, T"],
    ["(peek-char t (source #\\Space #\\a))", "#\\a"],
    ["(read-char (source))", signals("end-of-file")],
    [
      "(let ((s (source))) (handler-case (read s) (end-of-file (e) (eq s (stream-error-stream e)))))",
      "T",
    ],
    [
      "(let ((text (make-string 2))) (list (read-sequence text (source #\\a #\\b)) text))",
      '(2 "ab")',
    ],
    ["(read-line (make-concatenated-stream (source #\\a) (source #\\b)))", '"ab", T'],
    [
      `(let ((s (make-instance 'sink))) (format s "~a~5t~s" 1 "a") (coerce (reverse (items s)) 'string))`,
      String.raw`"1    \"a\""`,
    ],
    ["(let ((s (make-instance 'sink))) (write-sequence #(1 2 3) s :start 1) (items s))", "(3 2)"],
    [
      "(let ((s (make-instance 'sink))) (with-open-stream (x s)) (list (items s) (open-stream-p s)))",
      "((:CLOSED) NIL)",
    ],
    ["(let ((s (make-string-output-stream))) (close s) (open-stream-p s))", "NIL"],
    ["(close 1)", signals("type-error")],
  ],
  `(defclass holder () ((items :initarg :items :initform '() :accessor items)))
   (defclass source (holder gray:fundamental-character-input-stream) ())
   (defun source (&rest items) (make-instance 'source :items items))
   (defmethod gray:stream-read-char ((s source)) (or (pop (items s)) :eof))
   (defmethod gray:stream-unread-char ((s source) c) (push c (items s)) nil)
   (defclass sink (holder gray:fundamental-character-output-stream) ())
   (defmethod gray:stream-write-char ((s sink) c) (push c (items s)) c)
   (defmethod gray:stream-write-byte ((s sink) b) (push b (items s)) b)
   (defmethod gray:stream-line-column ((s sink)) (length (items s)))
   (defmethod close :after ((s sink) &key abort) (declare (ignore abort)) (push :closed (items s)))`,
);
