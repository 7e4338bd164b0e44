/** View classes, beyond what CLSQL's own suite asks. */
import { describe } from "vitest";
import { lispCases, signals } from "../../support/lisp.ts";
import { type Target, useConnection } from "../support/targets.ts";

const SETUP = `
  (defstruct point x y)
  (defmethod clsql-sys:database-get-type-specifier ((type (eql 'point)) args database db-type)
    (declare (ignore args database db-type))
    "VARCHAR(40)")
  (defmethod clsql-sys:database-output-sql-as-type ((type (eql 'point)) point database db-type)
    (declare (ignore database db-type))
    (format nil "~d ~d" (point-x point) (point-y point)))
  (defmethod clsql-sys:read-sql-value (text (type (eql 'point)) database db-type)
    (declare (ignore database db-type))
    (multiple-value-bind (x end) (parse-integer text :junk-allowed t)
      (make-point :x x :y (parse-integer text :start end))))

  (def-view-class specimen ()
    ((id :db-kind :key :type integer :db-constraints (:not-null :auto-increment))
     (label :type (varchar 20)) (flag :type boolean) (mark :type symbol) (kind :type keyword)
     (items :type list) (cells :type vector) (exact :type double-float) (price :type (number 6 2))
     (seen :type wall-time) (born :type date) (span :type duration) (letter :type character)
     (octets :type (vector (unsigned-byte 8))) (place :type point)
     (hidden :type (varchar 9) :db-writer reverse :db-reader (lambda (text) (reverse text)))))
  (handler-bind ((warning #'muffle-warning)) (create-view-from-class 'specimen))
  (defun through (slot value)
    (let ((object (make-instance 'specimen)))
      (setf (slot-value object slot) value)
      (let ((*print-base* 16) (*print-case* :downcase) (*print-length* 1) (*read-base* 16))
        (update-records-from-instance object)
        (slot-value (caar (select 'specimen :where [= [id] (slot-value object 'id)])) slot))))

  (def-view-class worker ()
    ((id :db-kind :key :type integer :initarg :id :reader id)
     (grade :type integer :initarg :grade :accessor grade)
     (boss-id :type integer :initarg :boss :nulls-ok t)
     (note :db-kind :virtual :initform (list :fresh))
     (boss :db-kind :join :reader boss
           :db-info (:join-class worker :home-key boss-id :foreign-key id :retrieval :immediate))
     (peers :db-kind :join :reader peers
            :db-info (:join-class worker :home-key (grade boss-id) :foreign-key (grade boss-id)))))
  (create-view-from-class 'worker)
  (with-transaction ()
    (dotimes (id 150)
      (update-records-from-instance
       (make-instance 'worker :id id :grade (mod id 50) :boss (if (zerop id) 1 0)))))
  (defun workers (&rest options) (apply #'select 'worker :flatp t :order-by [id] options))`;

export function describeObjects(target: Target) {
  describe("view classes", () => {
    useConnection(target);

    lispCases(
      "slot types",
      [
        [
          `(list (through 'label "nil") (through 'label "") (through 'label "007"))`,
          '("nil" "" "007")',
        ],
        ["(list (through 'flag t) (through 'flag nil))", "(T NIL)"],
        ["(list (through 'mark '|odd one|) (through 'kind :face))", "(|odd one| :FACE)"],
        [`(through 'items '(10 "a\\"b" (1.5 2d0 face)))`, '(10 "a\\"b" (1.5 2.0d0 FACE))'],
        ["(through 'cells #(10 11))", "#(10 11)"],
        ["(through 'exact 0.30000000000000004d0)", "0.30000000000000004d0"],
        ["(= (through 'price 21/2) 21/2)", "T"],
        [
          `(iso-timestring (through 'seen (parse-timestring "1999-12-31 23:59:58")))`,
          '"1999-12-31T23:59:58"',
        ],
        ["(date-ymd (through 'born (make-date :year 1500 :month 3 :day 1)))", "1500, 3, 1"],
        ["(through 'span (make-duration :month 2 :minute 3))", "#<DURATION: 2 months 3 mins>"],
        ["(char-code (through 'letter #\\é))", "233"],
        ["(through 'octets (coerce '(0 255) '(vector (unsigned-byte 8))))", "#(0 255)"],
        ["(through 'place (make-point :x 12 :y 3))", "#S(POINT :X 12 :Y 3)"],
        [
          `(list (through 'hidden "abc") (column [select [hidden] :from [specimen] :where [not [null [hidden]]]]))`,
          '("abc" ("cba"))',
        ],
        ["(through 'label 7)", signals("sql-user-error", /LABEL/i)],
      ],
      SETUP,
    );

    lispCases("joins and the cache", [
      [
        "(let ((all (workers))) (list (length all) (id (boss (first all))) (id (boss (third all)))))",
        "(150 1 0)",
      ],
      ["(sort (mapcar #'id (peers (third (workers)))) #'<)", "(2 52 102)"],
      [
        `(let ((all (workers :caching nil)))
           (update-objects-joins all :slots 'peers :max-len 7)
           (list (every (lambda (worker) (slot-boundp worker 'peers)) all) (length (peers (fourth all)))))`,
        "(T 3)",
      ],
      ["(eq (first (workers)) (with-transaction () (first (workers))))", "T"],
      ["(nreverse (workers)) (length (workers))", "150"],
      [
        `(let ((old (first (workers))))
           (update-records [worker] :av-pairs '((grade 77)) :where [= [id] 0])
           (list (eq old (first (workers :refresh t))) (grade old)))`,
        "(T 77)",
      ],
      [
        `(block nil (with-transaction () (delete-records :from [worker]) (workers) (return)))
         (length (workers))`,
        "150",
      ],
      [
        "(let ((all (workers :caching nil))) (mapcar (lambda (w) (slot-value w 'note)) (last all 2)))",
        "((:FRESH) (:FRESH))",
      ],
      [
        `(defvar *made* 0)
         (defmethod initialize-instance :after ((worker worker) &key) (incf *made*))
         (workers :caching nil :where [> [id] 1])
         (>= *made* 148)`,
        "T",
      ],
      [
        `(loop for (worker) being each record of [select 'worker :caching nil :where [< [id] 3] :order-by [id]]
               do (incf (grade worker)) (update-record-from-slot worker 'grade))
         (column [select [grade] :from [worker] :where [< [id] 3] :order-by [id]])`,
        "(78 2 3)",
      ],
      [
        `(let ((worker (make-instance 'worker :id 2)))
           (list (grade (update-instance-from-records worker))
                 (progn (delete-instance-records worker) (update-instance-from-records worker))))`,
        "(3 NIL)",
      ],
      [
        `(defmethod filter-select-list ((worker worker) list database)
           (declare (ignore database))
           (setf (second (select-list list)) [* [grade] 100]))
         (grade (fourth (workers)))`,
        "400",
      ],
      [
        `(let ((text (with-output-to-string (out)
                       (write-instance-to-stream (make-instance 'worker :id 4 :grade 5) out))))
           (values text (grade (read-instance-from-stream (make-string-input-stream text)))))`,
        '"(WORKER (ID . 4) (GRADE . 5))", 5',
      ],
      ["(mapcar #'class-name (list-classes))", "(WORKER SPECIMEN)"],
      [
        `(def-view-class worker () ((id :db-kind :key :type integer :reader id)) (:base-table specimen))
         (sql [slot-value 'worker 'id])`,
        '"SPECIMEN.ID"',
      ],
    ]);
  });
}
