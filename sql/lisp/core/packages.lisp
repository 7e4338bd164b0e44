;;;; CLSQL's packages. Everything is defined in CLSQL-SYS, and CLSQL exports what programs use.

(macrolet ((define-packages (public-names extension-names internal-names)
             `(progn
                (defpackage #:clsql-sys
                  (:use #:common-lisp #:mop #:cleat-internals #:clsql-primitives)
                  (:intern ,@internal-names)
                  (:export ,@public-names ,@extension-names))
                (defpackage #:clsql
                  (:use #:common-lisp)
                  (:import-from #:clsql-sys ,@public-names)
                  (:export ,@public-names))
                (defpackage #:clsql-user
                  (:use #:common-lisp #:clsql)
                  (:export ,@public-names)))))
  (define-packages
    (;; Connections and databases
     #:*backend-warning-behavior* #:*connect-if-exists* #:*default-database*
     #:*default-database-type* #:*foreign-library-search-paths* #:*initialized-database-types*
     #:closed-database #:connect #:connected-databases #:create-database #:database #:database-name
     #:database-name-from-spec #:database-type #:destroy-database #:disconnect #:disconnect-pool
     #:disconnect-pooled #:find-database #:initialize-database-type #:list-databases
     #:probe-database #:push-library-path #:reconnect #:status #:truncate-database #:with-database
     #:with-default-database

     ;; Conditions of 6.7
     #:bad-component #:sql-condition #:sql-connection-error #:sql-database-data-error
     #:sql-database-error #:sql-database-warning #:sql-error #:sql-error-connection-spec
     #:sql-error-database #:sql-error-database-message #:sql-error-database-type
     #:sql-error-error-id #:sql-error-expression #:sql-error-secondary-error-id #:sql-fatal-error
     #:sql-temporary-error #:sql-timeout-error #:sql-user-error #:sql-user-error-message
     #:sql-warning #:sql-warning-database

     ;; Conditions and restarts of 2003
     #:clsql-closed-error #:clsql-closed-error-database #:clsql-condition #:clsql-connect-error
     #:clsql-connect-error-connection-spec #:clsql-connect-error-database-type
     #:clsql-connect-error-errno #:clsql-connect-error-error #:clsql-error #:clsql-exists-condition
     #:clsql-exists-condition-new-db #:clsql-exists-condition-old-db #:clsql-exists-error
     #:clsql-exists-warning #:clsql-invalid-spec-error #:clsql-invalid-spec-error-connection-spec
     #:clsql-invalid-spec-error-database-type #:clsql-invalid-spec-error-template
     #:clsql-simple-error #:clsql-simple-warning #:clsql-sql-error #:clsql-sql-error-database
     #:clsql-sql-error-errno #:clsql-sql-error-error #:clsql-sql-error-expression #:clsql-warning
     #:create-new #:use-old

     ;; Symbolic SQL
     #:disable-sql-reader-syntax #:enable-sql-reader-syntax #:file-enable-sql-reader-syntax
     #:locally-disable-sql-reader-syntax #:locally-enable-sql-reader-syntax
     #:restore-sql-reader-syntax-state #:sql #:sql-* #:sql-+ #:sql-- #:sql-/ #:sql-< #:sql-<=
     #:sql-<> #:sql-= #:sql-== #:sql-> #:sql->= #:sql-all #:sql-and #:sql-any #:sql-avg
     #:sql-between #:sql-coalesce #:sql-concat #:sql-concat-op #:sql-count #:sql-distinct
     #:sql-except #:sql-exists #:sql-expression #:sql-function #:sql-group-by #:sql-having #:sql-in
     #:sql-intersect #:sql-is #:sql-like #:sql-limit #:sql-max #:sql-min #:sql-minus #:sql-not
     #:sql-not-null #:sql-null #:sql-nvl #:sql-object-query #:sql-operation #:sql-operator #:sql-or
     #:sql-order-by #:sql-query #:sql-slot-value #:sql-some #:sql-substr #:sql-substring #:sql-sum
     #:sql-the #:sql-union #:sql-uplike #:sql-userenv #:sql-view-class

     ;; Tables, views, indexes and sequences
     #:*cache-table-queries-default* #:*default-string-length* #:*old-sequence-names*
     #:attribute-type #:cache-table-queries #:create-index #:create-sequence #:create-table
     #:create-view #:drop-index #:drop-sequence #:drop-table #:drop-view #:index-exists-p
     #:list-attribute-types #:list-attributes #:list-indexes #:list-sequences #:list-tables
     #:list-views #:sequence-exists-p #:sequence-last #:sequence-next #:set-sequence-position
     #:table-exists-p #:view-exists-p

     ;; Column types
     #:bigint #:generalized-boolean #:longchar #:mediumint #:smallint #:text #:tinyint
     #:universal-time #:varchar

     ;; Queries and changes
     #:bind-parameter #:delete-records #:do-query #:execute-command #:for-each-row
     #:free-prepared-sql #:insert-records #:loop #:map-query #:prepare-sql #:print-query #:query
     #:run-prepared-sql #:select #:update-records

     ;; Transactions and recording
     #:add-sql-stream #:add-transaction-commit-hook #:add-transaction-rollback-hook #:commit
     #:delete-sql-stream #:in-transaction-p #:list-sql-streams #:rollback #:set-autocommit
     #:sql-recording-p #:sql-stream #:start-sql-recording #:start-transaction #:stop-sql-recording
     #:with-transaction

     ;; View classes
     #:*db-auto-sync* #:*default-caching* #:*default-update-objects-max-len*
     #:create-view-from-class #:def-view-class #:delete-instance-records #:drop-view-from-class
     #:filter-select-list #:instance-refreshed #:join-slots #:joins #:list-classes
     #:read-instance-from-stream #:select-list #:slot-list #:standard-db-object
     #:update-instance-from-records #:update-objects-joins #:update-record-from-slot
     #:update-record-from-slots #:update-records-from-instance #:update-slot-from-record
     #:view-table #:write-instance-to-stream

     ;; Times, dates, durations and intervals
     #:current-day #:current-month #:current-year #:date #:date+ #:date- #:date-compare
     #:date-difference #:date-dow #:date-element #:date-max #:date-min #:date-mjd #:date-p
     #:date-ymd #:date< #:date<= #:date= #:date> #:date>= #:db-datestring #:db-timestring
     #:decode-date #:decode-time #:duration #:duration+ #:duration-day #:duration-hour
     #:duration-minute #:duration-month #:duration-reduce #:duration-second #:duration-timestring
     #:duration-year #:duration< #:duration<= #:duration= #:duration> #:duration>= #:extract-roman
     #:format-date #:format-duration #:format-time #:get-date #:get-time #:gregorian-to-mjd
     #:interval-clear #:interval-contained #:interval-data #:interval-edit #:interval-end
     #:interval-match #:interval-push #:interval-relation #:interval-start #:interval-type
     #:iso-timestring #:make-date #:make-duration #:make-interval #:make-time #:merged-time
     #:midnight #:mjd-to-gregorian #:month-name #:parse-date-time #:parse-datestring
     #:parse-timestring #:parse-yearstring #:print-date #:roll #:roll-to #:time #:time+ #:time-
     #:time-compare #:time-difference #:time-dow #:time-element #:time-max #:time-min #:time-mjd
     #:time-ymd #:time< #:time<= #:time= #:time> #:time>= #:utime->time #:wall-time
     #:week-containing

     ;; Names that 6.7 exports and never defines
     #:day-duration #:decode-duration #:time-by-adding-duration #:time-msec #:time-p #:time-sec
     #:time-well-formed #:timezone #:wall-timestring)

    (;; For those who add back ends, column types and operators
     #:*db-pool-max-free-connections* #:*loaded-database-types* #:attribute-cache
     #:check-connection-spec #:command-object #:command-output #:command-recording-stream
     #:conn-pool #:connection-spec #:convert-to-db-default-case #:create-large-object
     #:database-acquire-from-conn-pool #:database-attribute-type #:database-autocommit
     #:database-bind-parameter #:database-connect #:database-create #:database-create-large-object
     #:database-create-sequence #:database-delete-large-object #:database-destroy
     #:database-disconnect #:database-drop-sequence #:database-dump-result-set
     #:database-execute-command #:database-free-prepared #:database-get-type-specifier
     #:database-initialize-database-type #:database-last-auto-increment-id #:database-list
     #:database-list-attributes #:database-list-indexes #:database-list-sequences
     #:database-list-table-indexes #:database-list-tables #:database-list-tables-and-sequences
     #:database-list-views #:database-output-sql-as-type #:database-prepare #:database-probe
     #:database-query #:database-query-result-set #:database-read-large-object #:database-reconnect
     #:database-release-to-conn-pool #:database-run-prepared #:database-sequence-last
     #:database-sequence-next #:database-set-sequence-position #:database-state
     #:database-store-next-row #:database-type-library-loaded #:database-type-load-foreign
     #:database-underlying-type #:database-write-large-object #:db-backend-has-create/destroy-db?
     #:db-type-default-case #:db-type-has-auto-increment? #:db-type-has-bigint?
     #:db-type-has-boolean-where? #:db-type-has-except? #:db-type-has-fancy-math?
     #:db-type-has-intersect? #:db-type-has-prepared-stmt? #:db-type-has-subqueries?
     #:db-type-has-union? #:db-type-has-views? #:db-type-transaction-capable?
     #:db-type-use-column-on-drop-index? #:db-type-use-fully-qualified-column-on-drop-index?
     #:delete-large-object #:encoding #:ensure-keyword #:expression #:float-to-sql-string
     #:generic-odbc-database #:generic-postgresql-database #:getenv #:has-been-prepared #:in
     #:is-database-open #:make-process-lock #:number-to-sql-string #:parameters
     #:prepare-sql-parameter #:prepared-name #:read-large-object #:read-sql-value #:record-caches
     #:reload-database-types #:reset-command-object #:result-recording-stream #:sql-assignment-exp
     #:sql-between-exp #:sql-escape #:sql-escape-quotes #:sql-function-exp #:sql-ident
     #:sql-ident-attribute #:sql-ident-table #:sql-query-modifier-exp #:sql-relational-exp
     #:sql-set-exp #:sql-typecast-exp #:sql-upcase-like #:sql-value-exp #:symbol-name-default-case
     #:transaction #:transaction-level #:with-process-lock #:without-interrupts #:write-large-object

     ;; Names of slots, and names that 6.7 exports and never defines
     #:database-index-exists-p #:database-sequence-exists-p #:database-table-exists-p
     #:database-view-exists-p #:name #:view-classes)

    (;; Internals of 6.7, which a program may import before their module has loaded
     #:%database-identifier #:%disable-sql-reader-syntax #:%enable-sql-reader-syntax #:%get-int
     #:%install-class #:%sql-expression #:*connected-databases* #:*day-names* #:*db-deserializing*
     #:*db-initializing* #:*default-encoding* #:*month-names* #:*original-readtable* #:*output-hash*
     #:*sql-macro-close-char* #:*sql-macro-open-char* #:*sql-op-table* #:*sql-stream*
     #:+auto-increment-names+ #:acquire-from-pool #:all-connections #:choose-database-for-instance
     #:class-and-slots #:clear-conn-pool #:clsql-and #:clsql-ands #:clsql-or #:clsql-ors
     #:collect-table-refs #:database-abort-transaction #:database-add-attribute
     #:database-commit-transaction #:database-constraint-statement
     #:database-generate-column-definition #:database-identifier #:database-identifier-equal
     #:database-odbc-db-type #:database-output-sql #:database-pkey-constraint
     #:database-rename-attribute #:database-start-transaction #:database-truncate
     #:database-view-classes #:date->time #:date/= #:day-name #:day-of-year #:days-in-month
     #:db-value-from-slot #:dbi-package #:defsql #:delimited-string-to-list #:duration- #:duration-p
     #:duration-usec #:easy-slot-value #:escaped #:escaped-database-identifier #:fault-join-slot
     #:find-all #:find-or-create-connection-pool #:free-connections #:generate-attribute-reference
     #:generate-sql-reference #:get-join-slots #:get-slot-values-from-view #:immediate-join-slots
     #:iso-datestring #:join-slot-class #:join-slot-class-name #:join-slot-info-value #:join-slot-p
     #:join-slot-retrieval-method #:key-or-base-slot-p #:key-qualifier-for-instance #:key-slot-p
     #:key-slots #:keyslots-for-class #:leap-year? #:listify #:make-query #:make-sql-insert
     #:mark-transaction-committed #:normalizedp #:odbc-conn #:ordered-class-direct-slots
     #:ordered-class-slots #:output-sql #:output-sql-hash-key #:parse-iso-8601-duration
     #:parse-iso-8601-time #:pool-database-type #:read-decimal-value #:record-sql-command
     #:record-sql-result #:release-to-pool #:remove-keyword-arg #:replace-all
     #:signal-closed-database-error #:signal-no-database-error #:slot-defs
     #:slotdef-for-slot-with-class #:slotdefs-for-slots-with-class #:specified-type #:sql-delete
     #:sql-e-string #:sql-escape-string-exp #:sql-insert #:sql-lower #:sql-output #:sql-reader-open
     #:sql-update #:sql-upper #:standard-db-class #:string-to-list-connection-spec
     #:substitute-char-string #:substitute-chars-strings #:substitute-string-for-char #:time->date
     #:time-hms #:time-second #:time-usec #:time/= #:to-class #:to-slot-name #:transaction-status
     #:unescaped #:unescaped-database-identifier #:update-slot-from-db-value #:view-class
     #:view-class-direct-slot-definition #:view-class-effective-slot-definition
     #:view-class-slot-autoincrement-sequence #:view-class-slot-column
     #:view-class-slot-db-constraints #:view-class-slot-db-info #:view-class-slot-db-kind
     #:view-class-slot-db-reader #:view-class-slot-db-type #:view-class-slot-db-writer
     #:view-class-slot-definition-mixin #:view-class-slot-void-value
     #:view-classes-and-storable-slots #:view-database #:wall-time-p)))
