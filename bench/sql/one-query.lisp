;;;; The least that a script can do with a database.

(require :clsql)
(clsql:connect '(":memory:") :database-type :sqlite3)
(print (clsql:query "select 1 + 1"))
