import { lispCases, signals } from "../../support/lisp.ts";

const raw = String.raw;

lispCases(
  "readtables",
  [
    [
      raw`(reading "[a (b)]" (set-macro-character #\[ 'bracket) (set-syntax-from-char #\] #\)))`,
      "#(A (B))",
    ],
    [raw`(reading "(a!b)" (set-macro-character #\! (lambda (s c) s c (values))))`, "(A B)"],
    [raw`(reading "(a!b !)" (set-macro-character #\! (constantly 1) t))`, "(A!B 1)"],
    [raw`(reading "(λ)" (set-macro-character #\λ (constantly 'lambda)))`, "(LAMBDA)"],
    [
      raw`(reading "#12z" (set-dispatch-macro-character #\# #\Z (lambda (s c n) s (list c n))))`,
      raw`(#\z 12)`,
    ],
    [raw`(reading "!a" (make-dispatch-macro-character #\!))`, signals("reader-error")],
    [raw`(reading "!xFF" (set-syntax-from-char #\! #\#))`, "255"],
    [raw`(reading "$a b$" (set-syntax-from-char #\$ #\"))`, '"a b"'],
    [raw`(reading "(a,b)" (set-syntax-from-char #\, #\Space))`, "(A B)"],
    [raw`(reading "a b" (set-syntax-from-char #\Space #\a))`, signals("reader-error")],
    [raw`(reading "{a b)" (set-macro-character #\{ (get-macro-character #\()))`, "(A B)"],
    [
      raw`(reading "(#xF)" (let ((old (get-macro-character #\#)))
                             (set-macro-character #\# (lambda (s c) (- (funcall old s c))))))`,
      "(-15)",
    ],
    [
      raw`(let ((x (reading "(#1=(a) [#1#])"
                     (set-macro-character #\[ 'bracket) (set-syntax-from-char #\] #\)))))
            (eq (first x) (aref (second x) 0)))`,
      "T",
    ],
    [raw`(reading "(aB \\cD)" (setf (readtable-case *readtable*) :downcase))`, "(|ab| |cd|)"],
    [raw`(reading "(aB 1e1)" (setf (readtable-case *readtable*) :preserve))`, "(|aB| 10.0)"],
    [
      raw`(reading "(ab AB aB a|B|c)" (setf (readtable-case *readtable*) :invert))`,
      "(AB |ab| |aB| ABC)",
    ],
    [raw`(get-macro-character #\a)`, "NIL, NIL"],
    [raw`(nth-value 1 (get-macro-character #\#))`, "T"],
    [raw`(eq (get-macro-character #\() (get-macro-character #\( nil))`, "T"],
    [raw`(get-dispatch-macro-character #\a #\b)`, signals("error")],
    [raw`(set-dispatch-macro-character #\# #\1 'list (copy-readtable))`, signals("error")],
    [
      raw`(progn (set-dispatch-macro-character #\# #\! 'list (copy-readtable))
                 (get-dispatch-macro-character #\# #\!))`,
      "NIL",
    ],
    [raw`(with-standard-io-syntax (set-macro-character #\! 'list))`, signals("error")],
    ["(setf (readtable-case (copy-readtable)) :sideways)", signals("type-error")],
    ["(copy-readtable 1)", signals("type-error")],
  ],
  raw`(defmacro reading (text &body changes)
        (list 'let '((*readtable* (copy-readtable nil)))
              (cons 'progn changes)
              (list 'values (list 'read-from-string text))))
      (defun bracket (stream char)
        (declare (ignore char))
        (coerce (read-delimited-list #\] stream t) 'vector))`,
);

lispCases("the function of a dispatching character", [
  [raw`(eq (get-macro-character #\# (copy-readtable)) (get-macro-character #\# nil))`, "T"],
  [
    raw`(let* ((*readtable* (copy-readtable nil)) (sharp (get-macro-character #\#)))
          (set-macro-character #\# (lambda (stream char) (list (funcall sharp stream char))))
          (values (read-from-string "#x10")))`,
    "(16)",
  ],
]);
