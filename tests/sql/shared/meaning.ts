/** Parameters, cached objects, and transactions that a statement ends. */
import { describe } from "vitest";
import { lispCases, signals } from "../../support/lisp.ts";
import { type Target, useConnection } from "../support/targets.ts";
import { LEDGER } from "./transactions.ts";

export function describeMeaning(target: Target) {
  describe("what a statement means", () => {
    useConnection(target);

    lispCases(
      "parameters",
      [
        [
          `(query "select ?, ?, 5-?, '?', ?" :parameters '("it's \\\\" nil -1 name) :field-names nil)`,
          `(("it's \\\\" NIL 6 "?" "NAME"))`,
        ],
        [
          `(execute-command "insert into LEDGER values (?), (?)" :parameters '(1 2))
           (values (query "select ID from LEDGER where ID in ? order by ? desc" :parameters '((1 2) 1)))`,
          "((2) (1))",
        ],
        [
          `(map-query 'list #'first (clsql-sys:command-object "select ID from LEDGER where ID > $1" '(1)))`,
          "(2)",
        ],
        [`(query "select ?, ?" :parameters '(1))`, signals("sql-user-error", /2 parameters/)],
        [
          `(select [as [max [l id]] "Top"] :from [as [select [id] :from [ledger]] [l]])`,
          '((2)), ("Top")',
        ],
      ],
      LEDGER,
    );

    lispCases("a transaction's own statements", [
      [
        `(outcome (with-transaction ()
                    (enter 1) (execute-command "commit") (execute-command "begin") (enter 2)))`,
        "(1 2), NIL, NIL, NIL",
      ],
      [
        `(outcome (start-transaction) (enter 1) (watch 1) (execute-command "commit") (enter 2))`,
        "(1 2), ((:COMMIT 1)), NIL, NIL",
      ],
      [
        `(outcome (execute-command "begin") (enter 1) (with-transaction () (enter 2))
                  (execute-command "rollback"))`,
        "NIL, NIL, NIL, NIL",
      ],
      [
        `(let ((db *default-database*))
           (outcome (clsql-sys::database-start-transaction db) (enter 1)
                    (clsql-sys::mark-transaction-committed db)
                    (push (clsql-sys::transaction-status (clsql-sys:transaction db)) *events*)
                    (clsql-sys::database-commit-transaction db)
                    (clsql-sys::database-start-transaction db) (enter 2)
                    (clsql-sys::database-abort-transaction db)))`,
        "(1), (:COMMITTED), NIL, NIL",
      ],
    ]);

    lispCases(
      "objects",
      [
        [
          `(let ((lamp (lamp)))
             (setf (slot-value lamp 'label) "mine")
             (update-records [lamp] :av-pairs '((watts 60)))
             (list (eq lamp (lamp)) (slot-value lamp 'label) (slot-value lamp 'watts)))`,
          '(T "mine" 60)',
        ],
        [
          `(let ((lamp (lamp)))
             (block nil
               (with-transaction ()
                 (setf (slot-value lamp 'watts) 75)
                 (update-records-from-instance lamp)
                 (return)))
             (list (eq lamp (lamp)) (slot-value lamp 'watts)))`,
          "(T 60)",
        ],
        [
          // Saving still writes every column, over what another has written.
          `(let ((lamp (lamp)))
             (update-records [lamp] :av-pairs '((watts 1)))
             (update-records-from-instance lamp)
             (column "select WATTS from LAMP where LIT is null"))`,
          "(60)",
        ],
        [
          `(let ((lamp (lamp)))
             (setf (slot-value lamp 'lit) nil)
             (update-records-from-instance lamp)
             (column "select WATTS from LAMP where LIT is not null"))`,
          "(60)",
        ],
      ],
      `(def-view-class lamp ()
         ((id :db-kind :key :type integer) (label :type string) (watts :type integer) (lit :type boolean)))
       (create-view-from-class 'lamp)
       (insert-records :into [lamp] :values '(1 "desk" 40 nil))
       (defun lamp () (caar (select 'lamp)))`,
    );

    lispCases("the :where of a query of objects", [
      [`(length (select 'lamp :where "WATTS = 60"))`, "1"],
      [`(length (select 'lamp :where (list "WATTS = 60 or WATTS = 1" [= [id] 2])))`, "0"],
      [`(length (select 'lamp :where ""))`, "1"],
    ]);

    lispCases(
      "a column that the database computes",
      [
        ["(let ((plot (plot))) (list (resize plot 3) (resize plot 4)))", "(9 16)"],
        [
          "(with-transaction () (let ((plot (plot))) (list (resize plot 5) (resize plot 6))))",
          "(25 36)",
        ],
        [
          "(let ((plot (plot))) (setf (slot-value plot 'area) 1) (resize plot 7))",
          signals("sql-database-data-error"),
        ],
      ],
      `(execute-command "create table PLOT (ID integer primary key, SIDE integer,
                                            AREA integer generated always as (SIDE * SIDE) stored);
                         insert into PLOT (ID, SIDE) values (1, 2)")
       (def-view-class plot () ((id :db-kind :key :type integer) (side :type integer) (area :type integer)))
       (defun plot () (caar (select 'plot :caching nil)))
       (defun resize (plot side)
         (setf (slot-value plot 'side) side)
         (update-records-from-instance plot)
         (first (column "select AREA from PLOT")))`,
    );
  });
}
