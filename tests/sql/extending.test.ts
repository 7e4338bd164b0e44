/** What programs and libraries add to CLSQL: back ends, operators, and methods on its internals. */
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { lispCases, signals } from "../support/lisp.ts";
import { runProgram } from "./shared/programs.ts";
import { describeIfPresent } from "./support/requirements.ts";
import { useConnection, useSqlite } from "./support/targets.ts";

const target = useSqlite();
useConnection(target);

lispCases(
  "a back end with only the necessary methods",
  [
    [
      `(with-database (db '("there") :database-type :echo)
         (insert-records :into [t1] :values '(1 "a'b") :database db)
         (with-transaction (:database db)
           (with-transaction (:database db) (delete-records :from [t1] :database db)))
         (values (database-name db) (select [a] :from [t1] :where [= [a] 1] :flatp t :database db)
                 (map-query 'list #'first "rows" :database db) (table-exists-p [t1] :database db)))`,
      '"there", ("SELECT A FROM T1 WHERE (A = 1)"), ("rows"), T',
    ],
    [
      "(reverse (shiftf *heard* '()))",
      `("INSERT INTO T1 VALUES (1,'a''b')" "BEGIN" "DELETE FROM T1" "COMMIT" :CLOSED)`,
    ],
    [
      // With no savepoints, an inner transaction that fails takes the outer one with it.
      `(with-database (db '("there") :database-type :echo :pool t)
         (caught (with-transaction (:database db)
                   (caught (with-transaction (:database db) (error "inner"))))))
       (reverse (shiftf *heard* '()))`,
      '("BEGIN" "ROLLBACK")',
    ],
    [
      `(with-database (db '("other") :database-type :echo) (list-views :database db))`,
      signals("sql-database-error", /:ECHO has no method for .*DATABASE-LIST-VIEWS/),
    ],
    [`(connect '(1 2) :database-type :echo)`, signals("clsql-invalid-spec-error")],
  ],
  `(defvar *heard* '())
   (defclass echo (database) ())
   (defmethod database-name-from-spec (spec (type (eql :echo)))
     (clsql-sys:check-connection-spec spec type (name))
     (first spec))
   (defmethod clsql-sys:database-connect (spec (type (eql :echo))) (make-instance 'echo))
   (defmethod clsql-sys:database-disconnect ((db echo)) (push :closed *heard*))
   (defmethod clsql-sys:database-execute-command ((text string) (db echo)) (push text *heard*))
   (defmethod clsql-sys:database-query ((text string) (db echo) types names) (list (list text)))
   (defmethod clsql-sys:database-list-tables ((db echo) &key owner) (declare (ignore owner)) '("t1"))`,
);

lispCases("the symbolic syntax", [
  [
    `(sql [upper [a]] [lower "B"] [lower] [distinct "a"] [e "a\\\\b"])`,
    `"UPPER(A) LOWER('B') LOWER DISTINCT a E'a\\\\\\\\b'"`,
  ],
  [
    `(clsql-sys::defsql sql-glob (:symbol "glob") (&rest operands)
       (make-instance 'clsql-sys:sql-relational-exp :operator 'glob :sub-expressions operands))
     (column [select 1 :where [glob "abc" "a*"]])`,
    "(1)",
  ],
  [
    `(mapcar (lambda (value) (clsql-sys::database-output-sql value *default-database*))
             (list "a'b" 1.5 nil t :k '(1 "a") (make-date :year 2020)))`,
    `("'a''b'" "1.5" "NULL" "'t'" "'K'" "(1,'a')" "'2020-01-01T00:00:00'")`,
  ],
  [
    `(defclass shout (clsql-sys::%sql-expression) ((word :initarg :word)))
     (defmethod clsql-sys::output-sql ((shout shout) database)
       (write-string "upper(" clsql-sys::*sql-stream*)
       (clsql-sys::output-sql (slot-value shout 'word) database)
       (write-char #\\) clsql-sys::*sql-stream*))
     (column [select 1 :where [= "HI" (make-instance 'shout :word "hi")]])`,
    "(1)",
  ],
  [
    // A method that takes the place of a built-in one counts as much as a new one.
    `(let* ((function #'clsql-sys::database-output-sql)
            (own (find-method function '() (list (find-class 'string) (find-class t)))))
       (defmethod clsql-sys::database-output-sql ((string string) database) "'same'")
       (prog1 (column [select 1 :where [= "a" "b"]]) (add-method function own)))`,
    "(1)",
  ],
  [
    `(let ((query [select [a] :from [t1] :limit 3]))
       (incf (slot-value query 'clsql-sys::limit))
       (list (sql (slot-value query 'clsql-sys::selections)) (sql query)))`,
    '("(A)" "SELECT A FROM T1 LIMIT 4")',
  ],
  [
    '(sql [group-by "a" "b"] [|`order`|] [|a::text|] [|`a`; b|])',
    '"GROUP BY a, \'b\' `order` a::text \\"`a`; b\\""',
  ],
  [
    `(sql (clsql-sys::make-sql-insert :into [t1] :av-pairs '((a 1))))`,
    '"INSERT INTO T1 (A) VALUES (1)"',
  ],
  [
    `(defmethod clsql-sys::database-output-sql ((value (eql 13)) database) "12")
     (column [select 1 :where [= 12 13]])`,
    "(1)",
  ],
  [
    "(handler-case (select 1 :wher 2) (sql-warning (c) (princ-to-string c)))",
    '":WHER is not a keyword of SELECT, and is ignored."',
  ],
]);

lispCases(
  "view classes",
  [
    [
      `(let ((slot (first (clsql-sys::key-slots (find-class 'note)))))
         (list (clsql-sys::specified-type slot) (clsql-sys::view-class-slot-db-kind slot)
               (sql (clsql-sys::database-identifier slot))
               (clsql-sys::escaped-database-identifier 'note nil t)))`,
      '(INTEGER :KEY "NOTE_ID" "NOTES")',
    ],
    ["(type-of (make-instance 'note :of-no-slot 1))", "NOTE"],
    [
      `(handler-case (eval '(def-view-class odd () ((id :db-kind key))))
         (sql-warning (c) (and (search "not stored" (princ-to-string c)) t)))`,
      "T",
    ],
    [
      `(defmethod initialize-instance :around ((object standard-db-object) &key) (call-next-method))
       (let ((*db-auto-sync* t))
         (let ((clsql-sys::*db-initializing* t)) (make-instance 'note :id 3))
         (make-instance 'note :id 2))
       (prog1 (column "select note_id from notes") (delete-records :from [notes] :where [> [note-id] 1]))`,
      "(1 2)",
    ],
    [
      `(defmethod filter-select-list ((note note) list database)
         (push [function "length" [body]] (select-list list))
         (push (clsql-sys::slotdef-for-slot-with-class 'size 'note) (slot-list list)))
       (defmethod clsql-sys::update-slot-from-db-value :around ((note note) slot value)
         (call-next-method note slot (if (stringp value) (string-upcase value) value)))
       (with-slots (body size) (caar (select 'note)) (list body size))`,
      '("HELLO" 5)',
    ],
    [
      `(defmethod clsql-sys::view-classes-and-storable-slots ((note note) &key to-database-p)
         (and (not to-database-p) (call-next-method)))
       (update-records-from-instance (caar (select 'note)))
       (column "select body from notes")`,
      '("hello")',
    ],
  ],
  `(def-view-class note ()
     ((note-id :db-kind :key :type integer :initarg :id)
      (body :type string) (size :db-kind :virtual :type integer))
     (:base-table notes))
   (create-view-from-class 'note)
   (insert-records :into [notes] :values '(1 "hello"))`,
);

lispCases("the built-in back ends", [
  [
    `(handler-case (eval '(defmethod clsql-sys::update-slot-with-null (object slot) object))
       (sql-warning (c) (and (search "never calls" (princ-to-string c)) t)))`,
    "T",
  ],
  [
    `(defmethod clsql-sys::database-generate-column-definition :around (class slot database)
       (append (call-next-method) '(:default 7)))
     (drop-view-from-class 'note) (create-view-from-class 'note)
     (execute-command "insert into notes (note_id) values (1)")
     (column "select body from notes")`,
    '("7")',
  ],
  [
    `(defmethod clsql-sys::database-constraint-statement :around (list (db clsql-sqlite3::database))
       (call-next-method (remove :unique list) db))
     (create-table [loose] '(([n] integer :unique :not-null)))
     (column "select sql from sqlite_schema where name = 'LOOSE'")`,
    '("CREATE TABLE LOOSE (N INTEGER NOT NULL)")',
  ],
  [
    `(list (clsql-sys::replace-all "abab" "a" "xx") (clsql-sys::remove-keyword-arg '(:a 1 :b 2) :a)
           (clsql-sys::day-of-year 2020 3 1) (clsql-sys::read-decimal-value "-$1,000.25")
           (duration-minute (clsql-sys::duration- (make-duration :hour 3) (make-duration :minute 10)))
           (time-mjd (clsql-sys::parse-iso-8601-time "1858-11-18 03:04:05"))
           (clsql-sys::escaped (clsql-sys::database-identifier "a b")))`,
    '("xxbxxb" (:B 2) 61 -4001/4 50 1 "\\"a b\\"")',
  ],
  [
    `(defmethod clsql-sys:database-query :before (text (db clsql-sqlite3:sqlite3-database) types names)
       (push text *heard*))
     (select 1 :where [= 2 2])
     (first *heard*)`,
    '"SELECT 1 WHERE (2 = 2)"',
  ],
  [
    `(defmethod state-of ((db database)) :open)
     (defmethod state-of ((db closed-database)) :closed)
     (let ((db (another)))
       (with-default-database (db)
         (list (state-of db) (progn (disconnect) (state-of db))
               (typep db 'clsql-sqlite3:sqlite3-database) (state-of (reconnect :database db)))))`,
    "(:OPEN :CLOSED T :OPEN)",
  ],
  [
    `(loop for symbol being the external-symbols of :clsql
           always (eq :external (nth-value 1 (find-symbol (string symbol) :clsql-user))))`,
    "T",
  ],
  [
    `(loop for symbol being the external-symbols of :clsql-sys
           when (and (eq (symbol-package symbol) (find-package :clsql-sys))
                     (or (and (fboundp symbol) (not (documentation symbol 'function)))
                         (and (boundp symbol) (not (documentation symbol 'variable)))
                         (and (find-class symbol nil) (not (documentation symbol 'type)))))
             collect symbol)`,
    "NIL",
  ],
]);

const HAVE_ODBC =
  existsSync("/usr/share/common-lisp/source/clsql-odbc") &&
  existsSync("/usr/share/doc/libsqliteodbc");

describeIfPresent("Debian's ODBC back end", HAVE_ODBC, "cl-sql-odbc and libsqliteodbc", () => {
  test("loads when it is named, and works", { timeout: 300_000 }, () => {
    expect(runProgram(target, "programs/odbc.lisp").trimEnd().split("\n").at(-1)).toBe(
      `(("PART") ("ID" "NAME") ((1 "it's")) ("it's") (1 2) "it's")`,
    );
  });
});

lispCases("a view class's slots", [
  [
    `(def-view-class craft () (keel mast)) (def-view-class yacht (craft) (flag cabin))
     (mapcar #'mop:slot-definition-name (mop:class-slots (class-of (make-instance 'yacht))))`,
    "(FLAG CABIN KEEL MAST CLSQL-SYS::VIEW-DATABASE)",
  ],
]);
