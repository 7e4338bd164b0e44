;;;; Loads Debian's systems, all of which load on SBCL, and tries those that need a port or a
;;;; borrowed branch. Arguments choose some of them. "npm run test:libraries" runs this.

(defparameter *systems*
  '(:abnf :acl-compat :agnostic-lizard :alexandria :anaphora :asdf-finalizers
    :asdf-system-connections :aserve :babel :bordeaux-threads :cffi :cffi-grovel :chipz :chunga
    :cl+ssl :cl-base64 :cl-containers :cl-csv :cl-fad :cl-fftw3 :cl-ftp :cl-github-v3 :cl-heredoc
    :cl-interpol :cl-irc :cl-log :cl-markdown :cl-mustache :cl-photo :cl-postgres :cl-ppcre
    :cl-ppcre-unicode :cl-unicode :cl-utilities :cl-who :closer-mop :closure-common :clsql
    :clsql-odbc :clsql-postgresql-socket :command-line-arguments :contextl
    :curry-compose-reader-macros :cxml :daemon :db3 :drakma :dynamic-classes :esrap :fiasco
    :fiveam :flexi-streams :garbage-pools :getopt :global-vars :graph :htmlgen :hunchentoot
    :hyperobject :ieee-floats :irc-logger :ironclad :iterate :ixf :kmrcl :lml :lml2 :local-time
    :lparallel :lw-compat :md5 :metabang-bind :metatilities-base :modlisp :mssql :named-readtables
    :nibbles :osicat :parse-number :pg :pipes :postmodern :ptester :pubmed :puri :py-configparser
    :qmynd :quri :regex :reversi :rfc2388 :rss :rt :s-sql :salza2 :simple-date :split-sequence
    :sqlite :swank :trivial-backtrace :trivial-features :trivial-garbage :trivial-gray-streams
    :trivial-macroexpand-all :trivial-utf-8 :uax-15 :uffi :usocket :uuid :webactions :xlunit :xmls
    :xptest :yason :zip :zpb-ttf :zs3))

(defparameter *expected-failures* '()
  "These may only become fewer.")

(defparameter *trials*
  '((:aserve "(let ((server (net.aserve:start :host \"127.0.0.1\" :port 0 :listeners 1)))
                (net.aserve:publish :path \"/\" :content-type \"text/plain\"
                                    :function (lambda (request entity)
                                                (net.aserve:with-http-response (request entity)
                                                  (net.aserve:with-http-body (request entity)
                                                    (net.html.generator:html \"hello\")))))
                (prog1 (equal (net.aserve.client:do-http-request
                                  (format nil \"http://127.0.0.1:~d/\"
                                          (acl-socket:local-port (net.aserve:wserver-socket server))))
                              \"hello\")
                  (net.aserve:shutdown)))")
    (:bordeaux-threads "(eql (bt:join-thread (bt:make-thread (lambda () 3))) 3)")
    (:cffi "(eql (cffi:foreign-funcall \"abs\" :int -3 :int) 3)")
    (:cl-containers "(let ((queue (containers:make-container 'containers:basic-queue)))
                       (containers:enqueue queue 3)
                       (eql (containers:dequeue queue) 3))")
    (:graph "(graph:has-edge-p (graph:populate (make-instance 'graph:graph) :edges '((1 2))) '(2 1))")
    (:hyperobject "(progn (eval '(defclass thing (hyperobject:hyperobject)
                                   ((size :initarg :size :value-type integer))
                                   (:metaclass hyperobject:hyperobject-class)))
                          (eql (slot-value (make-instance 'thing :size 3) 'size) 3))")
    (:metatilities-base "(progn (defclass named () (name))
                                (mop:class-slots (metatilities::finalize-class-if-necessary 'named)))")
    (:pg "(and (fboundp 'pg::socket-connect)
               (equalp (pg::convert-string-to-bytes \"a\" \"UTF8\") #(97)))")
    (:qmynd "(eql (qmynd-impl::make-single-float #x3f800000) 1.0)")
    (:trivial-backtrace "(search \"TRY-SYSTEM\" (trivial-backtrace:backtrace-string))")
    (:trivial-macroexpand-all
     "(equal (trivial-macroexpand-all:macroexpand-all '(list (and x))) (list 'list (macroexpand '(and x))))"))
  "For some systems, the text of a form that must be true once the system has loaded.")

(defun try-system (name)
  "NIL, or what went wrong."
  (let ((output (make-broadcast-stream))
        (trial (second (assoc name *trials*))))
    (handler-case (let ((*standard-output* output)
                        (*error-output* output))
                    ;; LML gives [ a meaning for good, which S-SQL could not be read with. The rest
                    ;; of the readtable must last: CXML relies on what closure-common put there.
                    (set-syntax-from-char #\[ #\[)
                    (asdf:load-system name)
                    (and trial (not (eval (read-from-string trial))) "Its trial is false."))
      (serious-condition (condition) (princ-to-string condition)))))

(let* ((systems (or (mapcar (lambda (name) (intern (string-upcase name) :keyword)) ext:*args*)
                    *systems*))
       (failures (loop for name in systems
                       for fault = (try-system name)
                       when fault
                         collect name
                         and do (format t "~(~a~): ~a~%" name fault)
                                (finish-output)))
       (surprises (set-exclusive-or failures (intersection *expected-failures* systems))))
  (format t "~d of ~d systems work.~@[ Not as expected: ~(~{~a~^, ~}~).~]~%"
          (- (length systems) (length failures)) (length systems) surprises)
  (ext:quit (if surprises 1 0)))
