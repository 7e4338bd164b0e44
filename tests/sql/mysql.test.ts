import { describe, expect, test } from "vitest";
import { evaluate, lispCases, signals } from "../support/lisp.ts";
import { describeObjects } from "./shared/objects.ts";
import { describeDebianSuite, describePrograms } from "./shared/programs.ts";
import { describeServer } from "./shared/servers.ts";
import { describeStatements } from "./shared/statements.ts";
import { describeTransactions } from "./shared/transactions.ts";
import { describeValues } from "./shared/values.ts";
import { describeIfPresent } from "./support/requirements.ts";
import { HAVE_MARIADB, spec, useConnection, useMariadb } from "./support/targets.ts";

describeIfPresent("MariaDB", HAVE_MARIADB, "mariadb-server", () => {
  const server = useMariadb();
  describeValues(server);
  describeStatements(server);
  describeTransactions(server);
  describeObjects(server);
  describePrograms(server);
  describeDebianSuite(server, 305);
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
