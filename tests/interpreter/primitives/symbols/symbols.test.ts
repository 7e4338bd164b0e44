import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("symbols", [
  ["(list (symbolp nil) (symbolp 1) (keywordp :a) (keywordp nil))", "(T NIL T NIL)"],
  ["(values (symbol-name nil) (package-name (symbol-package nil)))", '"NIL", "COMMON-LISP"'],
  ['(symbol-name "a")', signals("type-error")],
  ['(let ((s (make-symbol "a"))) (values s (symbol-package s)))', "#:|a|, NIL"],
  ["(make-symbol 'a)", signals("type-error")],
  [
    '(let ((*gensym-counter* 7)) (list (gensym) (gensym "X") (gensym 3) *gensym-counter*))',
    "(#:G7 #:X8 #:G3 9)",
  ],
  ["(let ((*gensym-counter* (1- (expt 2 53)))) (gensym) (gensym))", "#:G9007199254740992"],
  ["(gensym 'a)", signals("type-error")],
  ['(let ((s (gentemp "TEMP"))) (eq s (find-symbol (symbol-name s))))', "T"],
  [
    `(let ((s (gensym)))
       (setf (symbol-value s) 1 (get s :a) 2)
       (let ((copy (copy-symbol s t)))
         (setf (get s :a) 3)
         (list (symbol-value copy) (get copy :a) (boundp (copy-symbol s)))))`,
    "(1 2 NIL)",
  ],
]);

lispCases("property lists", [
  ["(progn (setf (get 'p :a) 1 (get 'p :b) :a (get 'p :a) 2) (symbol-plist 'p))", "(:B :A :A 2)"],
  ["(list (get 'p :c 0) (incf (get 'p :c 10)))", "(0 11)"],
  ["(list (not (remprop 'p :a)) (remprop 'p :a) (symbol-plist 'p))", "(NIL NIL (:C 11 :B :A))"],
  ["(progn (remprop 'p :c) (symbol-plist 'p))", "(:B :A)"],
  ["(progn (setf (symbol-plist 'odd) (list 1)) (get 'odd 2))", signals("error")],
]);
