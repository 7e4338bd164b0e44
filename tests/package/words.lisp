;;;; tests/package.sh builds this, and runs it with no Cleat, sources or home.

(asdf:load-system "cl-ppcre")
(require :clsql)

(clsql:connect '(":memory:") :database-type :sqlite3)
(clsql:execute-command "create table words (word text)")
(ppcre:do-matches-as-strings (word "\\w+" (first ext:*args*))
  (clsql:execute-command "insert into words values (?)" :parameters (list word)))
(prin1 (clsql:query "select word, count(*) from words group by 1 order by 2 desc, 1" :field-names nil))
