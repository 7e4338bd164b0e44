/** SQLite files that others made: earlier releases, the sqlite3 shell, programs with other encodings. */
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLEAT, evaluate, lispCases, ROOT, signals } from "../support/lisp.ts";
import { describeIfPresent } from "./support/requirements.ts";
import { useConnection, useSqlite } from "./support/targets.ts";

const target = useSqlite();
useConnection(target);

const RELEASED = join(ROOT, "tests/sql/released");

test.each(readdirSync(RELEASED))("what release %s stored opens unchanged", (release) => {
  const [from, to] = [join(RELEASED, release), join(target.folder, release)];
  mkdirSync(to);
  copyFileSync(join(from, "stored.db"), join(to, "stored.db"));
  const output = execFileSync(process.execPath, [CLEAT, join(from, "stored.lisp")], { cwd: to });
  expect(String(output)).toBe(readFileSync(join(from, "stored.out"), "utf8"));
  expect(readFileSync(join(to, "stored.db"))).toEqual(readFileSync(join(from, "stored.db")));
});

test("URIs and relative names follow UIOP's directory, and make no stray file", () => {
  const folder = join(target.folder, "a b%");
  mkdirSync(folder);
  const program = `
    (defun open-db (name) (clsql:connect (list name) :database-type :sqlite3 :if-exists :new))
    (uiop:with-current-directory ((uiop:parse-native-namestring "${folder}/"))
      (open-db "file:one%3F.db?mode=rwc")
      (clsql:execute-command "create table t (n); insert into t values (1)")
      (open-db "file:shared?mode=memory&cache=shared")
      (clsql:execute-command "create table m (n); insert into m values (2)")
      (open-db "two.db")
      (clsql:execute-command "attach 'file:one%3F.db?immutable=1' as one;
                              attach 'file:shared?mode=memory&cache=shared' as memory;
                              create table u as select t.n + m.n as n from t, m; vacuum into 'three.db';
                              attach 'fo' || 'ur.db' as four; create table four.v (n)"))
    (clsql:reconnect)
    (princ (list (clsql:query "select n from u") (ext:getenv "SQLITE_USE_URI")))`;
  const cwd = join(target.folder, "elsewhere");
  mkdirSync(cwd);
  expect(String(execFileSync(process.execPath, [CLEAT, "-e", program], { cwd }))).toMatch(
    "(((3)) NIL)",
  );
  expect(readdirSync(folder).sort()).toEqual(["four.db", "one?.db", "three.db", "two.db"]);
  expect(readdirSync(cwd)).toEqual([]);
});

lispCases(
  "text that is not UTF-8",
  [
    [`(query "select w from word")`, signals("sql-database-data-error", /6E61EF7665.*:ENCODING/)],
    [`(map 'list #'char-code (first (column "select w from word where n = 2")))`, "(65533)"],
    [
      `(let ((seen '()))
         (list (type-of (caught (do-query ((n w) "select n, w from word order by n")
                                  (push (list n (length w)) seen))))
               (reverse seen)))`,
      "(SQL-DATABASE-DATA-ERROR ((1 5) (2 1)))",
    ],
    [
      `(with-default-database ((another :encoding :latin-1))
         (insert-records :into [word] :values '(4 "é"))
         (values (column [select [n] :from [word] :where [= [w] "naïve"]])
                 (map-query 'list #'first "select w from word where n <> 2 order by n desc")
                 (column "select hex(w) from word where n = 4")))`,
      '(3), ("é" "naïve" "plain"), ("E9")',
    ],
    [
      `(insert-records :into [word] :values '(5 "表") :database (another :encoding :latin-1))`,
      signals("sql-database-data-error", /not all in/),
    ],
    [
      `(execute-command "insert into word values (6, \\"ö\\")" :database (another :encoding :latin-1))
       (column "select hex(w) from word where n = 6")`,
      '("F6")',
    ],
    [
      `(with-database (db '(":memory:") :database-type :sqlite3 :if-exists :new :encoding :latin-1)
         (execute-command "pragma encoding = 'UTF-16be'; create table t (w)" :database db)
         (insert-records :into [t] :values '("é") :database db)
         (values (query "select w, hex(w) from t" :database db)))`,
      '(("é" "00E9"))',
    ],
  ],
  `(execute-command "create table word (n, w);
                     insert into word values (1, 'plain'), (2, char(65533)), (3, cast(x'6e61ef7665' as text))")`,
);

lispCases(
  "double quotes",
  [
    [`(column "select \\"name\\" from a union all select \\"name\\" from b")`, '("real" "name")'],
    [
      `(execute-command "insert into a (\\"name\\") values (\\"name\\")") (column "select * from a")`,
      '("real" "name")',
    ],
    [
      `(defun late () (column "select \\"late\\" from b"))
       (list (late) (progn (execute-command "alter table b add late default 7" :database (another)) (column "select * from b") (late)))`,
      '(("late") (7))',
    ],
    [
      `(execute-command "create view v as select \\"word\\" from b") (query "select * from v")`,
      signals("sql-database-data-error", /stored view.*'word'/),
    ],
    [
      `(execute-command "create table c (k primary key, v)")
       (dotimes (i 2)
         (execute-command "insert into c values (\\"k\\", \\"v\\")
                           on conflict (\\"k\\") do update set \\"v\\" = \\"v\\" || \\"!\\""))
       (values (query "select * from c"))`,
      '(("k" "v!"))',
    ],
  ],
  `(execute-command "create table a (name); insert into a values ('real');
                     create table b (n); insert into b values (1)")`,
);

describeIfPresent("the sqlite3 shell", !spawnSync("sqlite3", ["-version"]).error, "sqlite3", () => {
  test("a .dump restores", () => {
    const [original, copy, dump] = ["original.db", "copy.db", "dump.sql"].map((name) =>
      join(target.folder, name),
    );
    const shell = (file: string, input: string) =>
      String(execFileSync("sqlite3", [file], { input }));
    shell(
      original,
      `create table t (id integer primary key autoincrement, x check (x <> "no"), y default "word");
       insert into t (x) values ('a;' || char(10) || 'b'), (x'00ff'), (1e300), (9e999), ('é');
       create virtual table f using fts5(body); insert into f values ('some words');
       create index i on t (x) where x is not null; create view v as select x from t;
       create trigger g after insert on t begin select case 1 when 1 then 2 end; end; analyze;`,
    );
    writeFileSync(dump, shell(original, ".dump"));
    const restore = `(with-database (db '("${copy}") :database-type :sqlite3)
                       (execute-command (uiop:read-file-string "${dump}") :database db)
                       (column "select * from f('words')" db))`;
    expect(evaluate(restore)).toBe('("some words")');
    const look = `select id, quote(x), y from t; select * from f('words'); select * from sqlite_sequence;
                  select name from sqlite_schema where name not like 'sqlite_stat%' order by 1; pragma integrity_check;`;
    expect(shell(copy, look)).toBe(shell(original, look));
  });
});
