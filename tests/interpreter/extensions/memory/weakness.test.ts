import { lispCases, signals } from "../../../support/lisp.ts";

const SETUP = `
(defvar *held* '())
(defun fresh (name holdp)
  (let ((object (list name)))
    (when holdp (push object *held*))
    object))
(defun fill-table (table)
  (setf (gethash (fresh 'both t) table) (fresh 1 t)
        (gethash (fresh 'key t) table) (fresh 2 nil)
        (gethash (fresh 'value nil) table) (fresh 3 t)
        (gethash (fresh 'neither nil) table) (fresh 4 nil))
  table)
(defun survivors (weakness &optional (test 'eq))
  (let ((table (fill-table (make-hash-table :test test :weakness weakness))))
    (ext:gc)
    (cons (hash-table-count table)
          (loop for key being the hash-keys of table using (hash-value value)
                append key append value))))
(defun add-cycle (table)
  (let ((key (list 1))) (setf (gethash key table) (list key)) table))
(defun abandon (function &optional cancel)
  (let ((object (ext:finalize (list 1) function)))
    (when cancel (ext:cancel-finalization object))
    nil))
(defun point-at (holdp) (ext:make-weak-pointer (fresh 'target holdp)))`;

lispCases(
  "weak hash tables",
  [
    ["(survivors nil)", "(4 BOTH 1 KEY 2 VALUE 3 NEITHER 4)"],
    ["(survivors :key)", "(2 BOTH 1 KEY 2)"],
    ["(survivors :key 'equal)", "(2 BOTH 1 KEY 2)"],
    ["(survivors :value)", "(2 BOTH 1 VALUE 3)"],
    ["(survivors :key-and-value)", "(1 BOTH 1)"],
    ["(survivors :key-or-value)", "(3 BOTH 1 KEY 2 VALUE 3)"],
    [
      "(let ((h (add-cycle (make-hash-table :weakness :key)))) (ext:gc t) (hash-table-count h))",
      "0",
    ],
    [
      `(let ((h (make-hash-table :weakness :key)))
         (dolist (key '(1 2.5 #\\a nil)) (setf (gethash key h) (list key)))
         (ext:gc)
         (list (gethash 1 h) (gethash 2.5 h) (gethash #\\a h) (gethash nil h)))`,
      "((1) (2.5) (#\\a) (NIL))",
    ],
    [
      `(let ((h (make-hash-table :test 'equal :weakness :key)) (key (copy-seq "k")))
         (setf (gethash key h) 1 (gethash (copy-seq "k") h) (list 2))
         (ext:gc)
         (list (gethash "k" h) (hash-table-count h) (remhash key h) (remhash key h)
               (hash-table-count h) (ext:hash-table-weakness h)))`,
      "((2) 1 T NIL 0 :KEY)",
    ],
    ["(ext:hash-table-weakness (make-hash-table))", "NIL"],
  ],
  SETUP,
);

lispCases("weak pointers and finalizers", [
  ["(let ((p (point-at nil))) (ext:gc) (ext:weak-pointer-value p))", "NIL, NIL"],
  ["(let ((p (point-at t))) (ext:gc :full t) (ext:weak-pointer-value p))", "(TARGET), T"],
  ["(mapcar 'ext:weak-pointer-p (list (point-at t) 1))", "(T NIL)"],
  ["(ext:weak-pointer-value 1)", signals("type-error")],
  ["(let ((n 0)) (abandon (lambda () (incf n))) (ext:gc) (ext:gc) n)", "1"],
  ["(let ((n 0)) (abandon (lambda () (incf n)) t) (ext:gc) n)", "0"],
  [
    `(abandon (lambda () (error "boom")))
     (handler-case (ext:gc) (warning (w) (princ-to-string w)))`,
    '"A finalizer failed: boom"',
  ],
  ["(ext:finalize 1 #'list)", signals("error", "never collected")],
]);
