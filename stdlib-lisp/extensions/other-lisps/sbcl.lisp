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
  #:*posix-argv* #:atomic-decf #:atomic-incf #:atomic-pop #:atomic-push #:atomic-update #:cas
  #:code-deletion-note #:compare-and-swap #:compiler-note #:defglobal #:define-load-time-global
  #:define-hash-table-test
  #:delete-directory #:disable-package-locks #:enable-package-locks #:exit #:finalize #:freeze-type
  #:gc #:get-time-of-day #:inhibit-warnings #:maybe-inline #:muffle-conditions #:posix-environ
  #:posix-getenv #:process-alive-p #:process-close #:process-error #:process-exit-code
  #:process-input #:process-output #:process-pid #:process-status #:process-wait #:quit
  #:run-program #:seed-random-state #:timeout #:unmuffle-conditions #:with-locked-hash-table
  #:with-timeout #:word)

(define-alias-package :sb-int ((:ext #:fixnump #:with-float-traps-masked)))
(define-alias-package :sb-sys ((:ext #:interactive-interrupt)) #:without-interrupts)
(define-alias-package :sb-introspect ((:ext #:function-lambda-list)))
(define-alias-package :sb-debug () #:print-backtrace)
(define-alias-package :sb-posix ((:ext #:chmod #:getenv #:getpid) (:si #:mkdir #:rmdir))
  #:chdir #:getcwd #:setenv #:unlink #:unsetenv)
(define-alias-package :sb-kernel ()
  #:double-float-high-bits #:double-float-low-bits #:make-double-float #:make-single-float
  #:single-float-bits)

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
                (sb-sys:without-interrupts mp:without-interrupts)
                (sb-posix:unlink delete-file))

;;; Advice to SBCL's compiler, which Cleat's may ignore

(declaim (declaration sb-ext:muffle-conditions sb-ext:unmuffle-conditions sb-ext:freeze-type
                      sb-ext:maybe-inline sb-ext:disable-package-locks sb-ext:enable-package-locks))

(deftype sb-ext:compiler-note () nil)
(deftype sb-ext:code-deletion-note () nil)
(deftype sb-ext:word () '(unsigned-byte 64))

(defmacro sb-ext:define-hash-table-test (name hash-function)
  `(progn (setf (definition ',name :hash-function) #',hash-function)
          ',name))

;;; The process

(defvar sb-ext:*posix-argv* (ext:command-args))

(defun sb-ext:exit (&key code abort timeout)
  (declare (ignore timeout))
  (ext:quit (or code (if abort 1 0))))

(defun sb-ext:quit (&key (unix-status 0) recklessly-p)
  (sb-ext:exit :code unix-status :abort recklessly-p))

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

(defun sb-debug:print-backtrace (&key (stream *debug-io*) (count 100) &allow-other-keys)
  (print-frames :stream stream :count count))

(defun sb-posix:getcwd ()
  (let ((name (ext:native-namestring (ext:getcwd))))
    (subseq name 0 (max 1 (1- (length name))))))

(defun sb-posix:chdir (directory)
  (ext:chdir directory nil)
  0)

(defun sb-posix:setenv (name value overwrite)
  (unless (and (zerop overwrite) (ext:getenv name))
    (setf (ext:getenv name) value))
  0)

(defun sb-posix:unsetenv (name)
  (setf (ext:getenv name) nil)
  0)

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

(defun sb-ext:process-status (process)
  (values (ext:external-process-status process)))

(defun sb-ext:process-exit-code (process)
  (values (nth-value 1 (ext:external-process-status process))))

(defun sb-ext:process-alive-p (process)
  (and (member (sb-ext:process-status process) '(:running :stopped)) t))

(defun sb-ext:process-wait (process &optional check-for-stopped)
  (declare (ignore check-for-stopped))
  (ext:external-process-wait process t)
  process)

(defun sb-ext:process-close (process)
  (dolist (reader '(sb-ext:process-input sb-ext:process-output sb-ext:process-error) process)
    (when (funcall reader process)
      (close (funcall reader process)))))

;;; The bits of floats, which SBCL gives with a sign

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
