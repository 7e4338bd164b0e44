import { lispCases, signals } from "../../../support/lisp.ts";

const OPEN_CODED = `mapc mapcar mapcan mapl maplist mapcon map every some notany notevery reduce
  maphash find find-if find-if-not position position-if position-if-not count count-if count-if-not
  remove remove-if remove-if-not member member-if member-if-not assoc assoc-if assoc-if-not`;

/** Runs each case as a loop, and again as a call of the function. */
function bothWays(title, cases) {
  lispCases(`${title}, open-coded`, cases);
  lispCases(
    `${title}, called`,
    cases.map(([form, result]) => [
      `(locally (declare (notinline ${OPEN_CODED})) ${form})`,
      result,
    ]),
  );
}

bothWays("mapping over lists", [
  ["(mapcar (lambda (x y z) (list x y z)) '(1 2) '(a b c) '(x y))", "((1 A X) (2 B Y))"],
  ["(mapcar #'1+ '(1 . 2))", signals("type-error")],
  ["(mapcar #'+ '(1) 2)", signals("type-error")],
  ["(mapcar #'no-such-function '())", signals("undefined-function")],
  ["(mapcar (lambda (x y) (+ x y)) '(1))", signals("program-error")],
  ["(mapcar (lambda (x) (floor x 2)) '(5))", "(2)"],
  ["(mapcar #'funcall (mapcar (lambda (x) (lambda () x)) '(1 2)))", "(1 2)"],
  [
    "(let ((sum 0)) (list (mapc (lambda (x y) (incf sum (* x y))) '(1 2) '(3 4)) sum))",
    "((1 2) 11)",
  ],
  [
    "(list (maplist #'length '(a b)) (mapl #'identity '(1)) (mapcon #'copy-list '(1 2)))",
    "((2 1) (1) (1 2 2))",
  ],
  ["(mapcan (lambda (x) (and (oddp x) (list x x))) '(1 2 3))", "(1 1 3 3)"],
  ["(mapcan #'identity (list (list 1) 2))", "(1 . 2)"],
  ["(block nil (mapc (lambda (x) (when (evenp x) (return x))) '(1 2 3)))", "2"],
  [
    `(let ((queue (list 1)))
       (mapc (lambda (x) (when (< x 3) (nconc queue (list (1+ x))))) queue))`,
    "(1 2 3)",
  ],
  [
    `(let (log)
       (mapc (lambda (x y) (push (+ x y) log))
             (progn (push 'a log) '(1))
             (progn (push 'b log) '(2)))
       log)`,
    "(3 B A)",
  ],
  ["(flet ((twice (x) (* 2 x))) (mapcar #'twice '(1 2)))", "(2 4)"],
]);

bothWays("mapping over sequences", [
  [
    `(list (map 'list #'cons "ab" '(1 2 3)) (map nil #'identity #(1)))`,
    "(((#\\a . 1) (#\\b . 2)) NIL)",
  ],
  [
    `(list (every #'< '(1 2) #(2 3 0))
           (some #'digit-char-p "a7")
           (notany #'oddp #*00)
           (notevery #'oddp '()))`,
    "(T 7 T NIL)",
  ],
  ["(some (lambda (x) (values x 2)) '(1))", "1"],
  ["(every #'oddp (make-array 3 :fill-pointer 1 :initial-contents '(1 2 2)))", "T"],
  ["(every #'oddp '(1 . 2))", signals("type-error")],
  ["(every #'oddp '(1 . #(1)))", signals("type-error")],
  ["(every #'oddp 1)", signals("type-error")],
  ["(some #'+ '() 'a)", signals("type-error")],
  [
    `(list (reduce #'+ '())
           (reduce #'list '(1))
           (reduce #'list #(1 2 3))
           (reduce #'list '(1) :initial-value nil))`,
    "(0 1 ((1 2) 3) (NIL 1))",
  ],
  ["(reduce (lambda (a b) (max a b)) '((1) (5)) :key #'car)", "5"],
  ["(reduce (lambda (a b) (max a b)) '())", signals("program-error")],
  ["(reduce (lambda (&optional (a 'none) b) (list a b)) '())", "(NONE NIL)"],
  [
    `(let (log)
       (reduce #'+ (progn (push 'a log) '(1)) :initial-value (progn (push 'b log) 0))
       log)`,
    "(B A)",
  ],
  [
    `(let ((h (make-hash-table)) log)
       (setf (gethash 1 h) 2)
       (list (maphash (lambda (k v) (push (cons k v) log)) h) log))`,
    "(NIL ((1 . 2)))",
  ],
  ["(maphash #'list '())", signals("type-error")],
]);

bothWays("searching", [
  [
    `(list (find-if #'evenp '(1 2 4))
           (find-if-not #'oddp #((1) (2)) :key #'car)
           (find-if #'null '(1)))`,
    "(2 (2) NIL)",
  ],
  [
    `(list (position-if #'digit-char-p "ab1")
           (position-if-not #'oddp '(1))
           (count-if #'oddp '(1 2 3)))`,
    "(2 NIL 2)",
  ],
  [
    `(list (remove-if #'oddp '(1 2))
           (remove-if-not #'alpha-char-p "a1b")
           (remove-if #'zerop #*101))`,
    `((2) "ab" #*11)`,
  ],
  ["(remove-if #'oddp '(1 . 2))", signals("type-error")],
  [
    "(list (member-if #'evenp '(1 2 3)) (assoc-if-not #'oddp '((1) nil (2 . b))))",
    "((2 3) (2 . B))",
  ],
  ["(assoc-if #'oddp '(1))", signals("type-error")],
  [
    `(list (find 2 '((1) (2)) :key #'car)
           (position 2 #(1 2 3) :test #'<)
           (count "a" '("A") :test #'string-equal))`,
    "((2) 2 1)",
  ],
  [
    `(list (remove 2 '(1 2 3) :test #'>)
           (member "b" '(a b) :test #'string-equal)
           (assoc 2 '((1)) :key #'1+))`,
    "((2 3) (B) (1))",
  ],
  ["(find 1 '((1)) :key #'car :key #'cdr)", "(1)"],
  ["(find-if #'oddp '(1) :colour 'red)", signals("program-error")],
  [
    "(mapcar (lambda (x) (member x '(a 2 #\\c))) '(a 2 #\\c 2.0 nil))",
    "((A 2 #\\c) (2 #\\c) (#\\c) NIL NIL)",
  ],
  [
    "(list (member 'b (list 'a 'b)) (assoc :b '((:a . 1) (:b . 2))) (member 1.5 (list 1.5)))",
    "((B) (:B . 2) (1.5))",
  ],
  ["(member 'z '(a . b))", signals("type-error")],
  ["(let (log) (find (progn (push 'a log) 1) (progn (push 'b log) '()) :test #'=) log)", "(B A)"],
]);

lispCases(
  "which calls become loops",
  [
    ["(expands-p '(mapcar (lambda (x) x) list))", "T"],
    ["(expands-p '(remove-if-not #'oddp list :key #'car))", "T"],
    ["(expands-p '(mapcar function list))", "NIL"],
    ["(expands-p '(find-if #'oddp list :from-end t))", "NIL"],
  ],
  `(defun expands-p (form)
     (not (eq form (funcall (compiler-macro-function (car form)) form nil))))`,
);
