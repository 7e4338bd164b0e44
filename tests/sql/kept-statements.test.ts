/** What is kept between statements on SQLite cannot be told from their text. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { CLEAT, evaluate, lispCases } from "../support/lisp.ts";
import { connectForm, useConnection, useSqlite } from "./support/targets.ts";

const target = useSqlite();
useConnection(target);

const TABLE = `(execute-command "create table if not exists t (id integer primary key, a, w text);
  replace into t values (1, 9, 'b'), (2, 5, 'a'), (3, 7, 'a'), (4, 1, 'it''s');
  create index if not exists on_sum on t (a + 2);
  create index if not exists partial on t (a) where w in ('a', 'b')")`;

lispCases(
  "rows come in the order of the index that the text would use",
  [
    ["(column [select [id] :from [t] :where [> [+ [a] 2] 4]])", "(2 3 1)"],
    [`(values (query "select id from t where a + ? > ?" :parameters '(2 4)))`, "((2) (3) (1))"],
    [`(column [select [id] :from [t] :where [and [in [w] '("a" "b")] [> [a] 2]] :limit 1])`, "(2)"],
    [`(column [select [id] :from ["t indexed by partial"] :where [in [w] '("a" "b")]])`, "(2 3 1)"],
  ],
  TABLE,
);

test.each([
  [
    "this connection, in memory",
    `(connect '(":memory:") :database-type :sqlite3 :make-default nil)`,
  ],
  ["this connection", "*default-database*"],
  ["another process", "*default-database*"],
])("a kept statement finds its rows once %s has added a partial index", (who, database) => {
  const define = "create index only_a on late (n) where w = 'a'";
  evaluate(`(defparameter *late* ${database})
            (execute-command "drop table if exists late; create table late (id integer primary key, w, n);
                              insert into late values (2, 'a', 5), (3, 'b', 5)" :database *late*)
            (defun late (w)
              (let ((query [select [id] :from [late] :where [and [= [w] w] [> [n] 2]]]))
                (append (column query *late*)
                        (map-query 'list #'first query :database *late*)
                        (column (format nil "select id from late where w = '~a' and n = 5" w) *late*))))
            (late "b") (late "b")`);
  if (who === "another process") {
    const form = `${connectForm(target)} (clsql:execute-command "${define}")`;
    execFileSync(process.execPath, [CLEAT, "-e", `(progn ${form})`]);
  } else evaluate(`(execute-command "${define}" :database *late*)`);
  expect(evaluate('(list (late "a") (late "b"))')).toBe("((2 2 2) (3 3 3))");
});

// After a comment, the driver takes no text for a look-up.
test.each([
  "select * from t where id = 2",
  "select a, t.w from main.t where w = 'a' and a = 007",
  "select id from t where w = 'a'",
  "select id from t where w = 'it''s'",
  "select id from t where id = 2 and",
  "select id from t where id = 2or id = 3",
  "select id from t where id = 2.5",
  "select id from t where id = 99",
  "select nothing from t where id = 2",
  'select "nothing" from t where id = 2',
  "select id from t where id = 9223372036854775808",
])("a key pasted into a text: %s", (text) => {
  evaluate(TABLE);
  const outcome = (start: string) =>
    evaluate(`(handler-case (query ${JSON.stringify(start + text)})
                (sql-database-error (fault) (sql-error-database-message fault)))`);
  expect(outcome("")).toBe(outcome("/**/"));
});

lispCases(
  "statements of one shape",
  [
    [
      "(loop for (low high) in '((5 9) (7 7) (1 5) (9 1)) collect (ids [and [>= [a] low] [<= [a] high]]))",
      "((1 2 3) (3) (2 4) NIL)",
    ],
    ["(loop for n in '(5 7 5) collect (ids [or [= [a] n] [= [id] n]]))", "((2) (3) (2))"],
    [
      `(let ((name (copy-seq "a")))
         (flet ((value () (caar (query [select name :from [t]]))))
           (list (value) (progn (setf (char name 0) #\\b) (value)))))`,
      '("a" "b")',
    ],
    [
      `(loop for value in '(nil 1 "x" t :key nil)
             do (update-records [t] :av-pairs \`((a ,value)) :where [= [id] 4])
             append (column "select a from t where id = 4"))`,
      '(NIL 1 "x" "t" "KEY" NIL)',
    ],
    [
      `(ids [= [a] 5])
       (let ((method (defmethod clsql-sys::output-sql ((value (eql 5)) database)
                       (clsql-sys::output-sql 7 database))))
         (unwind-protect (ids [= [a] 5])
           (remove-method #'clsql-sys::output-sql method)))`,
      "(3)",
    ],
  ],
  "(defun ids (test) (column [select [id] :from [t] :where test :order-by [id]]))",
);

lispCases(
  "joins that are cached",
  [
    ["(let ((one (partners))) (list (length one) (equal one (partners))))", "(2 T)"],
    ['(equal (partners) (select \'pair :where [== [t w] "a"] :flatp t))', "T"],
    [
      `(let ((one (partners)))
         (insert-records :into [t] :values '(5 0 "a"))
         (list (length (partners)) (subsetp one (partners))))`,
      "(3 T)",
    ],
    [
      `(delete-records :from [t] :where [= [id] 5] :database (another))
       (list (length (partners))
             (progn (select 'pair :where [== [t w] "a"] :flatp t :refresh t) (length (partners))))`,
      "(3 2)",
    ],
    ["(let ((*default-caching* nil)) (intersection (partners) (partners)))", "NIL"],
  ],
  `(def-view-class pair ()
     ((id :db-kind :key :type integer) (w :type string)
      (partners :db-kind :join :db-info (:join-class pair :home-key w :foreign-key w)))
     (:base-table t))
   (defun partners () (slot-value (caar (select 'pair :where [= [id] 2] :caching nil)) 'partners))`,
);
