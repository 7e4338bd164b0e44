import { lispCases, signals } from "../support/lisp.ts";

const SETUP = `
  (use-package :uffi)
  (def-struct point (x :int) (y :double))
  (def-struct shape (tag :char) (corner point) (sides (:array :short 3)) (name :cstring)
                    (next :pointer-self) (other (* shape)))
  (def-union word (whole :unsigned-int) (real :float) (bytes (:array :unsigned-byte 4)))
  (def-array-pointer ints :int)
  (defun peek (p i) (deref-array p '(:array :int) i))
  (defun poke (p i v) (setf (deref-array p '(:array :int) i) v))
  (defun peek-double (p i) (deref-array p '(:array :double) i))
  (defun point-x (p) (get-slot-value p 'point 'x))
  (defun point-y (p) (get-slot-value p 'point 'y))
  (def-function "malloc" ((size :size-t)) :returning :pointer-void)`;

lispCases(
  "types",
  [
    [
      `(mapcar #'size-of-foreign-type
         '(:char :short :int :long :long-long :float :double :cstring :pointer-void (* :char)
           point shape word (:array :int 5) (:array :int 2 3) (:struct point) (:struct-pointer later)))`,
      "(1 2 4 8 8 4 8 8 8 8 16 56 4 20 24 16 8)",
    ],
    ["(size-of-foreign-type 'unheard-of)", signals("error", /UNHEARD-OF is not a known foreign/)],
    ["(size-of-foreign-type '(* . 3))", signals("error", /not a known foreign type/)],
    ["(size-of-foreign-type :void)", signals("error", /no known size/)],
    ["(size-of-foreign-type '(:array :int -1))", signals("type-error")],
    ["(def-struct twice (a :int) (a :int))", signals("error", /two fields named A/)],
    ["(def-struct endless (a endless))", signals("error", /no known size/)],
    ["(def-foreign-type :int :long)", signals("error", /primitive/)],
    ["(def-constant +n+ 3) (size-of-foreign-type '(:array :int +n+))", "12"],
    ['(def-constant +shown+ 1 :export t) (nth-value 1 (find-symbol "+SHOWN+"))', ":EXTERNAL"],
    ['(nth-value 1 (find-symbol "+N+"))', ":INTERNAL"],
    ["(def-enum e (:a (:b -4) c (:d (ash 1 4)))) (list e#a e#b e#c e#d)", "(0 -4 -3 16)"],
    ["(def-type p '(* :char)) (list (typep (make-null-pointer :char) 'p) (typep 0 'p))", "(T NIL)"],
    ["(def-type s :short) (list (typep -32768 's) (typep 32768 's))", "(T NIL)"],
    ["(typep (make-null-pointer :int) 'ffi:foreign-pointer)", "T"],
    ["(list ffi:c-int-max ffi:c-char-min ffi:c-ushort-max)", "(2147483647 -128 65535)"],
    [
      `(def-struct hen (egg (:struct-pointer egg))) (def-struct egg (size :int) (hen (* hen)))
       (with-foreign-objects ((h 'hen) (e 'egg))
         (setf (get-slot-value h 'hen 'egg) e (get-slot-value e 'egg 'size) 7)
         (get-slot-value (get-slot-pointer h 'hen 'egg) 'egg 'size))`,
      "7",
    ],
    [
      `(def-struct moved (a :int))
       (defun moved-a (p) (get-slot-value p 'moved 'a))
       (def-struct moved (before :double) (a :int))
       (with-foreign-object (p 'moved) (setf (get-slot-value p 'moved 'a) 5) (moved-a p))`,
      "5",
    ],
  ],
  SETUP,
);

lispCases("places", [
  [
    `(with-foreign-objects ((s 'shape) (p 'point))
       (setf (get-slot-value p 'point 'y) 2.5d0
             (get-slot-value s 'shape 'corner) p
             (deref-array (get-slot-value s 'shape 'sides) '(:array :short) 2) -9
             (get-slot-value s 'shape 'name) "größe"
             (get-slot-value s 'shape 'tag) #\\a
             (get-slot-pointer s 'shape 'other) s)
       (incf (get-slot-value (get-slot-value s 'shape 'corner) 'point 'x) 3)
       (let ((s (get-slot-pointer s 'shape 'other)))
         (list (point-x (get-slot-value s 'shape 'corner)) (point-y (get-slot-value s 'shape 'corner))
               (deref-array (get-slot-value s 'shape 'sides) '(:array :short) 2)
               (get-slot-value s 'shape 'name) (get-slot-value s 'shape 'tag)
               (ffi:get-slot-value s 'shape 'tag) (null-pointer-p (get-slot-pointer s 'shape 'next)))))`,
    '(3 2.5d0 -9 "größe" 97 #\\a T)',
  ],
  [
    `(with-foreign-object (p 'point)
       (let ((type 'point) (slot 'x)) (setf (get-slot-value p type slot) 4) (point-x p)))`,
    "4",
  ],
  [
    `(with-foreign-object (grid '(:array :int 2 3))
       (poke (deref-array grid '(:array (:array :int 3)) 1) 2 8)
       (with-cast-pointer (grid :int) (peek grid 5)))`,
    "8",
  ],
  [
    `(let ((p (allocate-foreign-object 'point 3)))
       (setf (get-slot-value (deref-array p '(:array point) 2) 'point 'x) 6)
       (with-cast-pointer (q p :int) (peek q 8)))`,
    "6",
  ],
  // UFFI goes by the pointer's type, and ECL by the written one.
  [
    `(with-foreign-string (p "é")
       (list (deref-pointer p :char) (peek p 1) (ffi:deref-pointer p :byte)))`,
    "(195 169 -61)",
  ],
  ["(with-foreign-object (p 'point) (get-slot-value p point 'x))", "0"],
  [
    "(with-foreign-object (p :int) (list (deref-array p (:array :int) 0) (deref-array p 'ints 0)))",
    "(0 0)",
  ],
  ["(let ((p (malloc 8))) (poke p 1 5) (prog1 (peek p 1) (free-foreign-object p)))", "5"],
  [
    `(let* ((n 3000000) (p (allocate-foreign-object :int n)))
       (dotimes (i n) (poke p i i))
       (let ((q (make-pointer (pointer-address p) :int)))
         (prog1 (loop for i below n always (= (peek q i) i)) (free-foreign-object p))))`,
    "T",
  ],
  [
    `(let ((p (allocate-foreign-object 'point 200000)))
       (dotimes (i 200000) (setf (get-slot-value (deref-array p '(:array point) i) 'point 'y) 1d0))
       (loop for i below 200000 sum (point-y (deref-array p '(:array point) i))))`,
    "200000.0d0",
  ],
  [
    `(with-foreign-object (p '(:array :byte 200))
       (let ((odd (make-pointer (1+ (pointer-address p)) :double)))
         (dotimes (i 20) (setf (deref-array odd '(:array :double) i) 1.5d0))
         (list (peek-double odd 19) (funcall (lambda () (deref-pointer odd :double))))))`,
    "(1.5d0 1.5d0)",
  ],
  ["(pointer-address (make-pointer -1 :void))", "18446744073709551615"],
  [
    "(list (ensure-char-character -23) (ensure-char-integer #\\a) (null-char-p 0) (null-char-p #\\a))",
    "(#\\LATIN_SMALL_LETTER_E_WITH_ACUTE 97 T NIL)",
  ],
]);

lispCases("mistakes", [
  ["(peek (make-null-pointer :int) 0)", signals("error", /NULL/)],
  ["(peek (make-null-pointer :int) 5000)", signals("error", /NULL/)],
  ["(point-y (make-null-pointer 'point))", signals("error", /NULL/)],
  ["(setf (deref-pointer (make-null-pointer :int) :int) 1)", signals("error", /NULL/)],
  ["(peek (make-pointer 8 :int) 0)", signals("error", /not in memory/)],
  ["(peek (make-pointer -1 :int) 0)", signals("error", /not in memory/)],
  ...["nil", "7", '"text"'].map((value) => [`(peek ${value} 0)`, signals("type-error")]),
  ...["nil", "7"].map((value) => [`(point-y ${value})`, signals("type-error")]),
  ...[1, 100].flatMap((size) => {
    const using = (form) => `(with-foreign-object (p '(:array :int ${size})) ${form})`;
    return [
      [using(`(peek p ${size})`), signals("error", /outside/)],
      [using("(poke p -1 0)"), signals("error", /outside/)],
      [using("(peek p nil)"), signals("type-error")],
      [using("(peek p 0.0)"), signals("type-error")],
      [using("(poke p 0 (expt 2 31))"), signals("type-error")],
      [using("(poke p 0 1.0)"), signals("type-error")],
      [using("(peek-double p 0)"), signals("error", /WITH-CAST-POINTER/)],
      [`(peek ${using("p")} 0)`, signals("error", /freed/)],
    ];
  }),
  [
    `(peek (with-foreign-object (p '(:array :int 9))
             (with-cast-pointer (q p :int) (dotimes (i 9 q) (peek q i)))) 0)`,
    signals("error", /freed/),
  ],
  ["(point-y (with-foreign-object (p 'point) p))", signals("error", /freed/)],
  [
    "(with-foreign-object (p :int) (with-cast-pointer (p 'point) (point-y p)))",
    signals("error", /outside/),
  ],
  [
    "(with-foreign-object (p 'point) (setf (get-slot-value p 'point 'y) 1.0))",
    signals("type-error"),
  ],
  [
    "(with-foreign-object (p 'point) (get-slot-value p 'point 'z))",
    signals("error", /no slot Z.*X Y/),
  ],
  ["(with-foreign-object (p 'point) (get-slot-value p 'nothing 'x))", signals("error", /NOTHING/)],
  ["(allocate-foreign-object :int -1)", signals("type-error")],
  ["(allocate-foreign-object :double (expt 2 52))", signals("storage-condition")],
  ["(allocate-foreign-object :char (expt 2 52))", signals("storage-condition")],
]);

lispCases("freeing", [
  ["(free-foreign-object (make-null-pointer :int))", "NIL"],
  ...["(allocate-foreign-object :int)", "(allocate-foreign-object :int 99999)", "(malloc 4)"].map(
    (form) => [
      `(let ((p ${form})) (free-foreign-object p) (free-foreign-object p))`,
      signals("error", /freed already/),
    ],
  ),
  [
    `(let* ((p (allocate-foreign-object :int)) (q (make-pointer (pointer-address p) :void)))
       (free-foreign-object p) (free-foreign-object q))`,
    signals("error", /freed already/),
  ],
  [
    "(with-foreign-object (s 'shape) (free-foreign-object (get-slot-value s 'shape 'corner)))",
    signals("error", /middle/),
  ],
  ["(with-foreign-object (p :int) (free-foreign-object p) (values 1 2))", "1, 2"],
  ...[
    "(catch 'out (with-foreign-object (p :int) (throw 'out p)))",
    '(block out (with-foreign-strings ((p "a") (q "b")) (return-from out p)))',
    "(let (kept) (ignore-errors (with-foreign-objects ((p :int) (q (progn (setf kept p) 'none))))) kept)",
    "(let (kept) (with-foreign-object (p :int) (shiftf kept p nil)) kept)",
  ].map((form) => [`(free-foreign-object ${form})`, signals("error", /freed already/)]),
]);

lispCases("documentation", [
  [
    `(loop for package in '(:uffi :ffi)
           append (loop for name being the external-symbols of package
                        unless (some (lambda (kind) (documentation name kind)) '(function variable type))
                          collect name))`,
    "NIL",
  ],
]);

lispCases("memory that is used again", [
  [
    `(loop for round below 3000
           for size = (1+ (mod (* round 7) 70))
           always (uffi:with-foreign-object (octets \`(:array :unsigned-byte ,size))
                    (loop for index below size
                          always (zerop (shiftf (uffi:deref-array octets '(:array :unsigned-byte) index) 255)))))`,
    "T",
  ],
  ...(process.platform === "linux"
    ? [
        [
          `(uffi:def-function "realloc" ((memory :pointer-void) (size :size-t)) :returning :pointer-void)
           (uffi:def-function "malloc_usable_size" ((memory :pointer-void)) :returning :size-t)
           (loop repeat 1000
                 for memory = (uffi:allocate-foreign-object :byte 400)
                 always (>= (malloc-usable-size memory) 400)
                 do (uffi:free-foreign-object (realloc memory 8)))`,
          "T",
        ],
      ]
    : []),
]);
