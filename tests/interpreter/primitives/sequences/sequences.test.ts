import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("elements and copies", [
  [`(list (elt '(a b) 1) (elt "ab" 0) (length (make-array 3 :fill-pointer 1)))`, "(B #\\a 1)"],
  ["(elt '(a) 1)", signals("type-error")],
  ["(elt (make-array 3 :fill-pointer 1) 1)", signals("type-error")],
  ["(funcall 'length '(1 . 2))", signals("type-error")],
  ["(funcall 'length #2a())", signals("type-error")],
  [
    `(list (subseq '(1 2 3) 1)
           (subseq '(1 2 3) 1 2)
           (subseq "abc" 3)
           (subseq #*0110 1 3)
           (copy-seq #(1)))`,
    `((2 3) (2) "" #*11 #(1))`,
  ],
  ["(subseq '(1 2) 1 3)", signals("type-error")],
  [`(subseq "ab" 2 1)`, signals("type-error")],
  ["(subseq #(1) nil)", signals("type-error")],
  [`(let ((x (list 1 2 3))) (setf (subseq x 1) "abcd") x)`, "(1 #\\a #\\b)"],
  [
    `(list (reverse '(1 2)) (reverse "abc") (nreverse (vector 1 2 3)) (reverse #*110))`,
    `((2 1) "cba" #(3 2 1) #*011)`,
  ],
  [
    `(list (fill (list 1 2 3) 0 :start 1 :end 2) (fill (copy-seq "abc") #\\x :start 1))`,
    `((1 0 3) "axx")`,
  ],
  [`(fill (copy-seq "abc") 1)`, signals("type-error")],
  [
    `(let ((v (vector 1 2 3 4)) (l (list 1 2 3 4)) (s (copy-seq "abcd")))
       (list (replace v v :start1 1) (replace l l :start1 1) (replace s s :start1 1)))`,
    `(#(1 1 2 3) (1 1 2 3) "aabc")`,
  ],
  ["(replace (make-array 3 :element-type '(unsigned-byte 8)) '(1 2 3 4) :start2 2)", "#(3 4 0)"],
  ["(replace (make-array 1 :element-type '(unsigned-byte 8)) #(256))", signals("type-error")],
]);

lispCases("result types", [
  [
    `(list (make-sequence 'list 1)
           (make-sequence '(vector bit 2) 2)
           (make-sequence 'string 1 :initial-element #\\a))`,
    `((NIL) #*00 "a")`,
  ],
  ["(make-sequence '(vector t 2) 3)", signals("type-error")],
  ["(make-sequence '(or (vector bit) (vector t)) 1)", signals("error", "one element type")],
  ["(make-sequence (find-class 'vector) 1 :initial-element 'a)", "#(A)"],
  ["(make-sequence 'cons 0)", signals("type-error")],
  ["(make-sequence 'fixnum 1)", signals("type-error")],
  [
    `(list (concatenate 'string "a" '(#\\b) #(#\\c))
           (concatenate 'list "a" #(1) '(2))
           (concatenate 'vector))`,
    `("abc" (#\\a 1 2) #())`,
  ],
  [`(length (concatenate 'string "a😀" "b"))`, "3"],
  ["(length (concatenate 'string (string (code-char #xd83d)) (string (code-char #xde00))))", "2"],
  ["(concatenate 'string '(1))", signals("type-error")],
  [
    `(progn (deftype octets () '(simple-array (unsigned-byte 8) (*)))
            (array-element-type (concatenate 'octets '(1))))`,
    "(UNSIGNED-BYTE 8)",
  ],
  [
    `(list (map 'string #'char-upcase "ab") (map 'vector #'+ '(1 2) #(10 20 30) '(0 0)))`,
    `("AB" #(11 22))`,
  ],
  [
    `(let ((v (make-array 3 :fill-pointer 0)))
       (list (map-into v #'1+ '(1 2)) (map-into (list 0 0) (constantly 1))))`,
    "(#(2 3) (1 1))",
  ],
]);

lispCases("finding", [
  [
    `(list (position #\\a "banana" :start 2)
           (position #\\a "banana" :from-end t :end 5)
           (position 1 "a"))`,
    "(3 3 NIL)",
  ],
  [
    `(list (find 2.0 #(2 2.0))
           (position 'b '(a b c b) :from-end t)
           (position 'c '(a b c) :end 2))`,
    "(2.0 3 NIL)",
  ],
  [
    `(list (count #\\a "banana" :start 2)
           (count-if-not #'oddp '(1 2 4) :end 2)
           (count 1 '(1 2) :test-not #'=))`,
    "(2 1 1)",
  ],
  ["(find 3 '(1 2) :end 5)", signals("type-error")],
  [
    `(list (search "an" "banana" :start2 2)
           (search "an" "banana" :from-end t)
           (search "" "a")
           (search "x" "a"))`,
    "(3 3 0 NIL)",
  ],
  [
    `(list (search '(2 3) '(2 3 2 3) :start2 1)
           (search "AN" "ban" :test #'char-equal)
           (search '(1) #(-1) :key #'abs))`,
    "(2 1 0)",
  ],
  [
    `(list (mismatch "abc" "abd")
           (mismatch "ab" '(#\\a #\\b))
           (mismatch '(1 2 3) '(9 3) :from-end t :start1 1))`,
    "(2 NIL 2)",
  ],
  [
    `(list (reduce #'list '(1 2 3) :from-end t :initial-value 0)
           (reduce #'list #(1 2 3 4) :start 1 :end 3))`,
    "((1 (2 (3 0))) (2 3))",
  ],
]);

lispCases("removing and substituting", [
  [
    `(list (remove 1 '(1 2 1 3 1) :count 2)
           (remove 1 '(1 2 1 3 1) :count 2 :from-end t)
           (remove 1 '(1) :count -1))`,
    "((2 3 1) (1 2 3) (1))",
  ],
  [
    `(list (remove #\\a "banana" :start 2 :end 4)
           (delete 1 (list 1 1 2 1) :start 1)
           (delete-if #'oddp (vector 1 2)))`,
    `("banna" (1 2) #(2))`,
  ],
  [
    "(let ((v (make-array 3 :fill-pointer 3 :initial-contents '(1 2 3)))) (delete 2 v) v)",
    "#(1 3)",
  ],
  ["(delete 1 (list 1 2 1) :from-end t :count 1)", "(1 2)"],
  ["(remove 1 '(1) :count 'a)", signals("type-error")],
  [
    `(list (substitute 0 1 '(1 2 1) :count 1 :from-end t)
           (substitute-if #\\_ #'upper-case-p "aBC" :end 2))`,
    `((1 2 0) "a_C")`,
  ],
  ["(nsubstitute-if-not 0 #'oddp (list 2 1 2) :start 1)", "(2 1 0)"],
  [
    `(list (remove-duplicates '(a b a c))
           (remove-duplicates '(a b a c) :from-end t)
           (remove-duplicates "abab" :start 1))`,
    `((B A C) (A B C) "aab")`,
  ],
  ["(delete-duplicates (list '(a 1) '(b 2) '(a 3)) :key #'car)", "((B 2) (A 3))"],
  [
    `(let ((x (loop for i below 100000 collect (list (mod i 3)))))
       (list (remove-duplicates x :test #'equal)
             (remove-duplicates x :test #'equal :from-end t)))`,
    "(((1) (2) (0)) ((0) (1) (2)))",
  ],
]);

lispCases("sorting", [
  [
    `(list (sort (list 3 1.5 2) #'<)
           (sort (copy-seq "hello") #'char>)
           (sort (list "b" "ab" "a") #'string<))`,
    `((1.5 2 3) "ollhe" ("a" "ab" "b"))`,
  ],
  [
    "(stable-sort (list '(1 a) '(0 b) '(1 c) '(0 d) '(1 e)) #'> :key #'car)",
    "((1 A) (1 C) (1 E) (0 B) (0 D))",
  ],
  [
    `(let ((x (loop for i below 1000 collect (cons (mod (* i 7) 10) i))))
       (equal (stable-sort (copy-list x) #'> :key #'car)
              (loop for k from 9 downto 0 append (remove k x :key #'car :test #'/=))))`,
    "T",
  ],
  [
    `(let ((x (loop for i below 1000 collect (mod (* i 7919) 1000))))
       (equal (sort x (lambda (a b) (< a b))) (loop for i below 1000 collect i)))`,
    "T",
  ],
  ["(sort (list 1 'a) #'<)", signals("type-error")],
  [
    `(list (merge 'list (list 1 3) (vector 1.0 2) #'<)
           (merge 'string (copy-seq "ad") (copy-seq "bc") #'char<))`,
    `((1 1.0 2 3) "abcd")`,
  ],
]);

lispCases(
  "a list is walked no further than the answer needs",
  [
    ["(search '(2 1) *endless*)", "1"],
    ["(mismatch *endless* '(1 2 2))", "2"],
    ["(list (subseq *endless* 1 4) (position 2 *endless*))", "((2 1 2) 1)"],
    ["(list (replace (vector 0 0 0) *endless*) (replace (list 0) *endless*))", "(#(1 2 1) (1))"],
  ],
  "(defvar *endless* (let ((x (list 1 2))) (nconc x x))) nil",
);

lispCases("what a fault leaves behind", [
  ["(let ((x (list 1))) (map 'vector '1+ (nconc x x)))", signals("type-error")],
  ["(let ((x (list 1))) (length (nconc x x)))", signals("type-error")],
  ["(let ((x (list 3 2 'a 1))) (ignore-errors (sort x #'<)) x)", "(3 2 A 1)"],
]);

lispCases("sorting by the orders that need no call", [
  ['(sort (copy-seq "banana") #\'char>)', '"nnbaaa"'],
  [
    `(stable-sort (list "b1" "a2" "b0" "a1") #'char< :key (lambda (s) (char s 0)))`,
    '("a2" "a1" "b1" "b0")',
  ],
  [
    "(subseq (sort (map 'string #'code-char (loop for i from 200 downto 97 collect i)) 'char<) 0 3)",
    '"abc"',
  ],
  ["(sort (list #\\a 1) #'char<)", signals("type-error")],
  [`(sort (list 'z nil "M" :a) #'string<)`, '(:A "M" NIL Z)'],
]);
