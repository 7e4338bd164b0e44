import { lispCases } from "../../../support/lisp.ts";

lispCases("EQL and EQUAL", [
  [
    `(list (eql 1.0 1.0)
           (eql 0.0 -0.0)
           (eql 1.0 1d0)
           (eql 1/2 (/ 2 4))
           (eql (expt 2 80) (expt 4 40)))`,
    "(T NIL NIL T T)",
  ],
  [
    `(list (equal '(1 "a" . #*10) (list* 1 (copy-seq "a") (copy-seq #*10)))
           (equal "a" "A")
           (equal 1 1.0))`,
    "(T NIL NIL)",
  ],
  [
    `(list (equal (vector 1) (vector 1)) (equal "a" (vector #\\a)) (equal #*1 (vector 1)))`,
    "(NIL NIL NIL)",
  ],
  [
    `(equal "ab"
            (make-array 3 :element-type 'character :initial-contents "abc" :fill-pointer 2))`,
    "T",
  ],
  [
    `(list (equal #p"/a/b.c" (make-pathname :directory '(:absolute "a") :name "b" :type "c"))
           (equal #p"a" #p"b"))`,
    "(T NIL)",
  ],
  ["(equal (make-list 500000) (make-list 500000))", "T"],
]);

lispCases("EQUALP", [
  [
    `(list (equalp 1 1.0)
           (equalp #\\a #\\A)
           (equalp "Ab" #(#\\a #\\B))
           (equalp #c(1.0 0.0) 1)
           (equalp 'a "A"))`,
    "(T T T T NIL)",
  ],
  [
    `(list (equalp #2a((1 2)) #2a((1.0 2)))
           (equalp #2a((1 2)) #2a((1) (2)))
           (equalp #0a1 #(1)))`,
    "(T NIL NIL)",
  ],
  [
    `(progn (defstruct pair left right)
            (list (equalp (make-pair :left "a") (make-pair :left "A"))
                  (equalp (make-pair :right 1) (make-pair))))`,
    "(T NIL)",
  ],
  [
    `(let ((a (make-hash-table)) (b (make-hash-table)))
       (setf (gethash 1 a) "x" (gethash 1 b) "X")
       (list (equalp a b) (equalp a (make-hash-table))))`,
    "(T NIL)",
  ],
  ["(equalp (make-hash-table) (make-hash-table :test 'equal))", "NIL"],
]);

lispCases("SXHASH", [
  [`(= (sxhash (make-symbol "A")) (sxhash (make-symbol "A")))`, "T"],
  [`(= (sxhash #p"a.b") (sxhash (make-pathname :name "a" :type "b")))`, "T"],
  [
    `(let ((x (list 1 2)))
       (setf (car x) x)
       (typep (sxhash (nconc x x)) '(and fixnum unsigned-byte)))`,
    "T",
  ],
]);
