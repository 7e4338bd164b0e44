import { describe, expect, test } from "vitest";
import { evaluate, lispCases, signals } from "../support/lisp.ts";
import { describeHunts } from "./shared/hunts.ts";
import { describeMeaning } from "./shared/meaning.ts";
import { describeObjects } from "./shared/objects.ts";
import { describeDebianSuite, describeExchange, describePrograms } from "./shared/programs.ts";
import { describeServer } from "./shared/servers.ts";
import { describeStatements } from "./shared/statements.ts";
import { describeTransactions } from "./shared/transactions.ts";
import { describeValues } from "./shared/values.ts";
import { describeIfPresent } from "./support/requirements.ts";
import { HAVE_POSTGRESQL, spec, useConnection, usePostgresql } from "./support/targets.ts";

describeIfPresent("PostgreSQL", HAVE_POSTGRESQL, "postgresql", () => {
  const server = usePostgresql();
  describeValues(server);
  describeStatements(server);
  describeTransactions(server);
  describeObjects(server);
  describeMeaning(server);
  describeHunts(server);
  describePrograms(server);
  describeExchange(server);
  describeDebianSuite(server, 327);
  describeServer(server);

  describe("its own ways", () => {
    useConnection(server);

    test(":postgresql-socket is another name", () => {
      const form = `(with-database (db '${spec(server)} :database-type :postgresql-socket :if-exists :new)
                      (list (database-type db) (column "select 1" db)))`;
      expect(evaluate(form)).toBe("(:POSTGRESQL-SOCKET (1))");
    });

    lispCases("libpq", [
      [`(query "select 1; select 2 as b")`, '((2)), ("b")'],
      [`(map-query 'list #'first "set timezone = 'UTC'; select 1; select 2")`, "(1)"],
      [`(query "select 1 as a where false")`, 'NIL, ("a")'],
      [`(query "")`, "NIL, NIL"],
      [`(query "select 1.50, true, 1.5::real" :field-names nil)`, '(("1.50" "t" 1.5d0))'],
      [
        `(execute-command "set bytea_output = escape; set standard_conforming_strings = off")
         (prog1 (select "a\\\\'b" (coerce '(0 92 200) '(vector (unsigned-byte 8))))
           (execute-command "reset all"))`,
        `(("a\\\\'b" #(0 92 200)))`,
      ],
      [
        `(let ((seen '()))
           (list (type-of (caught (do-query ((n) "select 6 / (3 - n) from generate_series(1, 5) n")
                                    (query "select 1")
                                    (push n seen))))
                 seen))`,
        "(SQL-DATABASE-DATA-ERROR (6 3))",
      ],
      [
        `(query "set client_encoding = 'LATIN1'; select chr(233)")`,
        signals("sql-database-data-error", /not UTF-8/),
      ],
      [`(map 'list #'char-code (first (column "select chr(233) || chr(65533)")))`, "(233 65533)"],
      [`(query "copy (select 1) to stdout")`, signals("sql-database-data-error", /COPY/)],
      [
        `(execute-command "create table c (n int); copy c from stdin")`,
        signals("sql-error", /COPY/),
      ],
      [
        `(query "set local statement_timeout = 20; select pg_sleep(5)")`,
        signals("sql-timeout-error"),
      ],
      [
        `(defparameter *warn* "do $$ begin raise warning 'mind; this'; end $$")
         (handler-case (execute-command *warn*) (sql-database-warning (c) (princ-to-string c)))`,
        '"WARNING:  mind; this"',
      ],
      [
        "(let ((*backend-warning-behavior* :error)) (execute-command *warn*))",
        signals("sql-error"),
      ],
      [
        `(let ((*backend-warning-behavior* :ignore))
           (handler-case (progn (execute-command *warn*) :quiet) (warning () :warned)))`,
        ":QUIET",
      ],
      [
        `(let ((object (clsql-sys:create-large-object)))
           (clsql-sys:write-large-object object "añ")
           (list (clsql-sys:read-large-object object) (clsql-sys:delete-large-object object)))`,
        '("añ" 1)',
      ],
      [
        `(execute-command "create table shift (id int generated always as identity, at timestamptz);
                           insert into shift (at) values ('2021-02-03 12:00+00'); set timezone = 'Asia/Tokyo'")
         (def-view-class shift () ((id :db-kind :key :type integer) (at :type wall-time)))
         (let ((shift (caar (select 'shift))))
           (setf (slot-value shift 'at) (time+ (slot-value shift 'at) (make-duration :hour 1)))
           (update-records-from-instance shift)
           (column "select at from shift"))`,
        '("2021-02-03 22:00:00+09")',
      ],
      [`(column (clsql-sys:command-object "select '{\\"a\\": 1}'::jsonb ? $1" '("a")))`, '("t")'],
      [
        `(execute-command "create schema far; create table far.away (n int not null)")
         (values (table-exists-p [far.away]) (table-exists-p [public away]) (list-attribute-types [far away]))`,
        'T, NIL, (("n" :INT4 4 NIL 0))',
      ],
      [
        `(let ((other (another)))
           (with-transaction (:database other)
             (execute-command "lock table far.away" :database other)
             (with-transaction () (execute-command "lock table far.away nowait"))))`,
        signals("sql-temporary-error"),
      ],
    ]);
  });
});
