import { describe, expect, test } from "vitest";
import { evaluate, lispCases, signals } from "../support/lisp.ts";
import { describeHunts } from "./shared/hunts.ts";
import { describeMeaning } from "./shared/meaning.ts";
import { describeObjects } from "./shared/objects.ts";
import { describeDebianSuite, describeExchange, describePrograms } from "./shared/programs.ts";
import { describeServer } from "./shared/servers.ts";
import { describeStatements } from "./shared/statements.ts";
import { describeTransactions, LEDGER } from "./shared/transactions.ts";
import { describeValues } from "./shared/values.ts";
import { describeIfPresent } from "./support/requirements.ts";
import { HAVE_MARIADB, spec, useConnection, useMariadb } from "./support/targets.ts";

describeIfPresent("MariaDB", HAVE_MARIADB, "mariadb-server", () => {
  const server = useMariadb();
  describeValues(server);
  describeStatements(server);
  describeTransactions(server);
  describeObjects(server);
  describeMeaning(server);
  describeHunts(server);
  describePrograms(server);
  describeDebianSuite(server, 312);
  describeExchange(server);
  describeServer(server);

  describe("its own ways", () => {
    useConnection(server);

    test("takes options", () => {
      const options = `'((:connect-timeout 5) (:init-command . "set @greeting = 'hello'")))`;
      const form = `(with-database (db (append '${spec(server)} (list ${options})
                                       :database-type :mysql :if-exists :new)
                      (column "select @greeting" db))`;
      expect(evaluate(form)).toBe('("hello")');
    });

    lispCases(
      "transactions that the server ends",
      [
        [
          `(outcome (with-transaction ()
                      (enter 1) (execute-command "create table x (n int); insert into LEDGER values (2)")
                      (with-transaction () (enter 3) (execute-command "drop table x") (enter 4))
                      (let ((*backend-warning-behavior* nil)) (rollback))))`,
          "(1 2 3), NIL, NIL, NIL",
        ],
        [
          // Each of these commits: one that fails, one in a comment, and one read by a cursor.
          `(outcome (with-transaction ()
                      (enter 1) (caught (execute-command "create table LEDGER (n int)"))
                      (enter 2) (execute-command "/*!40000 ALTER TABLE LEDGER COMMENT 'a' */")
                      (enter 3) (map-query nil #'list "analyze table LEDGER")
                      (enter 4)
                      (let ((*backend-warning-behavior* nil)) (rollback))))`,
          "(1 2 3), NIL, NIL, NIL",
        ],
        [
          `(outcome (with-transaction ()
                      (enter 1) (watch 1) (deadlock "update LEDGER set ID = 9 where ID = 10") (enter 2)))`,
          "NIL, ((:ROLLBACK 1)), T, NIL",
        ],
        [
          `(outcome (with-transaction ()
                      (enter 1) (deadlock [select [id] :from [ledger] :where [= [id] 10] :for-update t])))`,
          "NIL, NIL, T, NIL",
        ],
        [
          `(execute-command "create procedure hush () begin declare continue handler for sqlexception do 0;
                               update LEDGER set ID = 9 where ID = 10; end")
           (outcome (with-transaction () (enter 1) (deadlock "call hush()") (enter 2)))`,
          "NIL, NIL, T, NIL",
        ],
        [
          `(execute-command "create procedure undo_all () begin rollback; signal sqlstate '45000'; end")
           (outcome (with-transaction () (enter 1) (caught (execute-command "call undo_all()")) (enter 2)))`,
          "NIL, NIL, T, NIL",
        ],
        [
          `(execute-command "create procedure own () begin start transaction; insert into LEDGER values (2); commit; end")
           (outcome (with-transaction () (enter 1) (execute-command "call own()") (enter 3)))`,
          "(1 2 3), NIL, NIL, NIL",
        ],
        ['(column "select @@autocommit")', "(1)"],
      ],
      `${LEDGER}
       (defun deadlock (statement)
         "Makes this transaction, which holds row 1, the victim as STATEMENT asks for row 10."
         (let* ((other (another)) (watcher (another))
                (rival (mp:process-run-function
                        "rival" (lambda ()
                                  (start-transaction :database other)
                                  (loop for id from 10 to 30 do (enter id other))
                                  (enter 1 other)
                                  (disconnect :database other)))))
           ;; That table stays as it was until no one has read it for a tenth of a second.
           (loop do (sleep 0.15)
                 until (column "select 1 from information_schema.innodb_lock_waits" watcher))
           (caught (query statement))
           (mp:process-join rival)
           (disconnect :database watcher)))`,
    );

    lispCases("text", [
      [`(values (query [select [|| "a" "b"]]))`, '(("ab"))'],
      [
        `(execute-command "create procedure latin () set names latin1; call latin()")
         (column "select _utf8mb4 X'C3A9'")`,
        '("é")',
      ],
      [
        `(execute-command "prepare latin from 'set names latin1'") (column "select 1")
         (execute-command "execute latin") (column "select char_length('é')")`,
        "(1)",
      ],
      [
        `(with-database (db (append (clsql-sys:connection-spec *default-database*)
                                    '(((:init-command "set names latin1"))))
                            :database-type :mysql :if-exists :new)
           (column "select char_length('é')" db))`,
        "(1)",
      ],
      [`(query "set names latin1; select _utf8mb4 X'C3A9'")`, signals("sql-error", /not UTF-8/)],
      [`(query "/*!40101 SET NAMES latin1 */; select 'é'")`, signals("sql-error", /as latin1/)],
      [`(column "/*!40101 SET NAMES utf8 */; select 'é'")`, '("é")'],
      [
        `(execute-command "create procedure three () insert into LEDGER values (31), (32), (33)")
         (execute-command "call three()") (column "select row_count()")`,
        "(3)",
      ],
    ]);

    lispCases("warnings", [
      [
        `(handler-case (query "select 1 + 'a'") (sql-database-warning (c) (princ-to-string c)))`,
        `"Warning 1292: Truncated incorrect DOUBLE value: 'a'"`,
      ],
      [`(let ((*backend-warning-behavior* :error)) (query "select 1 / 0"))`, signals("sql-error")],
      [
        `(handler-bind ((warning #'muffle-warning))
           (execute-command "insert ignore into LEDGER values (7), (7), (8)"))
         (column "select row_count()")`,
        "(2)",
      ],
      [
        `(execute-command "set global max_prepared_stmt_count = 0")
         (prog1 (run-prepared-sql (prepare-sql "select 1" '()))
           (execute-command "set global max_prepared_stmt_count = default"))`,
        "((1))",
      ],
    ]);

    lispCases("the client library", [
      [`(query "select 1 as a; select 2")`, '((1)), ("a")'],
      [`(query "select 1; select nothing")`, signals("sql-database-data-error")],
      [`(query "select 1 as a where false")`, 'NIL, ("a")'],
      [
        `(execute-command "create procedure twice (n int) begin select n; select n + 1; end")
         (let ((call (prepare-sql "call twice(?)" '(:int))))
           (loop for n in '(1 5) do (bind-parameter call 1 n) append (run-prepared-sql call)))`,
        "((1) (5))",
      ],
      [`(do-query ((n) "call twice(3)") (return n)) (column "select 9")`, "(9)"],
      [
        `(execute-command "create table mixed (u bigint unsigned, f float, d decimal(5,2), t datetime(3), b bit(9));
                           insert into mixed values (18446744073709551615, 24.13, 1.5, '2020-01-02 03:04:05.6', 257)")
         (let ((query [select [*] :from "mixed" :where [> [d] 1]]))
           (values (equalp (query query) (query (sql query))) (query query)))`,
        'T, ((18446744073709551615 24.13d0 "1.50" "2020-01-02 03:04:05.600" #(1 1)))',
      ],
      [
        `(execute-command "set sql_mode = concat(@@sql_mode, ',NO_BACKSLASH_ESCAPES')")
         (prog1 (select "a\\\\'b") (reconnect))`,
        `(("a\\\\'b"))`,
      ],
      [
        `(query "set statement max_statement_time = 0.02 for select count(*) from seq_1_to_9999999999 where seq % 7")`,
        signals("sql-timeout-error"),
      ],
      [
        `(let ((other (another)))
           (execute-command "set innodb_lock_wait_timeout = 0")
           (with-transaction (:database other)
             (execute-command "update mixed set f = 1" :database other)
             (execute-command "update mixed set f = 2")))`,
        signals("sql-temporary-error"),
      ],
      [
        `(with-transaction () (with-transaction () (create-table [late] '(([n] integer)))))
         (table-exists-p [late])`,
        "T",
      ],
      [
        `(execute-command "load data local infile 'absent' into table LATE")`,
        signals("sql-error", /local/i),
      ],
    ]);
  });
});
