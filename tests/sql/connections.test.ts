import { spawnSync } from "node:child_process";
import { beforeAll, expect, test } from "vitest";
import { Fault } from "../../sql/drivers/driver.ts";
import { loadAddon } from "../../interpreter/runtime/addons.ts";
import { host } from "../../interpreter/runtime/host.ts";
import { libraryFault, loadClientLibrary, loadKoffi } from "../../sql/drivers/libraries.ts";
import { CLEAT, kernel, lispCases, ROOT, signals } from "../support/lisp.ts";
import { usePackage } from "./support/targets.ts";

beforeAll(usePackage);

lispCases("database types", [
  [`(connect '(":memory:"))`, signals("sql-database-error", /:DATABASE-TYPE as :SQLITE3/)],
  [`(query "select 1")`, signals("sql-database-error", /CONNECT/)],
  [`(connect '("x") :database-type :oracle)`, signals("clsql-error", /:ORACLE/)],
  ["(require :clsql) *default-database-type*", "NIL"],
  [
    "(require :clsql-mysql) (values *default-database-type* *initialized-database-types*)",
    ":MYSQL, NIL",
  ],
  [`(require :clsql-sqlite3) (database-type (connect ":memory:"))`, ":SQLITE3"],
  [`(database-name-from-spec "host/db/user/secret" :postgresql)`, '"host/db/user"'],
  [`(database-name-from-spec "db/user/sec@ret@host" :mysql)`, '"host/db/user"'],
  [`(database-name-from-spec '(nil "db" "user" nil) :postgresql)`, '"/db/user"'],
  [
    `(let ((fault (caught (database-name-from-spec '("h" "d" "u" "secret" "port") :mysql))))
       (values (typep fault '(and sql-user-error clsql-invalid-spec-error))
               (search "secret" (princ-to-string fault))
               (sql-user-error-message fault)))`,
    'T, NIL, "A connection specification for :MYSQL must have the form (HOST DATABASE USER PASSWORD &OPTIONAL PORT OPTIONS)."',
  ],
]);

lispCases("connecting again", [
  [
    `(handler-bind ((clsql-exists-error (lambda (c) (declare (ignore c)) (invoke-restart 'create-new))))
       (connect '(":memory:")))
     (length (connected-databases))`,
    "2",
  ],
  [`(find-database ":memory:")`, signals("sql-database-error", /Several/)],
  [`(nth-value 1 (find-database ":memory:" :errorp nil :db-type :sqlite))`, "2"],
  [
    `(handler-case (connect '(":memory:") :if-exists :warn-new)
       (clsql-exists-warning (c)
         (list (typep c 'sql-warning) (disconnect :database (clsql-exists-condition-new-db c)))))`,
    "(T T)",
  ],
  [
    `(let ((db *default-database*))
       (list (disconnect) (disconnect :database db) (typep db 'closed-database)
             (eq (reconnect :database db) db) (typep db 'closed-database) (disconnect)))`,
    "(T NIL T T NIL T)",
  ],
  [
    `(with-database (db (list ":memory:" (lambda (db) (execute-command "create table t (n)" :database db)))
                        :if-exists :new)
       (values (list-tables :database db) (eq db *default-database*)))`,
    '("t"), NIL',
  ],
]);

lispCases("the conditions of 2003", [
  [
    "(mapcar #'class-name (subseq (mop:class-precedence-list (class-of (make-condition 'clsql-exists-error))) 0 7))",
    "(CLSQL-EXISTS-ERROR CLSQL-EXISTS-CONDITION CLSQL-ERROR ERROR SERIOUS-CONDITION CLSQL-CONDITION CONDITION)",
  ],
  [`(clsql-sql-error-error (make-condition 'clsql-sql-error :errno 1 :error "why"))`, '"why"'],
  [
    `(error 'clsql-simple-error :format-control "~d" :format-arguments '(7))`,
    signals("error", "7"),
  ],
  [`(error 'sql-user-error :message "plain")`, signals("clsql-error", "plain")],
]);

lispCases("reports", [
  [
    `(let ((text (with-output-to-string (*standard-output*)
                   (start-sql-recording :type :both)
                   (select [+ 1 1] :where [= "a" "a"])
                   (stop-sql-recording :type :both))))
       (values (subseq text 23 (position #\\Newline text)) (subseq text (search "<=" text))))`,
    `":memory: => SELECT (1 + 1) WHERE ('a' = 'a')", "<= ((2))\n"`,
  ],
  [
    `(let ((stream (make-string-output-stream)))
       (add-sql-stream stream :type :results)
       (list (sql-recording-p :type :either) (sql-recording-p) (length (list-sql-streams :type :both))
             (progn (delete-sql-stream stream :type :results) (list-sql-streams :type :results))
             (stop-sql-recording :type :results)))`,
    "(T NIL 1 NIL NIL)",
  ],
  [
    `(with-output-to-string (out) (print-query "select 1, null" :formats '("<~a>" "[~va]") :sizes '(1 4) :stream out))`,
    '"<1>[NIL ]\n"',
  ],
  [
    `(let ((text (with-output-to-string (*standard-output*) (status t)))) (subseq text (position #\\* text) (search "0  " text :from-end t)))`,
    '"*  :memory:  sqlite3  nil        nil     0       "',
  ],
]);

test("every exported name is defined, but for those that 6.7 leaves undefined", () => {
  const form = `(sort (loop for name being the external-symbols of :clsql
                            unless (or (find-symbol (string name) :cl)
                                       (fboundp name) (boundp name) (find-class name nil)
                                       (ignore-errors (typep 0 name) t))
                              collect (symbol-name name))
                      #'string<)`;
  const { stdout } = spawnSync(process.execPath, [CLEAT, "-p", form], { encoding: "utf8" });
  expect(stdout.match(/[A-Z-]+/g)).toEqual(
    "CREATE-NEW DAY-DURATION DECODE-DURATION TIME-BY-ADDING-DURATION TIME-MSEC TIME-P TIME-SEC TIME-WELL-FORMED TIMEZONE USE-OLD WALL-TIMESTRING".split(
      " ",
    ),
  );
});

test("an addon that cannot load says how to repair it", () => {
  host.distribution = kernel().api.host.distribution;
  const broken = () => {
    throw new Error("no bindings file\nTried: ...");
  };
  expect(() => loadAddon("better-sqlite3", broken, libraryFault)).toThrow(
    /no bindings file.*npm rebuild better-sqlite3/,
  );
});

test("a damaged client library gives the loader's reason", () => {
  const library = { title: "Some", files: { linux: ["package.json"] }, packages: "libsome1" };
  expect(() => loadClientLibrary(loadKoffi(), library, [ROOT])).toThrow(/could not be loaded.*ELF/);
});

test("a missing client library names its package", () => {
  const library = {
    title: "Some",
    files: { linux: ["libcleat-absent.so.1"] },
    packages: "libsome1",
  };
  expect(() => loadClientLibrary(loadKoffi(), library, [])).toThrow(Fault);
  expect(() => loadClientLibrary(loadKoffi(), library, [])).toThrow(/Install libsome1/);
});
