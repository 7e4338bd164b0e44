;;;; The parts of SBCL's own packages that ordinary programs use.

(in-package :cleat-core)

(define-alias-package :sb-cltl2
    ((:cleat-cltl2 #:augment-environment #:compiler-let #:declaration-information
                   #:define-declaration #:enclose #:function-information #:macroexpand-all
                   #:parse-macro #:variable-information)))

(define-alias-package :sb-ext
    ((:ext #:*invoke-debugger-hook* #:add-package-local-nickname #:cancel-finalization
           #:double-float-negative-infinity #:double-float-positive-infinity #:float-infinity-p
           #:float-nan-p #:hash-table-weakness #:lock-package #:long-float-negative-infinity
           #:long-float-positive-infinity #:make-weak-pointer #:native-namestring
           #:octets-to-string #:package-local-nicknames #:package-locally-nicknamed-by-list
           #:package-locked-p #:parse-native-namestring #:remove-package-local-nickname
           #:short-float-negative-infinity #:short-float-positive-infinity
           #:single-float-negative-infinity #:single-float-positive-infinity #:string-to-octets
           #:truly-the #:unlock-package #:weak-pointer-p #:weak-pointer-value
           #:with-unlocked-packages #:without-package-locks)
     (:cleat-cltl2 #:typexpand #:typexpand-1))
  #:*exit-hooks* #:*posix-argv* #:always-bound #:atomic-decf #:atomic-incf #:atomic-pop
  #:atomic-push #:atomic-update #:cas #:code-deletion-note #:compare-and-swap #:compiler-note
  #:defglobal #:define-hash-table-test #:define-load-time-global #:defined-type-name-p
  #:delete-directory #:deprecated #:disable-package-locks #:enable-package-locks #:end-block #:exit
  #:finalize #:freeze-type #:gc #:get-time-of-day #:global #:inhibit-warnings #:list-all-timers
  #:make-timer #:maybe-inline #:muffle-conditions #:posix-environ #:posix-getenv #:process-alive-p
  #:process-close #:process-error #:process-exit-code #:process-input #:process-kill
  #:process-output #:process-pid #:process-status #:process-wait #:quit #:run-program
  #:schedule-timer #:seed-random-state #:start-block #:timeout #:timer #:timer-name
  #:timer-scheduled-p #:unmuffle-conditions #:unschedule-timer #:valid-type-specifier-p #:wait-for
  #:with-locked-hash-table #:with-timeout #:word
  #:*default-external-format* #:*derive-function-types* #:*evaluator-mode* #:*init-hooks*
  #:*inline-expansion-limit* #:*save-hooks* #:bytes-consed-between-gcs #:disable-debugger
  #:dynamic-space-size #:enable-debugger #:float-denormalized-p #:implicit-generic-function-warning
  #:process-p #:restrict-compiler-policy #:save-lisp-and-die #:spin-loop-hint)

(define-alias-package :sb-int ((:ext #:fixnump #:with-float-traps-masked))
  #:constant-form-value #:dovector #:get-floating-point-modes #:index #:named-lambda
  #:package-at-variance #:set-floating-point-modes #:simple-file-error #:simple-parse-error
  #:simple-program-error #:simple-reader-error #:simple-stream-error #:simple-style-warning
  #:style-warn #:truly-dynamic-extent)
(define-alias-package :sb-sys
    ((:ext #:interactive-interrupt)
     (:mp #:allow-with-interrupts #:with-interrupts #:with-local-interrupts #:without-interrupts))
  #:*stderr* #:*stdin* #:*stdout* #:fd-stream-fd #:make-fd-stream #:with-pinned-objects)
(define-alias-package :sb-introspect () #:function-arglist #:function-lambda-list #:function-type)
(define-alias-package :sb-debug ()
  #:*debug-print-variable-alist* #:backtrace #:backtrace-as-list #:list-backtrace #:print-backtrace)
(define-alias-package :sb-impl
    ((:sb-ext #:*default-external-format* #:native-namestring #:process-error #:process-exit-code
              #:process-input #:process-output #:process-wait))
  #:%fun-name)
(define-alias-package :sb-unix () #:posix-getcwd #:posix-getcwd/ #:unix-gethostname #:unix-getpid)
(define-alias-package :sb-rotate-byte () #:rotate-byte)
(define-alias-package :sb-kernel ()
  #:charpos #:control-stack-exhausted #:double-float-high-bits #:double-float-low-bits
  #:heap-exhausted-error #:make-double-float #:make-single-float #:parse-unknown-type
  #:redefinition-warning #:single-float-bits)

(define-aliases (sb-ext:posix-getenv ext:getenv)
                (sb-ext:posix-environ ext:environ)
                (sb-ext:defglobal defvar)
                (sb-ext:define-load-time-global defvar)
                (sb-ext:cas mp:compare-and-swap)
                (sb-ext:compare-and-swap mp:compare-and-swap)
                (sb-ext:atomic-incf mp:atomic-incf)
                (sb-ext:atomic-decf mp:atomic-decf)
                (sb-ext:atomic-push mp:atomic-push)
                (sb-ext:atomic-pop mp:atomic-pop)
                (sb-ext:atomic-update mp:atomic-update)
                (sb-impl:%fun-name si:compiled-function-name)
                (sb-kernel:charpos stream-column)
                (sb-sys:fd-stream-fd ext:file-stream-fd)
                (sb-unix:unix-gethostname machine-instance)
                (sb-unix:unix-getpid ext:getpid))

(deftype sb-ext:word () '(unsigned-byte 64))

(defmacro sb-ext:define-hash-table-test (name hash-function)
  `(progn (setf (definition ',name :hash-function) #',hash-function)
          ',name))

;;; Types and functions

(deftype sb-int:index () `(integer 0 (,array-dimension-limit)))

(defun sb-ext:defined-type-name-p (name &optional environment)
  (declare (ignore environment))
  (and (symbolp name) (type-name-p name) t))

(defun sb-ext:valid-type-specifier-p (specifier &optional environment)
  (let ((type (ignore-errors (list (cleat-cltl2:typexpand specifier environment)))))
    (and type
         (typecase (setf type (first type))
           (symbol (type-name-p type))
           ((cons (member and or not))
            (ignore-errors (every #'sb-ext:valid-type-specifier-p (rest type))))
           ((cons symbol)
            (or (member (first type) '(eql member mod satisfies values)) (type-name-p (first type))))
           (t (typep type 'class)))
         (or (typep type '(cons (eql values))) (ignore-errors (subtypep type t) t))
         t)))

(defmacro sb-int:named-lambda (name lambda-list &body body)
  `(lambda ,lambda-list ,@(and (symbolp name) `((declare (function-name ,name)))) ,@body))

(defun sb-int:constant-form-value (form &optional environment)
  (eval (macroexpand form environment)))

(defmacro sb-int:dovector ((variable vector &optional result) &body body)
  (let ((whole (gensym "VECTOR"))
        (index (gensym "INDEX")))
    (multiple-value-bind (forms declarations) (parse-body body)
      `(let ((,whole ,vector))
         (dotimes (,index (length ,whole) ,result)
           (let ((,variable (aref ,whole ,index)))
             ,@declarations
             (tagbody ,@forms)))))))

(defun sb-introspect:function-lambda-list (function)
  "The second value is true if the lambda list is not known."
  (multiple-value-bind (lambda-list known) (ext:function-lambda-list function)
    (values lambda-list (not known))))

(define-aliases (sb-introspect:function-arglist sb-introspect:function-lambda-list))

(defun sb-introspect:function-type (function)
  (let ((name (if (functionp function) (si:compiled-function-name function) function)))
    (or (and (symbolp name) (proclaimed-function-type name)) '(function * *))))

(defun sb-int:style-warn (datum &rest arguments)
  (if (stringp datum)
      (warn 'simple-style-warning :format-control datum :format-arguments arguments)
      (apply #'warn datum arguments)))

(defun sb-rotate-byte:rotate-byte (count bytespec integer)
  (let ((size (byte-size bytespec))
        (field (ldb bytespec integer)))
    (if (zerop size)
        integer
        (let ((count (mod count size)))
          (dpb (logior (ash field count) (ash field (- count size))) bytespec integer)))))

;;; Conditions

(macrolet ((define-simple (&rest rows)
             `(progn ,@(loop for (name class) in rows
                             collect `(setf (find-class ',name)
                                            (simple-variant (find-class ',class)))))))
  (define-simple (sb-int:simple-file-error file-error) (sb-int:simple-parse-error parse-error)
                 (sb-int:simple-program-error program-error)
                 (sb-int:simple-stream-error stream-error)))

(setf (find-class 'sb-int:simple-reader-error) (find-class 'simple-reader-error)
      (find-class 'sb-int:simple-style-warning) (find-class 'simple-style-warning))

(deftype sb-kernel:control-stack-exhausted () 'ext:stack-overflow)
(deftype sb-kernel:heap-exhausted-error () 'ext:storage-exhausted)

(defun exit-for-unhandled (condition hook)
  (declare (ignore hook))
  (format *error-output* "~&Unhandled ~s: ~a~%" (type-of condition) condition)
  (print-frames :stream *error-output* :count 100)
  (ext:quit 1))

(defun sb-ext:disable-debugger ()
  (setf ext:*invoke-debugger-hook* 'exit-for-unhandled)
  (values))

(defun sb-ext:enable-debugger ()
  (when (eq ext:*invoke-debugger-hook* 'exit-for-unhandled)
    (setf ext:*invoke-debugger-hook* nil)))

;;; The process

(defvar sb-sys:*stdin* *process-input*)
(defvar sb-sys:*stdout* *process-output*)
(defvar sb-sys:*stderr* *process-error*)

(defun sb-ext:dynamic-space-size ()
  (ext:get-limit 'ext:heap-size))

(defvar sb-ext:*posix-argv* (ext:command-args))

(defun sb-ext:exit (&key code abort timeout)
  (declare (ignore timeout))
  (ext:quit (or code (if abort 1 0))))

(defun sb-ext:quit (&key (unix-status 0) recklessly-p)
  (sb-ext:exit :code unix-status :abort recklessly-p))

(defun sb-ext:save-lisp-and-die (file &rest options)
  "It exists so that a program which only mentions it can be read."
  (declare (ignore options))
  (error "Cleat cannot save an image as ~a. The option --build makes a standalone program." file))

(defun exit-as-any-lisp (&rest arguments)
  "ECL's QUIT and EXIT take a status, where SBCL's take keywords."
  (if (keywordp (first arguments))
      (destructuring-bind (&key unix-status (code unix-status) abort &allow-other-keys) arguments
        (sb-ext:exit :code code :abort abort))
      (sb-ext:exit :code (first arguments))))

(defun sbcl-namesake (symbol)
  "What stands in for a name of CL-USER that interpreter/runtime/sbcl-user.ts lists."
  (if (member symbol '("QUIT" "EXIT") :test #'string=)
      'exit-as-any-lisp
      (values (find-symbol (symbol-name symbol) :sb-ext))))

(defun sb-ext:gc (&key full &allow-other-keys)
  (ext:gc :full full)
  nil)

(defun sb-ext:finalize (object function &key dont-save)
  (declare (ignore dont-save))
  (ext:finalize object function))

(defun sb-ext:get-time-of-day ()
  (floor (unix-microseconds) 1000000))

(defun sb-ext:seed-random-state (&optional seed)
  "The same seed gives the same numbers, though not those that SBCL gives."
  (if (typep seed '(or integer vector))
      (let ((text (format nil "~{~36r ~}" (if (vectorp seed) (coerce seed 'list) (list seed)))))
        (random-state-from-words
         (cons 624 (loop for index below 624
                         collect (parse-integer (strings-digest (list text (format nil "~d" index)))
                                                :end 8 :radix 16)))))
      (make-random-state seed)))

(defun sb-ext:delete-directory (directory &key recursive)
  (let ((directory (uiop:ensure-directory-pathname directory)))
    (remove-directory directory recursive)
    directory))

(defun sb-unix:posix-getcwd/ ()
  (ext:native-namestring (ext:getcwd)))

(defun sb-unix:posix-getcwd ()
  (let ((name (sb-unix:posix-getcwd/)))
    (subseq name 0 (max 1 (1- (length name))))))

(defvar sb-debug:*debug-print-variable-alist* '())

(defun sb-debug:print-backtrace (&key (stream *debug-io*) (count 100) &allow-other-keys)
  (progv (mapcar #'car sb-debug:*debug-print-variable-alist*)
      (mapcar #'cdr sb-debug:*debug-print-variable-alist*)
    (print-frames :stream stream :count count)))

(defun sb-debug:backtrace (&optional (count 100) (stream *debug-io*))
  (sb-debug:print-backtrace :count count :stream stream))

(defun sb-debug:backtrace-as-list (&optional (count 100))
  (rest (sb-debug:list-backtrace :count (1+ count))))

(defun sb-debug:list-backtrace (&key (count 100) &allow-other-keys)
  (loop for frame in (rest (current-frames))
        for arguments = (frame-arguments frame)
        repeat count
        collect (cons (frame-name frame) (and (listp arguments) arguments))))

(defvar sb-ext:*exit-hooks* '())

(call-at-shutdown (lambda () (loop while sb-ext:*exit-hooks* do (funcall (pop sb-ext:*exit-hooks*)))))

(defmacro sb-ext:wait-for (test &key timeout)
  `(poll-until (lambda () ,test) ,timeout))

(defun poll-until (test seconds)
  (loop with start = (get-internal-real-time)
        thereis (funcall test)
        until (and seconds (>= (- (get-internal-real-time) start)
                               (* seconds internal-time-units-per-second)))
        do (sleep 0.002)))

(defun sb-sys:make-fd-stream (descriptor &key input output (element-type 'character)
                                           (external-format :default) (buffering :full) name
                              &allow-other-keys)
  (ext:make-stream-from-fd descriptor (if output (if input :io :output) :input)
                           :element-type element-type :external-format external-format
                           :buffering buffering :name name))

;;; Programs

(define-aliases (sb-ext:process-input ext:external-process-input)
                (sb-ext:process-output ext:external-process-output)
                (sb-ext:process-error ext:external-process-error-stream)
                (sb-ext:process-pid ext:external-process-pid))

(defun sb-ext:run-program (program arguments &rest options
                           &key input output (error :output) (wait t) (environment nil environment-p)
                             search &allow-other-keys)
  (declare (ignore search))
  (values (nth-value 2 (apply #'ext:run-program (if (stringp program) program (namestring program))
                              arguments :input input :output output :error error :wait wait
                              (append (and environment-p (list :environ environment))
                                      (uiop:remove-plist-keys '(:search :environment) options))))))

(defun sb-ext:process-p (object)
  (and (ignore-errors (ext:external-process-status object)) t))

(defun sb-ext:process-status (process)
  (values (ext:external-process-status process)))

(defun sb-ext:process-exit-code (process)
  (values (nth-value 1 (ext:external-process-status process))))

(defun sb-ext:process-alive-p (process)
  (and (member (sb-ext:process-status process) '(:running :stopped)) t))

(defun sb-ext:process-kill (process signal &optional whom)
  (declare (ignore whom))
  (and (sb-ext:process-alive-p process)
       (posix-call "kill" (list (sb-ext:process-pid process) signal))
       t))

(defun sb-ext:process-wait (process &optional check-for-stopped)
  (declare (ignore check-for-stopped))
  (ext:external-process-wait process t)
  process)

(defun sb-ext:process-close (process)
  (dolist (reader '(sb-ext:process-input sb-ext:process-output sb-ext:process-error) process)
    (when (funcall reader process)
      (close (funcall reader process)))))

;;; Floats, whose bits SBCL gives with a sign

(defun sb-int:get-floating-point-modes ()
  (list :traps (remove-if (lambda (trap) (subsetp (trap-conditions trap) *masked-traps*))
                          '(:overflow :invalid :divide-by-zero))
        :rounding-mode :nearest :current-exceptions '() :accrued-exceptions '() :fast-mode nil))

(defun sb-int:set-floating-point-modes (&key (traps nil traps-p) (rounding-mode :nearest)
                                        &allow-other-keys)
  (unless (eq rounding-mode :nearest)
    (error "Cleat's arithmetic rounds only to the nearest float, and not ~s." rounding-mode))
  (when traps-p
    (setf *masked-traps* (set-difference (trap-conditions t) (trap-conditions traps))))
  (values))

(defun sb-ext:float-denormalized-p (float)
  (and (not (ext:float-nan-p float))
       (< 0 (abs float) (etypecase float
                          (single-float least-positive-normalized-single-float)
                          (double-float least-positive-normalized-double-float)))))

(defun signed-word (bits)
  (if (logbitp 31 bits) (- bits (ash 1 32)) bits))

(defun sb-kernel:single-float-bits (float)
  (signed-word (ext:single-float-bits float)))

(defun sb-kernel:double-float-high-bits (float)
  (signed-word (ash (ext:double-float-bits float) -32)))

(defun sb-kernel:double-float-low-bits (float)
  (ldb (byte 32 0) (ext:double-float-bits float)))

(defun sb-kernel:make-single-float (bits)
  (ext:bits-single-float (ldb (byte 32 0) bits)))

(defun sb-kernel:make-double-float (high low)
  (ext:bits-double-float (dpb high (byte 32 32) low)))
