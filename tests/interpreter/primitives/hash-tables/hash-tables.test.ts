import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("entries", [
  ["(gethash 1 (make-hash-table) 'none)", "NONE, NIL"],
  ["(let ((h (make-hash-table))) (setf (gethash nil h) nil) (gethash nil h 'none))", "NIL, T"],
  [
    `(let ((h (make-hash-table)))
       (dolist (k (list 1.5 1.5d0 1/2 (expt 2 70) #\\a 'a -7 (expt 2 40)))
         (incf (gethash k h 0)))
       (list (hash-table-count h)
             (gethash (/ 3.0 2) h)
             (gethash (expt 4 35) h)
             (gethash 0.5 h)))`,
    "(8 1 1 NIL)",
  ],
  [
    `(let ((h (make-hash-table :test 'eq)) (k (list 1)))
       (setf (gethash k h) 1)
       (list (gethash k h) (gethash (list 1) h) (remhash k h) (remhash k h)))`,
    "(1 NIL T NIL)",
  ],
  [
    `(let ((h (make-hash-table :test #'equal)))
       (setf (gethash '("a" 1) h) 1 (gethash "b" h) 2)
       (list (gethash (list (string #\\a) 1) h)
             (gethash (make-string 1 :initial-element #\\b) h)
             (gethash "B" h)))`,
    "(1 2 NIL)",
  ],
  [
    `(let ((h (make-hash-table :test 'equalp)))
       (setf (gethash "Ab" h) 1 (gethash 1/2 h) 2 (gethash (expt 2 70) h) 3)
       (list (gethash #(#\\a #\\B) h) (gethash 0.5d0 h) (gethash (float (expt 2 70)) h)))`,
    "(1 2 3)",
  ],
  [
    `(let ((h (make-hash-table :test #'string-equal :hash-function #'length)))
       (setf (gethash "ab" h) 1)
       (list (gethash "AB" h) (gethash "cd" h)))`,
    "(1 NIL)",
  ],
  [
    `(let ((h (make-hash-table)))
       (dotimes (i 100) (setf (gethash i h) i))
       (clrhash h)
       (setf (gethash 3 h) 'new)
       (list (hash-table-count h) (gethash 3 h) (gethash 4 h)))`,
    "(1 NEW NIL)",
  ],
  [
    `(let ((h (make-hash-table)))
       (dotimes (i 200000) (setf (gethash (ash i 20) h) i))
       (list (hash-table-count h) (gethash (ash 777 20) h)))`,
    "(200000 777)",
  ],
  ["(gethash 1 '((1 . 2)))", signals("type-error")],
]);

lispCases("traversal", [
  [
    `(let ((h (make-hash-table)))
       (dotimes (i 5) (setf (gethash i h) i))
       (remhash 1 h)
       (setf (gethash 'a h) 1)
       (loop for k being the hash-keys of h collect k))`,
    "(0 A 2 3 4)",
  ],
  [
    `(let ((h (make-hash-table)) (seen 0))
       (dotimes (i 1000) (setf (gethash i h) i))
       (maphash (lambda (k v) (incf seen) (if (oddp v) (remhash k h) (setf (gethash k h) 0)))
                h)
       (list seen (hash-table-count h)))`,
    "(1000 500)",
  ],
  [
    `(let ((h (make-hash-table)))
       (setf (gethash 'a h) 1)
       (with-hash-table-iterator (next h) (list (multiple-value-list (next)) (next) (next))))`,
    "((T A 1) NIL NIL)",
  ],
]);

lispCases("options", [
  [
    `(mapcar (lambda (test) (hash-table-test (make-hash-table :test test)))
             (list #'eq 'eql #'equal 'equalp))`,
    "(EQ EQL EQUAL EQUALP)",
  ],
  [
    `(let ((h (make-hash-table :size 100 :rehash-size 2.0 :weakness :key :synchronized t)))
       (list (hash-table-size h) (hash-table-rehash-size h) (hash-table-rehash-threshold h)))`,
    "(100 2.0 1.0)",
  ],
  ["(make-hash-table :test '=)", signals("error")],
  ["(make-hash-table :size -1)", signals("type-error")],
  ["(make-hash-table :weakness :sometimes)", signals("type-error")],
  ["(make-hash-table :rehash-threshold 2)", signals("type-error")],
]);

lispCases(
  "large tables of objects",
  ["eq", "eql"].map((test) => [
    `(let* ((keys (coerce (loop for n below 9000
                                collect (case (mod n 5)
                                          (0 (list 1)) (1 (make-lone)) (2 (make-heir))
                                          (3 (make-instance 'standard-object)) (t (vector))))
                          'vector))
            (tables (vector (make-hash-table :test '${test}) (make-hash-table :test '${test})))
            (model (make-array '(2 9000) :initial-element nil))
            (state 1))
       (flet ((pick (limit) (mod (setf state (mod (* state 48271) 2147483647)) limit)))
         (loop for step below 120000
               for which = (pick 2)
               for index = (pick 9000)
               for key = (aref keys index)
               for table = (aref tables which)
               always (eql (gethash key table) (aref model which index))
               do (if (< (pick 10) (if (< 50000 step 80000) 1 8))
                      (setf (gethash key table) step (aref model which index) step)
                      (setf (aref model which index) (and (remhash key table) nil)))
               finally (return (= (hash-table-count table)
                                  (loop for index below 9000 count (aref model which index)))))))`,
    "T",
  ]),
  "(defstruct lone) (defstruct forebear) (defstruct (heir (:include forebear)))",
);
