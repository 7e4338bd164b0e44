/** Statements, cursors, prepared statements, the schema and faults, alike on every database. */
import { describe } from "vitest";
import { lispCases, signals } from "../../support/lisp.ts";
import { type Target, useConnection } from "../support/targets.ts";

const SETUP = `
  (create-table [part] '(([id] integer :not-null :primary-key) ([name] (varchar 300))))
  (defun restock (count)
    (delete-records :from [part])
    (with-transaction ()
      (dotimes (id count) (insert-records :into [part] :values (list id "bolt")))))
  (defun ids (&optional where) [select [id] :from [part] :where where :order-by [id]])`;

export function describeStatements(target: Target) {
  const codes = {
    sqlite3: { duplicate: "19", syntax: "1" },
    postgresql: { duplicate: '"23505"', syntax: '"42601"' },
    mysql: { duplicate: "1062", syntax: "1064" },
  }[target.type];

  describe("statements", () => {
    useConnection(target);

    lispCases(
      "running",
      [
        [
          `(execute-command "insert into PART values (1, 'a;b'); select 1; insert into PART values (2, '');")
           (column (ids))`,
          "(1 2)",
        ],
        [
          `(execute-command "select 1; selec 2; delete from PART")`,
          signals("sql-database-data-error"),
        ],
        ["(column (ids))", "(1 2)"],
        [`(query "update PART set name = null where id = 9")`, "NIL, NIL"],
        [`(query "select null, ''" :field-names nil)`, '((NIL ""))'],
        ["(select [id] :from [part] :order-by [id] :offset 1 :flatp t :field-names nil)", "(2)"],
        [`(update-records [part] :values '(3 "c") :where [= [id] 2]) (column (ids))`, "(1 3)"],
        [
          `(select [* [id] 2] [count [*]] :from [part] :group-by [* [id] 2] :having [> [max [id]] 1]
                   :where [like [coalesce [name] "x"] "c%"] :order-by 1 :field-names nil)`,
          "((6 1))",
        ],
        ["(column (ids [< [id] 2.5]))", "(1)"],
        ["(column (ids [< [id] (expt 10 30)]))", "(1 3)"],
        ["(column (ids [exists [select [id] :from [part] :where [= [id] 3]]]))", "(1 3)"],
        [
          `(defun everything () (length (first (select [*] :from [part] :where [= [id] 1]))))
           (let ((other (another)) (before (everything)))
             (execute-command "alter table PART add column extra integer" :database other)
             (disconnect :database other)
             (prog1 (list before (everything)) (execute-command "alter table PART drop column extra")))`,
          "(2 3)",
        ],
        [
          `(loop for n below 450
                 always (equal (column (ids [= [id] [+ 1 (sql-expression :string (format nil "0 * ~d" n))]]))
                               '(1)))`,
          "T",
        ],
      ],
      SETUP,
    );

    lispCases("faults", [
      [
        `(let ((fault (caught (insert-records :into [part] :values '(1 "it's")))))
           (values (type-of fault) (typep fault 'clsql-sql-error) (sql-error-error-id fault)
                   (eq (sql-error-database fault) *default-database*) (sql-error-expression fault)))`,
        `SQL-DATABASE-DATA-ERROR, T, ${codes.duplicate}, T, "INSERT INTO PART VALUES (1,'it''s')"`,
      ],
      [`(clsql-sql-error-errno (caught (query "selec 1")))`, codes.syntax],
      [`(query "selec 1")`, signals("sql-database-data-error", /syntax/)],
    ]);

    lispCases("cursors", [
      [
        `(restock 3)
         (do-query ((id) (ids [>= [id] 0]))
           (insert-records :into [part] :values (list (+ id 10) "nut")))
         (column (ids))`,
        "(0 1 2 10 11 12)",
      ],
      [
        `(loop for (a) being each tuple in (ids [< [id] 2])
               append (loop for (b) being each tuple in (ids [< [id] 2]) collect (list a b)))`,
        "((0 0) (0 1) (1 0) (1 1))",
      ],
      [
        `(restock 200)
         (let ((sum 0) (name (make-string 200 :initial-element #\\x)))
           (do-query ((a b text) [select ["A" id] ["B" id] name :from '([part "A"] [part "B"])
                                         :order-by '(["A" id] ["B" id])])
             (when (= a b 0) (with-transaction () (delete-records :from [part] :where [> [id] 2])))
             (when (string= text name) (incf sum (+ a b))))
           sum)`,
        "7960000",
      ],
      [
        `(do-query ((id) (ids)) (return id))
         (catch :out (map-query nil (lambda (row) (throw :out row)) (ids [> [id] 0])))
         (caught (loop for (id) being each tuple in (ids) do (error "stop at ~a" id)))
         (let ((other (another)))
           (execute-command "create table free (n integer); drop table free" :database other)
           (disconnect :database other))`,
        "T",
      ],
      [
        "(let ((db (another))) (do-query ((id) (ids) :database db) (disconnect :database db) id))",
        signals("sql-fatal-error", /closed/),
      ],
      [`(do-query ((a) "select 1 where 1 = 0") (return a))`, "NIL"],
      [`(map-query 'string #'identity "select 1")`, signals("type-error")],
      [`(map-query 'integer #'identity "select 1")`, signals("type-error")],
      [
        "(for-each-row (((id) (label name)) :from [part] :where [> [id] 1]) (list id label))",
        '((2 "bolt"))',
      ],
    ]);

    lispCases("prepared statements", [
      [
        `(let ((statement (prepare-sql "select ?, ?, ?, ?, '?' /* ? */" '(:int :double (:string 3) :null))))
           (loop for value in '(9007199254740993 2 "it's") for position from 1
                 do (bind-parameter statement position value))
           (run-prepared-sql statement))`,
        `((9007199254740993 2.0d0 "it's" NIL "?"))`,
      ],
      [
        `(defparameter *insert* (prepare-sql "insert into PART values (?, ?)" '(:int (:string 9))))
         (bind-parameter *insert* 2 nil)
         (dolist (id '(7 8)) (bind-parameter *insert* 1 id) (run-prepared-sql *insert*))
         (column (ids [null [name]]))`,
        "(7 8)",
      ],
      [`(bind-parameter *insert* 1 "7")`, signals("sql-user-error", /type/)],
      ["(bind-parameter *insert* 3 1)", signals("sql-user-error", /position/)],
      [
        "(free-prepared-sql *insert*) (run-prepared-sql *insert*)",
        signals("sql-user-error", /freed/),
      ],
      [
        `(run-prepared-sql (prepare-sql "select ?" '(:int)))`,
        signals("sql-user-error", /no value/),
      ],
      [`(prepare-sql "select ?" '())`, signals("sql-user-error")],
      [`(prepare-sql "selec ?" '(:int))`, signals("sql-database-data-error")],
    ]);

    lispCases("the schema", [
      [
        `(create-table [priced] '(([id] integer :not-null :primary-key :auto-increment)
                                  ([price] (number 5 2) :default 3)))
         (insert-records :into [priced] :av-pairs '((price 1)))
         (values (column [select [id] :from [priced]])
                 (rest (multiple-value-list (attribute-type [price] [priced]))))`,
        "(1), (5 2 1)",
      ],
      [
        `(create-view [cheap] :column-list '(number) :as [select [id] :from [part] :where [= [name] "bolt"]])
         (create-index [by-name] :on [part] :attributes [name])
         (list (column [select [count [number]] :from [cheap]]) (index-exists-p [by-name])
               (progn (drop-index [by-name]) (index-exists-p [by-name])))`,
        "((3) T NIL)",
      ],
      [
        `(create-sequence [ticket])
         (let ((other (another)))
           (prog1 (list (sequence-next [ticket]) (sequence-next [ticket] :database other)
                        (sequence-last [ticket]) (set-sequence-position [ticket] (expt 2 40))
                        (sequence-next [ticket]) (count "ticket" (list-sequences) :test #'equalp))
             (disconnect :database other)))`,
        "(1 2 2 1099511627776 1099511627777 1)",
      ],
      ["(sequence-next [absent])", signals("sql-database-data-error")],
      ["(drop-table [absent])", signals("sql-database-data-error")],
      [
        `(execute-command "create table child (id integer references PART (id))")
         (truncate-database)
         (list (remove "sqlite_sequence" (list-tables) :test #'equal) (list-views) (list-sequences))`,
        "(NIL NIL NIL)",
      ],
    ]);
  });
}
