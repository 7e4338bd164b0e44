import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("string input", [
  ['(read-line (make-string-input-stream "abcdef" 1 4))', '"bcd", T'],
  ['(read-line (make-string-input-stream (format nil "a~%b")))', '"a", NIL'],
  ['(read-line (make-string-input-stream "") nil :end)', ":END, T"],
  ['(read-char (make-string-input-stream ""))', signals("end-of-file")],
  ['(make-string-input-stream "abc" 2 1)', signals("type-error")],
  ['(peek-char t (make-string-input-stream "  x"))', "#\\x"],
  ['(with-input-from-string (s "abc") (peek-char #\\c s) (read-line s))', '"c", T'],
  ['(let (i) (with-input-from-string (s "x😀 12 z" :start 1 :index i) (read-char s)) i)', "2"],
  [
    `(with-input-from-string (s "a😀b")
       (read-char s) (unread-char (read-char s) s)
       (list (file-position s) (file-position s 2) (read-char s) (file-position s 9)))`,
    "(1 T #\\b NIL)",
  ],
  [
    `(let ((items (list 1 2 3 4)))
       (list (read-sequence items (make-string-input-stream "ab") :start 1) items))`,
    "(3 (1 #\\a #\\b 4))",
  ],
  ['(let ((s (make-string-input-stream "a"))) (close s) (read-char s))', signals("stream-error")],
  ['(write-char #\\a (make-string-input-stream "a"))', signals("type-error")],
  ['(read-byte (make-string-input-stream "a"))', signals("error")],
]);

lispCases("string output", [
  ['(with-output-to-string (s) (write-string "abcd" s :start 1 :end 3))', '"bc"'],
  [
    "(length (with-output-to-string (s) (dotimes (i 5000) (write-char #\\😀 s) (princ 1 s))))",
    "10000",
  ],
  ["(count #\\x (with-output-to-string (s) (dotimes (i 5000) (write-char #\\x s))))", "5000"],
  [
    `(let ((s (make-string-output-stream)))
       (list (fresh-line s) (write-char #\\a s) (fresh-line s) (fresh-line s)))`,
    "(NIL #\\a T NIL)",
  ],
  ['(with-output-to-string (s) (princ "abc" s) (file-position s 1) (princ "x" s))', '"axc"'],
  [
    `(let ((s (make-string-output-stream)))
       (princ 1 s) (list (get-output-stream-string s) (get-output-stream-string s)))`,
    '("1" "")',
  ],
  [
    `(let ((text (make-array 1 :element-type 'character :fill-pointer 0 :adjustable t)))
       (list (with-output-to-string (s text) (princ "abc" s) :done) text))`,
    '(:DONE "abc")',
  ],
]);

lispCases("composite streams", [
  [
    `(let ((a (make-string-output-stream)) (b (make-string-output-stream)))
       (princ 12 (make-broadcast-stream a b))
       (mapcar #'get-output-stream-string (list a b)))`,
    '("12" "12")',
  ],
  ["(let ((s (make-broadcast-stream))) (list (file-length s) (stream-element-type s)))", "(0 T)"],
  [
    `(read-line (make-concatenated-stream (make-string-input-stream "a")
                  (make-string-input-stream "") (make-string-input-stream "b")))`,
    '"ab", T',
  ],
  [
    `(with-output-to-string (out)
       (let ((s (make-echo-stream (make-string-input-stream "abc") out)))
         (unread-char (read-char s) s) (read-char s) (read-char s) (peek-char nil s)))`,
    '"ab"',
  ],
  [
    `(let ((s (make-synonym-stream '*standard-output*)))
       (with-output-to-string (*standard-output*) (princ 1 s)))`,
    '"1"',
  ],
  ["(make-two-way-stream (make-string-output-stream) *standard-output*)", signals("type-error")],
  [
    `(let ((*query-io* (make-two-way-stream (make-string-input-stream (format nil "what~%yes~%n~%"))
                                            (make-broadcast-stream))))
       (list (yes-or-no-p "Go ~a?" 1) (y-or-n-p)))`,
    "(T NIL)",
  ],
]);
