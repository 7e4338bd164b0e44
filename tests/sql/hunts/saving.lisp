;;;; To load an object and save it changes nothing. Tables are made and filled by SQL, with every
;;;; type of column, and are read through slots of the types that a program might give them.

(load (merge-pathnames "hunting.lisp" *load-truename*))
(in-package :hunt)

(defparameter *admin* (fresh))
(defparameter *user* (fresh))

(defun float-text ()
  (substitute #\e #\d (format nil "~,16e" (random-double))))

(defun moderate-float-text ()
  (format nil "~d.~d" (- (below 2000000) 1000000) (below 1000000000)))

(defun hex ()
  (format nil "~{~2,'0x~}" (loop repeat (below 5) collect (one-of (below 256) (pick '(0 39 92 97))))))

(defun moment ()
  (one-of "2021-10-31 00:30:00" "2021-10-31 01:30:00"
          (format nil "~d-~2,'0d-~2,'0d ~2,'0d:~2,'0d:07.~6,'0d" (+ 1971 (below 60)) (1+ (below 12))
                  (1+ (below 28)) (below 24) (below 60) (below 1000000))))

(defun quoted (&rest choices)
  (lambda () (let ((choice (pick choices)))
               (format nil "'~a'" (if (symbolp choice) (funcall choice) choice)))))

(defun bare (&rest choices)
  (lambda () (let ((choice (pick choices)))
               (if (symbolp choice) (funcall choice) choice))))

(defun blob ()
  (format nil (by-type :postgresql "'\\x~a'" :sqlite3 "X'~a'" :mysql "X'~a'") (hex)))

(defparameter *texts* (quoted "" " a " "007" "1.50" "nil" "it''s" "é表😀" "a\\\\b" "2021-02-03" "t"))
(defparameter *octets* '(vector (unsigned-byte 8)))

;;; Each entry is (types values slot-type...). T and STRING are slot types for all. With no values,
;;; the database computes the column.
(defparameter *columns*
  `((("smallint" "integer" "bigint") ,(bare "0" "1" "2" "-7" "32767") integer boolean float number)
    (("bigint") ,(bare "9007199254740993" "-9223372036854775808") integer number float)
    (("decimal(30,10)") ,(bare 'moderate-float-text "12345678901234567.0123456789") float number
     single-float rational)
    (("real" "float") ,(bare 'moderate-float-text "1e-30") float single-float double-float)
    (("double precision") ,(bare 'float-text) float double-float number)
    (("text" "varchar(20)" "char(12)") ,*texts* boolean ,*octets*)
    (("text") ,(quoted "( a  \"b\" 1.50 )" "(1 . 2)") list)
    (("text") ,(quoted "a" ":b" "|c|" "nil") symbol)
    (("date") ,(quoted "2020-02-29" "1000-01-01") date wall-time)
    (("timestamp") ,(quoted 'moment) wall-time date)
    (("boolean") ,(bare "true" "false") boolean)
    (("integer generated always as (ID + 1) stored") nil integer)
    ,@(by-type
       :sqlite3
       `((("" "blob" "numeric" "integer" "text" "real")
          ,(bare 'blob 'float-text "7" "'7'" "7.0" "'x'" "9e999" "'a'||char(0)||'b'") boolean)
         (("text" "datetime") ,(quoted "2021-02-03 04:05:06+05:45" "2021-02-03T04:05:06.123456789Z")
          wall-time date)
         (("blob") ,(bare 'blob) ,*octets*))
       :postgresql
       `((("timestamptz") ,(quoted 'moment "1890-01-01 00:00+00" "0044-03-15 12:00+00 BC") wall-time
          date)
         (("timestamptz" "date") ,(quoted "infinity" "-infinity"))
         (("time" "timetz") ,(quoted "04:05:06.789" "24:00:00+05:45"))
         (("interval") ,(quoted "1 year 2 mons -3 days 04:05:06.7" "P1W"))
         (("float8" "float4" "numeric") ,(quoted "NaN" "-0" "Infinity"))
         (("bytea") ,(bare 'blob) ,*octets*)
         (("bit(4)" "varbit") ,(quoted "0101" "0000") integer boolean)
         (("money") ,(quoted "12.34" "-1000000.01") number float)
         (("integer generated always as identity") nil integer)
         (("float8[]") ,(quoted "{0.30000000000000004}"))
         (("json" "jsonb") ,(quoted "{\"a\": [1.50,  \"\\\\\\n\"]}" "null"))
         (("xml") ,(quoted "<a>b</a>"))
         (("uuid") ,(quoted "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"))
         (("inet" "cidr") ,(quoted "127.0.0.0/8" "::1"))
         (("macaddr" "macaddr8") ,(quoted "08:00:2b:01:02:03"))
         (("integer[]" "text[]") ,(quoted "{1,NULL}" "[0:1]={2,3}" "{}"))
         (("int4range" "numrange") ,(quoted "[1,5)" "empty"))
         (("tstzrange") ,(quoted "[2021-10-31 00:30+00,)"))
         (("point") ,(quoted "(0.1,1e-7)"))
         (("box" "lseg" "path" "polygon" "line") ,(quoted "((0.1,2),(3,4))"))
         (("circle") ,(quoted "<(1,2),0.3>"))
         (("tsvector" "tsquery" "name" "\"char\"") ,(quoted "a"))
         (("oid") ,(bare "4294967295") integer)
         (("pg_lsn") ,(quoted "16/B374D848")))
       :mysql
       `((("bit(1)") ,(bare "0" "1") boolean integer)
         (("bit(13)" "bit(64)") ,(bare "0" "39" "200" "8191") boolean integer ,*octets*)
         (("tinyint" "mediumint" "int(5) zerofill") ,(bare "0" "100") integer boolean)
         (("bigint unsigned") ,(bare "18446744073709551615") integer)
         (("blob" "tinyblob" "longblob" "varbinary(9)" "binary(6)") ,(bare 'blob) ,*octets*)
         (("timestamp(6) null" "datetime(6)" "datetime") ,(quoted 'moment) wall-time date)
         (("datetime" "date") ,(quoted "0000-00-00" "2021-00-00"))
         (("time(3)") ,(quoted "-838:59:59" "04:05:06.789"))
         (("year") ,(bare "0" "1999") integer)
         (("enum('2','1','a b')") ,(bare "1" "2" "3"))
         (("set('2','1','a b')") ,(bare "0" "1" "6"))
         (("text character set latin1" "varchar(9) character set utf16") ,(quoted "é€" "a"))
         (("text character set cp932") ,(bare "_cp932 X'ED40'" "_cp932 X'FA5C'"))
         (("text character set sjis") ,(bare "_sjis X'815F'" "_sjis X'5C'"))
         (("text character set cp1251") ,(bare "_cp1251 X'98'" "_cp1251 X'E0'"))
         (("json") ,(quoted "{\"a\":  1.50}"))
         (("uuid") ,(quoted "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"))
         (("inet6") ,(quoted "::1"))
         (("point" "geometry") ,(bare "point(0.1, 2)"))))))

(when (eq *type* :mysql)
  ;; A zone in which 01:30 comes twice on 31 October 2021.
  (run *admin* "SET time_zone = '+00:00';
                REPLACE INTO mysql.time_zone VALUES (9001, 'N');
                REPLACE INTO mysql.time_zone_name VALUES ('Hunt/Repeating', 9001);
                REPLACE INTO mysql.time_zone_transition_type VALUES (9001, 0, 0, 0, 'W'), (9001, 1, 3600, 1, 'S');
                REPLACE INTO mysql.time_zone_transition VALUES (9001, 1616893200, 1), (9001, 1635642000, 0)"))

(defun change-settings (slot-types)
  "Only a string can hold a time that is not in the style ISO."
  (case *type*
    (:postgresql
     (run *user* "SET timezone = '~a'; SET extra_float_digits = ~d; SET datestyle = '~a'"
          (one-of "UTC" "Asia/Kathmandu" "Asia/Kolkata" "Europe/London" "America/St_Johns")
          (one-of 1 0)
          (if (intersection slot-types '(date wall-time)) "ISO" (one-of "ISO" "SQL, DMY" "Postgres"))))
    (:mysql (run *user* "SET time_zone = '~a'; SET NAMES ~a"
                 (one-of "+00:00" "+05:45" "Hunt/Repeating") (one-of "utf8mb4" "utf8mb3" "latin1")))))

(defun exact (name type)
  "An expression that tells apart any two values of a column."
  (format nil (by-type :sqlite3 "typeof(~a), hex(~:*~a), ~:*~a + 0"
                       :postgresql "CAST(~a AS text)"
                       :mysql (if (equal type "float") "~a + 0e0" "HEX(CAST(~a AS BINARY))"))
          name))

(defun try-table (rows)
  (let* ((names '(a b c d e))
         (entries (loop repeat (length names) collect (pick *columns*)))
         (types (loop for entry in entries collect (pick (first entry))))
         (slot-types (loop for entry in entries collect (pick (list* t 'string (cddr entry)))))
         (look (format nil "SELECT ~{~a~^, ~} FROM HS ORDER BY ID" (mapcar #'exact names types)))
         (class (gensym "HS")))
    (run *admin* "DROP TABLE IF EXISTS HS; CREATE TABLE HS (ID integer primary key, N integer~:{, ~a ~a~})"
         (mapcar #'list names types))
    (run *admin* "INSERT INTO HS (ID, N~{, ~a~}) VALUES ~{(~{~a~^, ~})~^, ~}"
         (loop for name in names for entry in entries when (second entry) collect name)
         (loop for id below rows
               collect (list* id 0 (loop for entry in entries
                                         when (second entry)
                                           collect (if (zerop (below 8)) "NULL" (funcall (second entry)))))))
    (mop:ensure-class class
                      :metaclass 'clsql-sys::standard-db-class :base-table '(hs)
                      :direct-slots `((:name id :type integer :db-kind :key) (:name n :type integer)
                                      ,@(loop for name in names for type in slot-types
                                              collect (list :name name :type type))))
    (let ((before (query look :database *admin*)))
      (change-settings slot-types)
      (handler-case (with-transaction (:database *user*)
                      (dolist (object (select class :flatp t :caching (one-of t nil) :database *user*))
                        (when (zerop (below 4))
                          (update-instance-from-records object))
                        (setf (slot-value object 'n) 1)
                        (update-records-from-instance object)))
        (error (fault) (report "~s as ~s: ~a" types slot-types fault)))
      (unless (eql (caar (query "SELECT COUNT(*) FROM HS WHERE N = 1" :database *admin*)) rows)
        (report "~s as ~s: not all were saved" types slot-types))
      (loop for old in before
            for new in (query look :database *admin*)
            unless (same-p old new)
              return (report "~s as ~s~%  was ~s~%  is  ~s" types slot-types old new)))))

;; Beyond 100 rows, objects are made by a shortcut.
(loop with left = *count*
      while (plusp left)
      do (let ((rows (min left (if (zerop (below 12)) 110 12))))
           (try-table rows)
           (decf left rows)))

(run *admin* "DROP TABLE HS")
(format t "~d objects saved: ~d findings~%" *count* *findings*)
