import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluate, expectLisp, kernel, lispCases, signals } from "../support/lisp.ts";
import { describeHunts } from "./shared/hunts.ts";
import { describeMeaning } from "./shared/meaning.ts";
import { describeObjects } from "./shared/objects.ts";
import {
  describeDebianSuite,
  describeExchange,
  describePrograms,
  testCase,
} from "./shared/programs.ts";
import { describeStatements } from "./shared/statements.ts";
import { describeTransactions, LEDGER } from "./shared/transactions.ts";
import { describeValues } from "./shared/values.ts";
import { useConnection, useSqlite } from "./support/targets.ts";

const target = useSqlite();
describeValues(target);
describeStatements(target);
describeTransactions(target);
describeObjects(target);
describeMeaning(target);
describeHunts(target);
describePrograms(target);
describeExchange(target);
describeDebianSuite(target, 310);
testCase(target, "clsql-queries");
testCase(target, "clsql-2003");
testCase(target, "clsql-programs");

describe("SQLite's own ways", () => {
  useConnection(target);

  lispCases(
    "as a system SQLite behaves",
    [
      [
        `(query "select \\"it's\\", \\"id\\" from (select 1 as id)" :field-names nil)`,
        `(("it's" 1))`,
      ],
      [`(list (column "pragma foreign_keys") (column "pragma busy_timeout"))`, "((0) (5000))"],
      [
        `(execute-command "create table echo (n);
                           create trigger copy after insert on ledger begin
                             insert into echo values (case new.id when 1 then 'a;' end); -- ;
                             insert into echo values ('b');
                           end; insert into ledger values (1); drop trigger copy")
         (column "select n from echo")`,
        '("a;" "b")',
      ],
      [
        `(query "select 1, 1.0, 1e20, 0.5" :result-types nil :field-names nil)`,
        '(("1" "1.0" "1.0e+20" "0.5"))',
      ],
      [
        `(execute-command "create table many as with recursive c(i) as (select 1 union select i + 1 from c where i < 900)
                           select i, i * 0.5 as half, 'n' || i as name from c")
         (flet ((all () (multiple-value-list (query "select * from many order by i desc"))))
           (list (equal (all) (multiple-value-list (query "select * from many where 1 order by i desc")))
                 (progn (execute-command "alter table many rename name to label; alter table many add extra")
                        (second (all)))
                 (caar (all))))`,
        '(T ("i" "half" "label" "extra") (900 450.0d0 "n900" NIL))',
      ],
      [
        `(let ((last nil))
           (caught (do-query ((i) "select iif(i < 500, i, abs(-9223372036854775807 - i / 500)) from many")
                     (setf last i)))
           last)`,
        "499",
      ],
      [`(query "select 1 where 0")`, "NIL, NIL"],
      [`(query " -- nothing")`, "NIL, NIL"],
      [`(query "select ?")`, signals("sql-database-data-error")],
      [`(map-query 'list #'first "insert into ledger values (5), (6) returning id")`, "(5 6)"],
      [
        "(let ((*old-sequence-names* t)) (create-sequence [old]) (list (sequence-next [old]) (list-sequences)))",
        '(1 ("OLD"))',
      ],
    ],
    LEDGER,
  );

  lispCases("faults", [
    [
      `(execute-command "pragma busy_timeout = 30")
       (let ((other (another)))
         (execute-command "begin exclusive" :database other)
         (let ((fault (caught (entries))))
           (disconnect :database other)
           (values (type-of fault) (sql-error-error-id fault) (sql-error-database-message fault))))`,
      'SQL-TEMPORARY-ERROR, 5, "database is locked"',
    ],
    [
      // A reader keeps the writer from committing.
      `(outcome (let ((other (another)))
                  (unwind-protect (do-query ((n) "select n from echo" :database other)
                                    (with-transaction () (enter 1) (watch 1) n))
                    (disconnect :database other))))`,
      "NIL, ((:ROLLBACK 1)), T, NIL",
    ],
    [
      // SQLite itself ends the transaction here, and what follows must not be committed alone.
      `(outcome (with-transaction ()
                  (enter 1) (watch 1)
                  (caught (execute-command "insert or rollback into ledger values (1)"))
                  (enter 2)))`,
      "NIL, ((:ROLLBACK 1)), T, NIL",
    ],
    [
      `(execute-command "pragma max_page_count = 1")
       (execute-command "insert into echo values (zeroblob(10000000))")`,
      signals("sql-database-error", /full/),
    ],
  ]);

  test("a file that is no database is a condition", () => {
    const file = join(target.folder, "letter.txt");
    writeFileSync(file, "Dear reader, ".repeat(50));
    const form = `(with-database (db '("${file}") :database-type :sqlite) (list-tables :database db))`;
    expectLisp(form, signals("sql-database-error", /not a database/));
  });

  function without(capability: string, body: () => void) {
    kernel().api.host.allow[capability] = false;
    try {
      body();
    } finally {
      kernel().api.host.allow[capability] = true;
    }
  }

  test("allow.sql guards every connection", () => {
    without("sql", () => {
      expectLisp(`(connect '(":memory:") :database-type :sqlite3)`, signals("error", /allow\.sql/));
    });
  });

  test("allow.ffi guards the folders of client libraries", () => {
    without("ffi", () => expectLisp(`(push-library-path "lib/")`, signals("error", /allow\.ffi/)));
  });

  test("allow.files guards every way to a file", () => {
    const file = join(target.folder, "guarded.db");
    const inMemory = (form: string) =>
      `(with-database (db '(":memory:") :database-type :sqlite3) (with-default-database (db) ${form}))`;
    without("files", () => {
      for (const form of [
        `(connect '("${file}") :database-type :sqlite3)`,
        `(connect '("") :database-type :sqlite3)`,
        `(create-database '("${file}") :database-type :sqlite3)`,
        `(probe-database '("${file}") :database-type :sqlite3)`,
        `(destroy-database '("${target.fields[0]}") :database-type :sqlite3)`,
        inMemory(`(execute-command "select 1; /* now */ ATTACH '${file}' AS other")`),
        inMemory(`(query "vacuum main into '${file}'")`),
        inMemory(`(do-query (() "attach ':memory:' || 'x' as other"))`),
        inMemory(`(prepare-sql "attach ? as other" '((:string 99)))`),
      ]) {
        expectLisp(form, signals("error", /allow\.files/));
      }
      const harmless = `(execute-command "attach ':memory:' as other; vacuum") (column "select 'attach'")`;
      expect(evaluate(inMemory(harmless))).toBe('("attach")');
    });
    expect(existsSync(file)).toBe(false);
  });

  test("shutting the instance down closes its connections", () => {
    evaluate("(start-transaction) (enter 99)");
    kernel().api.shutDown();
    expectLisp("(entries)", signals("sql-fatal-error", /closed/));
    expectLisp("(reconnect) (entries)", "NIL");
  });
});
