import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("making arrays", [
  [
    `(list (make-array 2)
           (make-array '(2 1) :initial-element 'a)
           (make-array nil :initial-contents 7))`,
    "(#(0 0) #2A((A) (A)) #0A7)",
  ],
  [
    `(make-array '(2 2)
                 :element-type 'double-float
                 :initial-contents '((1d0 2d0) #(3d0 4d0)))`,
    "#2A((1.0d0 2.0d0) (3.0d0 4.0d0))",
  ],
  [
    `(list (make-array 2 :element-type 'bit)
           (make-array 2 :element-type 'character :initial-contents '(#\\a #\\b)))`,
    `(#*00 "ab")`,
  ],
  [
    "(make-array 1 :element-type '(unsigned-byte 64) :initial-element (1- (expt 2 64)))",
    "#(18446744073709551615)",
  ],
  ["(array-element-type (make-array 1 :element-type '(integer 0 200)))", "(UNSIGNED-BYTE 8)"],
  ["(make-array 2 :initial-contents '(1))", signals("error")],
  ["(make-array 1 :element-type '(unsigned-byte 8) :initial-element 256)", signals("type-error")],
  ["(make-array 1 :element-type 'single-float :initial-element 0)", signals("type-error")],
  ["(make-array 1 :initial-element 1 :initial-contents '(1))", signals("error")],
  ["(make-array '(2 2) :fill-pointer 0)", signals("error")],
  ["(make-array -1)", signals("type-error")],
]);

lispCases("access", [
  [
    `(let ((a (make-array '(2 3 2))))
       (setf (aref a 1 2 0) 'x)
       (list (row-major-aref a 10) (array-row-major-index a 1 2 0)))`,
    "(X 10)",
  ],
  [
    `(let ((a (make-array '(2 3))))
       (list (array-rank a)
             (array-dimension a 1)
             (array-total-size a)
             (array-in-bounds-p a 1 3)))`,
    "(2 3 6 NIL)",
  ],
  ["(apply #'aref #2a((1 2) (3 4)) '(0 2))", signals("type-error")],
  ["(apply #'aref #(1) '(0 0))", signals("error")],
  [`(funcall 'svref "a" 0)`, signals("type-error")],
  ["(funcall 'bit #(1) 0)", signals("type-error")],
  ["(setf (sbit (make-array 1 :element-type 'bit) 0) 2)", signals("type-error")],
  ["(aref (make-array 3 :fill-pointer 1 :initial-element 5) 2)", "5"],
]);

lispCases("displacement", [
  [
    `(let* ((base (vector 0 1 2 3 4))
            (view (make-array '(2 2) :displaced-to base :displaced-index-offset 1)))
       (setf (aref view 1 0) 'x)
       (list base view (nth-value 1 (array-displacement view))))`,
    "(#(0 1 2 X 4) #2A((1 2) (X 4)) 1)",
  ],
  [
    `(let* ((base (copy-seq "abcd"))
            (view (make-array 2
                              :element-type 'character
                              :displaced-to base
                              :displaced-index-offset 1)))
       (fill view #\\x)
       (list base (reverse view)))`,
    `("axxd" "xx")`,
  ],
  ["(make-array 3 :displaced-to (vector 1 2))", signals("error")],
  [`(make-array 1 :displaced-to "a")`, signals("error")],
]);

lispCases("adjustment", [
  ["(adjust-array #2a((1 2) (3 4)) '(3 1) :initial-element 0)", "#2A((1) (3) (0))"],
  [
    `(let ((a (make-array 2 :adjustable t :initial-element 1)))
       (list (eq a (adjust-array a 3 :initial-element 2)) a))`,
    "(T #(1 1 2))",
  ],
  [
    `(let* ((base (make-array 2 :adjustable t :initial-element 1))
            (view (make-array 2 :displaced-to base)))
       (adjust-array base 3 :initial-contents '(7 8 9))
       view)`,
    "#(7 8)",
  ],
  [
    `(let ((a (make-array 2 :displaced-to (vector 1 2))))
       (adjust-array a 3 :initial-element 0)
       (list a (array-displacement a)))`,
    "(#(1 2 0) NIL)",
  ],
  ["(adjust-array (make-array 4 :fill-pointer 4) 2)", signals("error")],
  ["(adjust-array (make-array 4 :fill-pointer 4 :initial-element 1) 2 :fill-pointer t)", "#(1 1)"],
  ["(adjust-array (vector 1) '(1 1))", signals("error")],
]);

lispCases("fill pointers", [
  [
    `(let ((v (make-array 1 :fill-pointer 0)))
       (list (vector-push 'a v)
             (vector-push 'b v)
             (vector-push-extend 'c v)
             (vector-pop v)
             v))`,
    "(0 NIL 1 C #(A))",
  ],
  [
    `(let ((v (make-array 0 :element-type 'character :fill-pointer 0 :adjustable t)))
       (dotimes (i 5) (vector-push-extend #\\a v))
       v)`,
    `"aaaaa"`,
  ],
  [
    "(vector-push-extend 1 (make-array 0 :element-type 'character :fill-pointer 0))",
    signals("type-error"),
  ],
  ["(vector-pop (make-array 1 :fill-pointer 0))", signals("error")],
  ["(fill-pointer (vector 1))", signals("type-error")],
  ["(setf (fill-pointer (make-array 1 :fill-pointer 0)) 2)", signals("type-error")],
]);

lispCases("bit arrays", [
  [
    `(loop for
           f
           in
           '(bit-and bit-ior bit-xor bit-eqv bit-nand bit-nor)
           collect
           (funcall f #*0011 #*0101))`,
    "(#*0001 #*0111 #*0110 #*1001 #*1110 #*1000)",
  ],
  [
    `(loop for
           f
           in
           '(bit-andc1 bit-andc2 bit-orc1 bit-orc2)
           collect
           (funcall f #*0011 #*0101))`,
    "(#*0100 #*0010 #*1101 #*1011)",
  ],
  ["(let ((a (copy-seq #*01))) (list (eq a (bit-not a t)) a))", "(T #*10)"],
  [
    `(let ((a (make-array 1003 :element-type 'bit)) (b (make-array 1003 :element-type 'bit)))
       (fill a 1 :end 600)
       (fill b 1 :start 401)
       (mapcar (lambda (f) (count 1 (funcall f a b))) '(bit-and bit-andc1 bit-orc2 bit-eqv)))`,
    "(199 403 600 199)",
  ],
  ["(bit-and #*1 #*11)", signals("error")],
]);

lispCases("limits", [
  [
    `(let* ((base (make-array 3 :adjustable t)) (view (make-array 3 :displaced-to base)))
       (adjust-array base 1 :displaced-to (vector 1))
       (aref view 2))`,
    signals("error", "no longer fits"),
  ],
  ["(handler-case (make-array (expt 10 9)) (storage-condition () :full))", ":FULL"],
  ["(handler-case (make-array '(100000 100000)) (storage-condition () :full))", ":FULL"],
  ["(let ((a (make-array 1 :adjustable t))) (adjust-array a 1 :displaced-to a))", signals("error")],
  [
    `(let* ((base (make-array 3 :adjustable t)) (view (make-array 3 :displaced-to base)))
       (adjust-array base 1)
       (aref view 2))`,
    "0",
  ],
]);
