import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("accessors", [
  [
    `(list (car nil)
           (cdr nil)
           (cadr '(1 2))
           (cdddr '(1 2 3 4))
           (caadar '((1 (2))))
           (tenth '(1 2)))`,
    "(NIL NIL 2 (4) 2 NIL)",
  ],
  ["(mapcar #'fifth '((1 2 3 4 5) ()))", "(5 NIL)"],
  ["(funcall 'cadr '(1 . 2))", signals("type-error")],
  ["(funcall 'endp 1)", signals("type-error")],
  [
    "(let ((x (list 1 (list 2 3) 4))) (setf (cadadr x) 'a (third x) 'b (nth 0 x) 'c) x)",
    "(C (2 A) B)",
  ],
  ["(setf (nth 3 (list 1)) 1)", signals("type-error")],
  ["(list (nth 5 '(1)) (nthcdr 2 '(1 2 . 3)) (nth (expt 2 70) '(1 2)))", "(NIL 3 NIL)"],
  ["(nth -1 '(1))", signals("type-error")],
  ["(nthcdr 3 '(1 . 2))", signals("type-error")],
  ["(rplacd (rplaca (cons 1 2) 3) 4)", "(3 . 4)"],
  ["(rplaca nil 1)", signals("type-error")],
]);

lispCases("making and joining lists", [
  [
    "(list (list* 1) (list* 1 2 '(3)) (make-list 2 :initial-element 'a) (make-list 0))",
    "(1 (1 2 3) (A A) NIL)",
  ],
  ["(make-list -1)", signals("type-error")],
  [
    "(list (append) (append 1) (append nil '(1) nil '(2) 3) (apply #'append '((1) (2) (3))))",
    "(NIL 1 (1 2 . 3) (1 2 3))",
  ],
  ["(append '(1 . 2) '(3))", signals("type-error")],
  ["(let ((tail (list 2))) (eq tail (cdr (append '(1) tail))))", "T"],
  ["(nconc nil (list* 1 2) (list 3) nil 4)", "(1 3 . 4)"],
  ["(list (revappend '(1 2) 3) (nreconc (list 1 2) '(3)))", "((2 1 . 3) (2 1 3))"],
  ["(list (copy-list '(1 2 . 3)) (copy-alist '((a . 1) nil)))", "((1 2 . 3) ((A . 1) NIL))"],
  ["(let* ((old '((a . 1))) (new (copy-alist old))) (eq (car old) (car new)))", "NIL"],
  [
    "(list (last '(1 2 3)) (last '(1 2 . 3) 0) (last '(1 2 3) 2) (last '(1) 5) (last nil))",
    "((3) 3 (2 3) (1) NIL)",
  ],
  [
    `(list (butlast '(1 2 3))
           (butlast '(1 2 . 3))
           (butlast '(1 2) 5)
           (nbutlast (list 1 2 3) 2))`,
    "((1 2) (1) NIL (1))",
  ],
  [
    `(let ((x '(1 2 3 . 4)))
       (list (ldiff x (cddr x)) (ldiff x 4) (ldiff x 5) (tailp 4 x) (tailp '(9) x)))`,
    "((1 2) (1 2 3) (1 2 3 . 4) T NIL)",
  ],
  [
    "(list (acons 'a 1 nil) (pairlis '(a b) '(1 2) '((c . 3))))",
    "(((A . 1)) ((B . 2) (A . 1) (C . 3)))",
  ],
  ["(pairlis '(a) '(1 2))", signals("error")],
  ["(let ((x (list 1 2 3))) (list (list-length x) (list-length (nconc x x))))", "(3 NIL)"],
  ["(list-length '(1 . 2))", signals("type-error")],
  ["(length (append (make-list 1200000) (copy-tree (make-list 1200000))))", "2400000"],
]);

lispCases("searching", [
  [
    `(list (member 2.0 '(1 2 2.0))
           (member "b" '("a" "b") :test #'equal)
           (member 1 '(1 2) :test-not #'=))`,
    `((2.0) ("b") (2))`,
  ],
  ["(member (expt 2 70) (list 1 (expt 2 70)))", "(1180591620717411303424)"],
  ["(member (list 1) '(1 . 2))", signals("type-error")],
  ["(member 1 '(1) :test #'eq :test-not #'eq)", signals("error")],
  [
    `(list (assoc nil '(nil (nil . 1)))
           (rassoc 2 '((a . 1) (b . 2)))
           (rassoc-if-not #'oddp '((a . 1) (b . 2))))`,
    "((NIL . 1) (B . 2) (B . 2))",
  ],
  [`(assoc "B" '(("a" . 1) ("b" . 2)) :test 'equalp)`, `("b" . 2)`],
  ["(assoc 1 '(2))", signals("type-error")],
  [
    "(list (adjoin 1 '(1)) (adjoin '(1 a) '((1 b)) :key #'car) (adjoin 2 '(1)))",
    "((1) ((1 B)) (2 1))",
  ],
]);

lispCases("property lists", [
  ["(list (getf '(a 1 b 2) 'b) (getf '(a b) 'b 'none))", "(2 NONE)"],
  ["(getf '(a) 'b)", signals("type-error")],
  ["(get-properties '(a 1 b 2 c 3) '(c b))", "B, 2, (B 2 C 3)"],
  ["(get-properties '(a 1) '(z))", "NIL, NIL, NIL"],
  [
    `(let ((x (list 'a 1 'b 2)))
       (setf (getf x 'c) 3 (getf x 'a) 0)
       (list (not (remf x 'b)) (remf x 'z) x))`,
    "(NIL NIL (C 3 A 0))",
  ],
]);

lispCases("trees", [
  [
    `(list (subst 'x 'b '(a b (b c) . b))
           (subst 'x '(c) '(a b c) :test #'equal)
           (subst 'x nil '(a)))`,
    "((A X (X C) . X) (A B . X) (A . X))",
  ],
  [
    `(list (subst-if 0 #'numberp '(1 (a 2)))
           (nsubst 'x 'b (list* 'a (list 'b) 'b))
           (subst 1 'a 'a))`,
    "((0 (A 0)) (A (X) . X) 1)",
  ],
  [
    `(let ((tree '(a (b) c)))
       (list (eq tree (subst 1 'z tree)) (eq (cdr tree) (cdr (subst 1 'a tree)))))`,
    "(T T)",
  ],
  [
    "(list (sublis '((a . 1) (b)) '(a (b c) . a)) (nsublis '((a . b) (b . a)) (list 'a 'b)))",
    "((1 (NIL C) . 1) (B A))",
  ],
  [
    `(list (tree-equal '(1 (2)) '(1 (2)))
           (tree-equal '("a") '("A") :test #'equalp)
           (tree-equal '(1) '(1 2)))`,
    "(T T NIL)",
  ],
]);

lispCases("sets", [
  [
    "(list (union '(1 2 3) '(3 4)) (union '(1 2) '(2 3 4)) (intersection '(1 2 3) '(2 3 4)))",
    "((2 1 3 4) (4 3 1 2) (3 2))",
  ],
  [
    `(list (set-difference '(1 2 3) '(2))
           (set-exclusive-or '(1 2) '(2 3))
           (subsetp '(1) '(2 1)))`,
    "((3 1) (3 1) T)",
  ],
  ["(set-difference '((a 1) (b 2)) '((b 3)) :key #'car)", "((A 1))"],
  [
    "(list (set-difference '(1 5) '(3) :test #'<) (set-exclusive-or '(1 5) '(3 0) :test #'<))",
    "((5) (0 5))",
  ],
  ["(union '(1 . 2) '(3))", signals("type-error")],
  [
    `(let ((a (loop for i below 50000 collect (list i)))
           (b (loop for i from 10 to 60000 collect (list i))))
       (list (length (union a b :key #'car))
             (length (intersection a b :key #'car))
             (subsetp a b :key #'car)))`,
    "(60001 49990 NIL)",
  ],
  [
    `(let ((a (loop for i below 40 collect (format nil "k~d" i))))
       (set-difference (cons "z" a) (mapcar #'string-upcase a) :test #'equalp))`,
    `("z")`,
  ],
]);

lispCases("long and circular lists", [
  ["(length (subst 1 'a (make-list 300000 :initial-element 'a)))", "300000"],
  ["(let ((x (list 1))) (copy-list (nconc x x)))", signals("type-error")],
  ["(let ((x (list 1))) (append (nconc x x) nil))", signals("type-error")],
  ["(let ((x (list 1))) (last (nconc x x)))", signals("type-error")],
  ["(let ((x (list 1))) (mapcar #'+ (nconc x x) '(1 2)))", "(2 3)"],
  ["(handler-case (make-list (expt 10 12)) (storage-condition () :full))", ":FULL"],
]);
