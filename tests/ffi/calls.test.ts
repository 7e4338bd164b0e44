import { lispCases, signals } from "../support/lisp.ts";

const SETUP = `
  (use-package :uffi)
  (def-function ("abs" c-abs) ((n :int)) :returning :int)
  (def-function "fabs" ((x :double)) :returning :double)
  (def-function "strlen" ((s :cstring)) :returning :size-t)
  (def-function ("close" c-close) ((descriptor :int)) :returning :int)
  (def-function "memset" ((p :pointer-void) (byte :int) (size :size-t)) :returning :pointer-void)
  (def-function "modf" ((x :double) (whole (* :double))) :returning :double)
  (def-function "snprintf" ((to (* :char)) (size :size-t) (control :cstring) &rest) :returning :int)
  (def-function "qsort" ((base :pointer-void) (n :size-t) (size :size-t) (f :pointer-void)))
  (defun c-format (&rest arguments)
    (with-foreign-object (p '(:array :char 99))
      (apply #'snprintf p 99 arguments)
      (convert-from-foreign-string p)))
  (defun ints (&rest items) (coerce items '(vector (signed-byte 32))))
  (defvar *compare*)
  (ffi:defcallback compare :int ((a (* :int)) (b (* :int)))
    (funcall *compare* (deref-pointer a :int) (deref-pointer b :int)))
  (defun c-sort (vector *compare*) (qsort vector (length vector) 4 (ffi:callback 'compare)) vector)`;

lispCases(
  "calls",
  [
    ...["(expt 2 31)", "(- -1 (expt 2 31))", "(expt 2 70)", "1.0", "nil", "#\\a"].map((value) => [
      `(c-abs ${value})`,
      signals("type-error"),
    ]),
    ["(fabs 1.0)", signals("type-error")],
    ["(fabs 1)", signals("type-error")],
    ["(strlen 'a)", signals("type-error")],
    ["(strlen (string (code-char #xdc00)))", signals("error", /U\+DC00/)],
    ["(funcall 'c-abs)", signals("program-error")],
    ["(memset 4096 0 0)", signals("type-error")],
    ["(memset (with-foreign-object (p :int) p) 0 4)", signals("error", /freed/)],
    [
      "(with-foreign-object (p :int) (modf 1d0 p))",
      signals("type-error", /does not point to :DOUBLE/),
    ],
    [
      '(ffi:def-function ("fabs" lax) ((x :double)) :returning :double :call :cdecl) (lax -1/2)',
      "0.5d0",
    ],
    [
      '(ffi:def-function "toupper" ((c :char)) :returning :char :module :default) (toupper #\\a)',
      "#\\A",
    ],
    ['(ffi:def-function "abs" () :call :pascal)', signals("error", /PASCAL/)],
    ['(def-function ("labs" l) ((t :long)) :returning :long :module "never") (l -3)', "3"],
    ['(def-function "no_such_thing" () :returning :int)', "NO-SUCH-THING"],
    ["(no-such-thing)", signals("undefined-function", /"no_such_thing"/)],
    ['(def-function ("abs" broken) ((n :integer)))', signals("error", /:INTEGER/)],
    ['(def-function ("abs" broken) (n))', signals("program-error")],
    ['(def-function "srand" ((n :int)) :returning :void) (multiple-value-list (srand 1))', "NIL"],
    [
      '(def-function "frexp" ((x :double) (e :int :out)) :returning :double) (frexp 8d0)',
      "0.5d0, 4",
    ],
    ['(def-foreign-var "no_such_variable" :int nil) no-such-variable', signals("unbound-variable")],
    [
      '(def-foreign-var "environ" (* :cstring) nil) (stringp (deref-pointer environ :cstring))',
      "T",
    ],
    [
      `(with-output-to-string (out)
         (princ (run-shell-command "echo ~a; exit 3" "hi" :output out) out))`,
      '"hi\n3"',
    ],
  ],
  SETUP,
);

lispCases("errno", [
  ['(c-close -1) (probe-file "/no/such/file") (ffi:errno)', "9"],
  ["(setf (ffi:errno) 0) (c-abs 1) (ffi:errno)", "0"],
  [
    `(def-function "strtol" ((s :cstring) (end :pointer-void) (base :int)) :returning :long)
     (list (strtol "99999999999999999999" nil 10) (ffi:errno))`,
    "(9223372036854775807 34)",
  ],
  [
    `(def-function ("__errno_location" errno-address) () :returning (* :int))
     (def-foreign-var ("errno" *errno*) :int nil)
     (let ((address (errno-address)))
       (c-close -1)
       (probe-file "/no/such/file")
       (list (deref-pointer address :int) *errno*
             (progn (setf (deref-pointer address :int) 0) (c-abs 1) (ffi:errno))))`,
    "(9 9 0)",
  ],
]);

lispCases("variadic functions", [
  [
    '(c-format "%d %s %.1f %.1f %lld %c" :short -3 :cstring "é" :double 2.5d0 :float 0.5 :long-long (expt 2 62) :char #\\x)',
    '"-3 é 2.5 0.5 4611686018427387904 x"',
  ],
  ['(c-format "plain")', '"plain"'],
  ['(c-format "%d" :int)', signals("program-error")],
  ['(c-format "%d" :byte 200)', signals("type-error")],
  ['(c-format "%d" :void 1)', signals("error")],
]);

lispCases("structures by value", [
  [
    `(def-struct quotient (quot :int) (rem :int))
     (def-function "div" ((n :int) (d :int)) :returning quotient)
     (let ((q (div 17 5))) (list (get-slot-value q 'quotient 'quot) (get-slot-value q 'quotient 'rem)))`,
    "(3 2)",
  ],
  [
    `(def-struct address (number :unsigned-int))
     (def-function "inet_ntoa" ((a address)) :returning :cstring)
     (with-foreign-object (a 'address) (setf (get-slot-value a 'address 'number) #x01010101) (inet-ntoa a))`,
    '"1.1.1.1"',
  ],
  ["(inet-ntoa (make-null-pointer 'address))", signals("error", /NULL/)],
]);

lispCases("Lisp vectors", [
  ["(let ((v (make-array 1 :element-type 'double-float))) (modf 2.5d0 v) v)", "#(2.0d0)"],
  [
    `(let ((v (ints 1 2 3 4)))
       (memset (make-array 2 :element-type '(signed-byte 32) :displaced-to v :displaced-index-offset 1) 0 8)
       v)`,
    "#(1 0 0 4)",
  ],
  ["(modf 1d0 (ints 1 2))", signals("type-error")],
  ["(memset (vector 1 2) 0 0)", signals("type-error")],
  ['(memset "text" 0 0)', signals("type-error")],
]);

lispCases("callbacks", [
  ["(c-sort (ints 3 -9 4) (lambda (a b) (- (c-abs a) (c-abs b))))", "#(3 4 -9)"],
  [
    "(c-sort (ints 2 1) (lambda (a b) (if (eql a (aref (c-sort (ints a b) #'-) 0)) -1 1)))",
    "#(1 2)",
  ],
  [
    `(let ((calls 0))
       (list (multiple-value-list
              (catch 'out (c-sort (ints 5 4 3 2 1) (lambda (a b) a b (incf calls) (throw 'out (values 1 2))))))
             calls))`,
    "((1 2) 1)",
  ],
  ["(c-sort (ints 1 0) (lambda (a b) (/ (+ a b) (* a b))))", signals("division-by-zero")],
  [
    `(handler-bind ((error (lambda (c) (use-value 1 c))))
       (c-sort (ints 1 2) (lambda (a b) a b (restart-case (error "x") (use-value (v) v)))))`,
    "#(2 1)",
  ],
  ["(c-sort (ints 1 2) (constantly 0.5))", signals("type-error")],
  [
    `(labels ((again (a b) (c-sort (ints a b) #'again) 0))
       (handler-case (again 1 2) (storage-condition () :too-deep)))`,
    ":TOO-DEEP",
  ],
  ["(c-sort (ints 2 1) #'-)", "#(1 2)"],
  ["(ffi:callback 'c-sort)", signals("error", /no callback/)],
  [
    `(defvar *before* (ffi:callback 'compare))
     (ffi:defcallback compare :int ((a (* :int)) (b (* :int)))
       (- (deref-pointer b :int) (deref-pointer a :int)))
     (let ((v (ints 1 2 3))) (qsort v 3 4 *before*) v)`,
    "#(3 2 1)",
  ],
]);
