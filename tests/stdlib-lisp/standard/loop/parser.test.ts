import { lispCases } from "../../../support/lisp.ts";

const setup = `
(defun complaint (form)
  (handler-case (progn (macroexpand-1 form) :accepted)
    (program-error (condition) (princ-to-string condition))))

(defparameter *samples*
  '((named n with (a b) of-type (fixnum t) = '(1 2) and c for i from 0 below 3 by 1 sum i into s
     finally (return-from n s))
    (for (x . y) in '((1 . 2)) by #'cdr as z = 1 then 2 when x collect it and count y into n else
     do (list z) end)
    (for k being the hash-keys of (make-hash-table) using (hash-value v) repeat 2 maximize v fixnum)
    (initially (list) for c across "ab" and tail on '(1 2) while c unless tail return 1 always c)))

(defvar *seed* 1)
(defun pick (limit)
  (setq *seed* (mod (* *seed* 48271) 2147483647))
  (mod *seed* limit))

(defun mutate (tokens)
  "Deletes, replaces or inserts a token, or cuts the tokens short."
  (let* ((pool (append '(nil t :key 1.5 -1 (1 . 2) ((nil)) #(1) (function) (quote . 1))
                       (nth (pick 4) *samples*)))
         (token (nth (pick (length pool)) pool))
         (index (pick (1+ (length tokens))))
         (after (nthcdr index tokens)))
    (append (subseq tokens 0 index)
            (ecase (pick 7)
              ((0 1) (rest after))
              ((2 3) (cons token (rest after)))
              ((4 5) (cons token after))
              (6 '())))))

(defun survey (count)
  "Whether some mutants expand, whether some are refused, and those that fail in another way."
  (let ((expanded nil) (refused nil) (others '()))
    (dotimes (i count (list expanded refused others))
      (let ((tokens (mutate (nth (mod i 4) *samples*))))
        (dotimes (more (pick 3))
          (setq tokens (mutate tokens)))
        (handler-case (progn (macroexpand-1 (cons 'loop tokens)) (setq expanded t))
          (program-error () (setq refused t))
          (error () (push tokens others)))))))`;

const complaints = [
  ["for x in", "FOR X IN: the loop ends where a form should follow"],
  ["for x in y colect x", "COLECT: a clause must begin with a LOOP keyword"],
  ["for x in y do x", "DO X: found X where a compound form should be"],
  ["with a for (b a) in y", "FOR (B A): the loop binds the variable A twice"],
  ["with a sum 1 into a", "SUM 1 INTO A: the loop binds the variable A twice"],
  ["for 1 in y", "FOR 1: 1 cannot be a variable"],
  ["for i upfrom 1 downto 0", "FOR I UPFROM 1 DOWNTO 0: it counts both up and down"],
  ["for i downto 0", "FOR I DOWNTO 0: counting down needs a starting value"],
  ["for i to 1 below 2", "FOR I TO 1 BELOW 2: BELOW comes after TO, which serves the same purpose"],
  ["repeat 1 named n", "NAMED: it must be the first clause"],
  ["when x while y", "WHEN X WHILE: WHILE does not begin a clause that can be conditional"],
  ["collect 1 sum 2", "SUM 2: the clause COLLECT 1 already gives the loop another kind of value"],
  ["always x count y", "COUNT Y: the clause ALWAYS X already gives the loop another kind of value"],
  [
    "sum 1 into s collect 2 into s",
    "COLLECT 2 INTO S: S already accumulates another kind of value",
  ],
];

lispCases(
  "an error names the faulty clause",
  complaints.map(([tokens, message]) => [
    `(complaint '(loop ${tokens}))`,
    `"In the LOOP clause ${message}."`,
  ]),
  setup,
);

lispCases("mutated loops expand or signal a program error", [["(survey 4000)", "(T T NIL)"]]);
