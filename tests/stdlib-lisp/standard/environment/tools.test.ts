import { lispCases, signals } from "../../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../../support/scratch-files.ts";

const lines = (...texts) => `(${texts.map((text) => JSON.stringify(text)).join(" ")})`;

lispCases(
  "apropos and describe",
  [
    ['(apropos-list "table-rehash" :cl)', "(HASH-TABLE-REHASH-SIZE HASH-TABLE-REHASH-THRESHOLD)"],
    ['(shown (apropos "zebra"))', lines("*ZEBRAS* (variable)", "ZEBRA (function, class)")],
    ['(shown (apropos "observe-call"))', "NIL"],
    [
      "(subseq (shown (describe 'zebra)) 3 6)",
      lines("ZEBRA names a function.", "  Lambda list: (a &key (b 'c))", "  Has stripes."),
    ],
    [
      "(rest (shown (describe (make-instance 'zebra :name 1))))",
      lines("  NAME  1", "  AGE   #<unbound>"),
    ],
    ["(fourth (shown (describe 'print-object)))", '"PRINT-OBJECT names a generic function."'],
    ["(fifth (shown (describe 'if)))", '"  Lambda list: (test then &optional else)"'],
    ["(length (shown (describe '#1=(1 . #1#))))", "52"],
    [
      `(defstruct own) (defmethod describe-object ((object own) stream) (princ "mine" stream))
       (shown (describe (make-own)))`,
      lines("mine"),
    ],
    [
      `(find "   0. [0]  2" (answering "1~%u~%q~%" (inspect '(1 (2)))) :test #'equal)`,
      '"   0. [0]  2"',
    ],
  ],
  `${fileSetup(scratchFolder())}
   (defmacro shown (&body body)
     \`(stream-lines (make-string-input-stream
                     (with-output-to-string (*standard-output*)
                       (let ((*trace-output* *standard-output*)) ,@body)))))
   (defmacro answering (answers &body body)
     \`(shown (let ((*query-io* (make-two-way-stream (make-string-input-stream (format nil ,answers))
                                                    *standard-output*)))
               ,@body)))
   (defvar *zebras* 1)
   (defun zebra (a &key (b 'c) &aux d) "Has stripes." (list a b d))
   (defclass zebra () ((name :initarg :name) age))
   (defun down (n) (if (zerop n) (values :done 0) (down (1- n))))`,
);

lispCases("trace and step", [
  [
    "(trace down) (shown (down 1))",
    lines(
      "  0: (DOWN 1)",
      "    1: (DOWN 0)",
      "    1: DOWN returned :DONE 0",
      "  0: DOWN returned :DONE 0",
    ),
  ],
  ["(values (trace) (untrace down) (trace) (shown (down 1)))", "(DOWN), T, NIL, NIL"],
  [
    "(trace (down :cond (zerop (first sys::args)) :print (:in si::args) :print-after ((second values)))) (shown (down 1))",
    lines(
      "    1: (DOWN 0)",
      "    1:   :IN",
      "    1:   (0)",
      "    1: DOWN returned :DONE 0",
      "    1:   0",
    ),
  ],
  ["(trace (down :cond-before nil)) (shown (down 1))", "NIL"],
  ["(trace (down :cond-after values)) (shown (down 0))", lines("  0: DOWN returned :DONE 0")],
  [
    "(trace (down :break t :cond nil)) (down 0)",
    signals("condition", "DOWN is about to be called with (0)."),
  ],
  ["(trace (down :break-after t :cond nil)) (down 0)", signals("condition", "returned (:DONE 0)")],
  [
    '(trace (down :step t :cond nil)) (answering "c~%" (down 2))',
    lines("    1: (DOWN 2)  [Enter: into, o: over, c: continue] "),
  ],
  [
    '(untrace) (mapcar (lambda (line) (subseq line 0 13)) (answering "~%o~%" (step (down 2))))',
    lines("  0: (DOWN 2)", "    1: (DOWN ", "    1: DOWN r", "  0: DOWN ret"),
  ],
  ["(step (values 1 2))", "1, 2"],
  ["(shown (down 1))", "NIL"],
  [
    "(defun again () 1) (trace again) (defun again () 2) (values (shown (again)) (untrace) (again))",
    `${lines("  0: (AGAIN)", "  0: AGAIN returned 2")}, T, 2`,
  ],
  ["(trace again) (fmakunbound 'again) (values (trace) (fboundp 'again))", "NIL, NIL"],
  [
    "(defgeneric kind (x)) (trace kind) (defmethod kind (x) :any) (shown (kind 1))",
    lines("  0: (KIND 1)", "  0: KIND returned :ANY"),
  ],
  ["(trace when)", signals("error", "not the name of a function")],
  ["(trace (down :colour t))", signals("error", "not an option")],
]);

lispCases("other tools", [
  ["(let ((*trace-output* (make-broadcast-stream))) (time (values 1 2)))", "1, 2"],
  ["(<= 0.05 (read-from-string (second (shown (time (sleep 0.06))))))", "T"],
  ["(subseq (first (shown (disassemble 'down))) 0 15)", '"function L_down"'],
  [
    "(last (shown (disassemble '(lambda (x) (when x (print x))))) 2)",
    lines("  registers.count = 1; return null;", "}"),
  ],
  ["(disassemble 3)", signals("type-error")],
  ["(mapcar #'length (list (shown (room nil)) (shown (room))))", "(1 4)"],
  ['(shown (dribble "log") (princ :in) (dribble) (princ :out)) (lines "log")', lines("IN")],
  [
    `(setf (ext:getenv "VISUAL") "echo edited >") (ed "a b.txt") (lines "a b.txt")`,
    lines("edited"),
  ],
  [
    `(with-open-file (out "wanted.lisp" :direction :output) (print '(defun wanted ()) out))
     (load "wanted.lisp") (ed 'wanted) (lines "wanted.lisp")`,
    lines("edited"),
  ],
  ["(ed 'car)", signals("error", "No file is known to define CAR")],
]);
