/** Transactions, their hooks, and pools. */
import { describe } from "vitest";
import { lispCases, signals } from "../../support/lisp.ts";
import { type Target, useConnection } from "../support/targets.ts";

export const LEDGER = `
  (create-table [ledger] '(([id] integer :not-null :primary-key)))
  (defvar *events*)
  (defun enter (id &optional (database *default-database*))
    (insert-records :into [ledger] :values (list id) :database database))
  (defun entries () (column [select [id] :from [ledger] :order-by [id]]))
  (defun watch (name &optional (database *default-database*))
    (add-transaction-commit-hook (lambda () (push (list :commit name) *events*)) :database database)
    (add-transaction-rollback-hook (lambda () (push (list :rollback name) *events*))
                                   :database database))
  (defmacro outcome (&body body)
    "What is stored after BODY, the hooks that ran, and whether it failed."
    \`(let* ((*events* '())
             (fault (progn (delete-records :from [ledger]) (caught ,@body))))
        (values (entries) (reverse *events*) (and fault t) (in-transaction-p))))`;

export function describeTransactions(target: Target) {
  describe("transactions", () => {
    useConnection(target);

    lispCases(
      "nesting and hooks",
      [
        ["(with-transaction () (values 1 2))", "1, 2"],
        ["(outcome (with-transaction () (enter 1) (watch 1)))", "(1), ((:COMMIT 1)), NIL, NIL"],
        [
          "(outcome (block nil (with-transaction () (enter 1) (watch 1) (return))))",
          "NIL, ((:ROLLBACK 1)), NIL, NIL",
        ],
        [
          `(outcome (with-transaction ()
                      (enter 1) (watch 1)
                      (caught (with-transaction () (enter 2) (watch 2) (enter 1)))
                      (with-transaction () (enter 3) (watch 3))))`,
          "(1 3), ((:ROLLBACK 2) (:COMMIT 3) (:COMMIT 1)), NIL, NIL",
        ],
        [
          `(outcome (with-transaction () (with-transaction () (enter 2) (watch 2)) (error "late")))`,
          "NIL, ((:ROLLBACK 2)), T, NIL",
        ],
        [
          "(outcome (start-transaction) (enter 1) (start-transaction) (enter 2) (rollback) (commit))",
          "(1), NIL, NIL, NIL",
        ],
        [
          `(outcome (with-transaction () (enter 1) (commit) (start-transaction) (enter 2) (error "x")))`,
          "(1), NIL, T, NIL",
        ],
        ["(outcome (with-transaction () (enter 1) (rollback)))", "NIL, NIL, NIL, NIL"],
        [
          // PostgreSQL would roll back, and call that a commit.
          "(outcome (with-transaction () (enter 1) (watch 1) (caught (enter 1))))",
          target.type === "postgresql"
            ? "NIL, ((:ROLLBACK 1)), T, NIL"
            : "(1), ((:COMMIT 1)), NIL, NIL",
        ],
        [
          `(outcome (let ((db (another)))
                      (with-transaction (:database db) (enter 1 db) (watch 1 db) (disconnect :database db))))`,
          "NIL, ((:ROLLBACK 1)), T, NIL",
        ],
        [
          "(outcome (with-transaction () (enter 1) (watch 1) (reconnect) (enter 2)))",
          "NIL, ((:ROLLBACK 1)), T, NIL",
        ],
        [
          `(defun deeper (n) (1+ (deeper (1+ n))))
           (outcome (with-transaction ()
                      (enter 1)
                      (handler-case (with-transaction () (enter 2) (deeper 0))
                        (storage-condition () (enter 3)))))`,
          "(1 3), NIL, NIL, NIL",
        ],
        ["(handler-case (commit) (sql-warning () :warned))", ":WARNED"],
        [`(start-transaction :database 3)`, signals("sql-database-error")],
      ],
      LEDGER,
    );

    if (target.type !== "mysql") {
      lispCases("a commit that fails", [
        [
          `${target.type === "sqlite3" ? '(execute-command "PRAGMA foreign_keys = ON")' : ""}
           (execute-command "create table debt (id integer references ledger deferrable initially deferred)")
           (outcome (with-transaction ()
                      (enter 1) (watch 1) (insert-records :into [debt] :values '(2))))`,
          "NIL, ((:ROLLBACK 1)), T, NIL",
        ],
        [
          "(outcome (start-transaction) (watch 1) (insert-records :into [debt] :values '(2)) (commit))",
          "NIL, ((:ROLLBACK 1)), T, NIL",
        ],
      ]);
    }

    lispCases("pools", [
      [
        `(outcome (let ((db (another :pool t)))
                    (start-transaction :database db) (enter 1 db) (watch 1 db)
                    (disconnect :database db)
                    (assert (eq db (another :pool t)))
                    (assert (not (in-transaction-p :database db)))
                    (execute-command "begin" :database db) (enter 2 db)
                    (disconnect :database db)
                    (enter 3 (another :pool t))))`,
        "(3), ((:ROLLBACK 1)), NIL, NIL",
      ],
      [
        `(disconnect-pooled)
         (let ((all (loop repeat 6 collect (another :pool t))))
           (dolist (db (append all all)) (disconnect :database db))
           (list (count-if (lambda (db) (typep db 'closed-database)) all)
                 (eq (another :pool t) (another :pool t))))`,
        "(2 NIL)",
      ],
    ]);
  });
}
