// These run in a synchronous call, which gives the other threads their turns itself.
import { lispCases, signals } from "../../support/lisp.ts";

const SETUP = `
  (defvar *who* :global)
  (defun spawn (function) (mp:process-run-function "case" function))
  (defmacro in-thread (&body body) \`(mp:process-join (spawn (lambda () ,@body))))
  (defmacro in-threads (count &body body)
    \`(mapcar #'mp:process-join (loop repeat ,count collect (spawn (lambda () ,@body)))))
  (defun settle (process)
    (loop while (equal (mp:process-whostate process) "Running") do (mp:process-yield))
    process)
  (defun with-bindings (bindings function)
    (mp:process-join (mp:process-enable
                      (mp:process-preset (mp:make-process :initial-bindings bindings) function))))`;

lispCases(
  "processes",
  [
    ["(in-thread (values 1 2 3))", "1, 2, 3"],
    ["(mp:process-join (mp:process-run-function 'sum #'+ 1 2))", "3"],
    [
      `(mp:process-join (mp:process-run-function '(:name "n" :initial-bindings ((*who* . 1)))
                          (lambda () (list (mp:process-name mp:*current-process*) *who*))))`,
      '("n" 1)',
    ],
    ["(mp:process-name (mp:make-process :name 'worker))", "WORKER"],
    ["(let ((p (spawn (lambda () mp:*current-process*)))) (eq p (mp:process-join p)))", "T"],
    ["(list (type-of (spawn #'list)) (typep (spawn #'list) 'mp:process))", "(MP:PROCESS T)"],
    ["(defmethod kind ((p mp:process)) :process) (kind mp:*current-process*)", ":PROCESS"],
    [
      `(let ((p (spawn #'list)))
         (list (mp:process-active-p p) (and (member p (mp:all-processes)) t)
               (mp:process-join p) (mp:process-active-p p) (member p (mp:all-processes))))`,
      "(T T NIL NIL NIL)",
    ],
    ["(multiple-value-list (in-thread (mp:exit-process) :never))", "NIL"],
    ["(multiple-value-list (in-thread (abort) :never))", "NIL"],
    ["(mp:process-join mp:*current-process*)", signals("error", "its own end")],
    ["(mp:process-enable (mp:make-process))", signals("error", "no function")],
    ["(mp:interrupt-process (mp:make-process) #'list)", signals("error", "not running")],
    ["(mp:process-name 3)", signals("type-error")],
    [
      `(let* ((count 0) (p (spawn (lambda () (loop (incf count) (mp:process-yield))))))
         (mp:process-suspend p) (settle p)
         (let ((before count))
           (sleep 0.01)
           (prog1 (list (= before count)
                        (progn (mp:process-resume p) (loop while (= before count) do (sleep 0)) t))
             (mp:process-kill p) (mp:process-join p))))`,
      "(T T)",
    ],
  ],
  SETUP,
);

lispCases("what each thread has for itself", [
  ["(let ((*who* :main)) (list (in-thread *who*) *who*))", "(:GLOBAL :MAIN)"],
  [
    `(list (let ((*who* :main)) (let ((*who* :inner)) (in-thread (setq *who* :changed))) *who*)
           (shiftf *who* :global))`,
    "(:MAIN :CHANGED)",
  ],
  ["(progv '(*who*) '() (list (in-thread *who*) (boundp '*who*)))", "(:GLOBAL NIL)"],
  ["(progv '(fresh) '(1) (in-thread (boundp 'fresh)))", "NIL"],
  ["(let ((*who* :main)) (with-bindings nil (lambda () *who*)))", ":MAIN"],
  ["(list (with-bindings '((*who* . (+ 1 2))) (lambda () (incf *who*))) *who*)", "(4 :GLOBAL)"],
  ["(multiple-value-prog1 (values 1 2) (in-thread (values 3 4 5)))", "1, 2"],
  ["(catch 'tag (in-thread (handler-case (throw 'tag 1) (control-error () :own))))", ":OWN"],
  ["(block b (in-thread (handler-case (return-from b 1) (control-error () :own))))", ":OWN"],
  ["(prog () (return (in-thread (handler-case (go a) (control-error () :own)))) a)", ":OWN"],
  ["(handler-case (in-thread (signal 'error) :unhandled) (error () :leaked))", ":UNHANDLED"],
  ['(with-simple-restart (mine "") (in-thread (find-restart \'mine)))', "NIL"],
  ["(catch 'tag (unwind-protect (throw 'tag 1) (in-thread (catch 'tag (throw 'tag 2)))))", "1"],
  [
    `(defstruct (probe (:print-object
                        (lambda (probe stream)
                          (declare (ignore probe))
                          (write-string (in-thread (write-to-string '(("s")) :level 2)) stream)))))
     (let ((*print-circle* t)) (princ-to-string (list (list (make-probe)))))`,
    String.raw`"((((\"s\"))))"`,
  ],
  [
    `(read-from-string "(#1=a #.(in-thread (read-from-string \\"(#1=b #1#)\\")) #1#)")`,
    "(A (B B) A), 56",
  ],
  [
    "(in-thread (labels ((f () (1+ (f)))) (handler-case (f) (storage-condition () :full))))",
    ":FULL",
  ],
]);

lispCases("interrupts and preemption", [
  [
    `(let* ((ring (list 1)) (p (spawn (lambda () (member 2 (nconc ring ring))))))
       (sleep 0.01) (mp:process-kill p) (mp:process-join p) :free)`,
    ":FREE",
  ],
  [
    `(let* ((l (mp:make-lock)) (c (mp:make-condition-variable))
            (p (settle (spawn (lambda () (mp:with-lock (l) (mp:condition-variable-wait c l)))))))
       (mp:with-lock (l) (mp:process-kill p) (mp:process-join p) (mp:holding-lock-p l)))`,
    "T",
  ],
  [
    `(let* ((stop nil) (p (spawn (lambda () (loop until stop) :stopped))))
       (sleep 0.01) (setf stop t) (mp:process-join p))`,
    ":STOPPED",
  ],
  ["(let ((done nil)) (spawn (lambda () (setf done t))) (loop until done) done)", "T"],
  [
    `(let* ((ring (list 1)) (p (spawn (lambda () (find-if #'null (nconc ring ring))))))
       (sleep 0.01) (mp:process-kill p) (mp:process-join p) :free)`,
    ":FREE",
  ],
  [
    `(let* ((seen '()) (p (settle (spawn (lambda () (catch 'out (sleep 1000)))))))
       (dolist (n '(1 2 3)) (let ((n n)) (mp:interrupt-process p (lambda () (push n seen)))))
       (mp:interrupt-process p (lambda () (throw 'out seen)))
       (mp:process-join p))`,
    "(3 2 1)",
  ],
  [
    `(let ((log '()))
       (flet ((poke () (mp:interrupt-process mp:*current-process* (lambda () (push :poked log)))))
         (mp:without-interrupts (poke) (mp:with-interrupts (sleep 0.001) (push :held log)))
         (mp:without-interrupts (poke) (mp:with-local-interrupts (push :local log)))
         (mp:without-interrupts
           (poke) (mp:allow-with-interrupts (push :allowed log) (mp:with-interrupts (push :in log))))
         (reverse log)))`,
    "(:HELD :POKED :POKED :LOCAL :ALLOWED :POKED :IN)",
  ],
  [
    `(let* ((lock (mp:make-lock)) (p (settle (spawn (lambda () (mp:with-lock (lock) (sleep 1000)))))))
       (mp:process-kill p)
       (list (multiple-value-list (mp:process-join p)) (mp:lock-owner lock) (mp:process-kill p)))`,
    "(NIL NIL NIL)",
  ],
  [
    `(let ((counter 0))
       (reduce #'+ (in-threads 4
                     (loop repeat 15
                           for name = (intern (format nil "SHARED-~d" (mod (incf counter) 5)))
                           do (eval \`(defclass ,name () ((x :initform 1))))
                           sum (funcall (compile nil \`(lambda () (slot-value (make-instance ',name) 'x))))))))`,
    "60",
  ],
]);

lispCases("locks", [
  [
    `(let ((lock (mp:make-lock)) (total 0))
       (in-threads 4 (dotimes (i 50)
                       (mp:with-lock (lock)
                         (let ((old total)) (mp:process-yield) (setf total (1+ old))))))
       total)`,
    "200",
  ],
  [
    "(let ((l (mp:make-lock :recursive t))) (mp:with-lock (l) (mp:with-lock (l) (mp:lock-count l))))",
    "2",
  ],
  ["(let ((l (mp:make-lock))) (mp:get-lock l) (mp:get-lock l))", signals("error", "not recursive")],
  ["(mp:giveup-lock (mp:make-lock))", signals("error", "does not hold")],
  [
    `(let ((l (mp:make-lock)))
       (mp:with-lock (l) (in-thread (list (mp:get-lock l nil) (mp:get-lock l 0.01)))))`,
    "(NIL NIL)",
  ],
  [
    `(let ((a (mp:make-lock :name "a")) (b (mp:make-lock :name "b")))
       (mp:with-lock (a)
         (settle (spawn (lambda () (mp:with-lock (b) (mp:with-lock (a))))))
         (handler-case (mp:get-lock b) (mp:deadlock () :cycle))))`,
    ":CYCLE",
  ],
  [
    '(mp:wait-on-semaphore (mp:make-semaphore :name "s"))',
    signals("mp:deadlock", /"main" waits for #<MP:SEMAPHORE "s"/),
  ],
  [
    `(let ((l (mp:make-rwlock)))
       (list (mp:with-rwlock (l :read)
               (in-thread (list (mp:with-rwlock (l :read) t) (mp:get-rwlock-write l nil))))
             (mp:with-rwlock (l :write) (in-thread (mp:get-rwlock-read l nil)))))`,
    "((T NIL) NIL)",
  ],
  [
    `(let* ((l (mp:make-lock)) (c (mp:make-condition-variable)) (woken 0)
            (all (loop repeat 3
                       collect (settle (spawn (lambda ()
                                                (mp:with-lock (l)
                                                  (mp:condition-variable-wait c l) (incf woken))))))))
       (mp:condition-variable-signal c)
       (list (mp:process-join (first all))
             (progn (mp:condition-variable-broadcast c) (mapc #'mp:process-join all) woken)))`,
    "(1 3)",
  ],
  [
    `(let ((l (mp:make-lock)))
       (mp:with-lock (l)
         (list (mp:condition-variable-timedwait (mp:make-condition-variable) l 0.01)
               (mp:holding-lock-p l))))`,
    "(NIL T)",
  ],
]);

lispCases(
  "two threads that always take it again at once starve no third",
  [
    ["(let ((l (mp:make-lock))) (contending (mp:with-lock (l) (sleep 0.001))))", "T"],
    [
      `(let ((s (mp:make-semaphore :count 1)))
         (contending (progn (mp:wait-on-semaphore s) (sleep 0.001) (mp:signal-semaphore s))))`,
      "T",
    ],
    [
      `(let ((l (mp:make-rwlock)))
         (list (contending (mp:with-rwlock (l :write) (sleep 0.001)) (mp:with-rwlock (l :read)))
               (contending (mp:with-rwlock (l :read) (sleep 0.001)) (mp:with-rwlock (l :write)))))`,
      "(T T)",
    ],
  ],
  `(defmacro contending (theirs &optional (ours theirs))
     \`(let* ((rounds 0) (stop nil)
             (rivals (loop repeat 2
                           collect (spawn (lambda () (loop until (or stop (> (incf rounds) 500)) do ,theirs))))))
        (loop until (> rounds 2) do (mp:process-yield))
        ,ours
        (prog1 (< rounds 500) (setf stop t) (mapc #'mp:process-join rivals))))`,
);

lispCases("semaphores, mailboxes and barriers", [
  [
    `(let ((s (mp:make-semaphore :count 2)))
       (list (mp:wait-on-semaphore s) (mp:try-get-semaphore s) (mp:try-get-semaphore s)
             (mp:semaphore-wait s 1 0.01)))`,
    "(2 1 NIL NIL)",
  ],
  [
    `(let* ((s (mp:make-semaphore))
            (greedy (settle (spawn (lambda () (mp:semaphore-wait s 2 nil)))))
            (modest (settle (spawn (lambda () (mp:wait-on-semaphore s))))))
       (list (mp:semaphore-wait-count s)
             (progn (mp:signal-semaphore s) (mp:process-join modest))
             (progn (mp:signal-semaphore s 2) (mp:process-join greedy))))`,
    "(2 1 2)",
  ],
  [
    `(let ((box (mp:make-mailbox :count 2)))
       (spawn (lambda () (dotimes (i 5) (mp:mailbox-send box i))))
       (list (loop repeat 5 collect (mp:mailbox-read box)) (mp:mailbox-try-read box)
             (loop for i below 3 collect (mp:mailbox-try-send box i))))`,
    "((0 1 2 3 4) NIL (0 1 NIL))",
  ],
  ["(let ((b (mp:make-barrier 3))) (count :unblocked (in-threads 6 (mp:barrier-wait b))))", "2"],
  [
    `(let* ((b (mp:make-barrier t)) (p (settle (spawn (lambda () (mp:barrier-wait b) :passed)))))
       (list (mp:barrier-arrivers-count b)
             (progn (mp:barrier-unblock b :kill-waiting t :disable t) (mp:process-join p))
             (mp:barrier-wait b)))`,
    "(1 NIL NIL)",
  ],
]);

lispCases("atomic operations", [
  [
    `(let ((c (list 1)))
       (list (mp:atomic-incf (car c)) (mp:compare-and-swap (car c) 2 5)
             (mp:compare-and-swap (car c) 2 6) (mp:atomic-push 1 (cdr c)) (mp:atomic-pop (cdr c))
             (mp:atomic-update (car c) #'- 1) (mp:atomic-decf (car c) 2) c))`,
    "(1 2 5 (1) 1 -4 -4 (-6))",
  ],
  [
    `(let ((v (vector 0)))
       (in-threads 3 (dotimes (i 20) (mp:atomic-update (svref v 0)
                                                       (lambda (n) (mp:process-yield) (1+ n)))))
       v)`,
    "#(60)",
  ],
  [
    `(defun head (c) (car c))
     (defun swap-head (c old new) (setf (cdr c) :swapped) (mp:compare-and-swap (car c) old new))
     (mp:defcas head swap-head)
     (let ((c (list 1))) (mp:atomic-incf (head c)) c)`,
    "(2 . :SWAPPED)",
  ],
]);

lispCases(
  "a class that several threads are the first to use",
  [
    [
      `(defclass cached () ((cache :allocation :class :initform (progn (mp:process-yield) (list 1)))))
       (remove-duplicates (in-threads 3 (slot-value (make-instance 'cached) 'cache)))`,
      "((1))",
    ],
    [
      `(defclass thing () ((a :initform 1)) (:metaclass slow))
       (in-threads 3 (slot-value (make-instance 'thing) 'a))`,
      "(1 1 1)",
    ],
    [
      `(defclass dropped () ((a :initform 2)) (:metaclass slow))
       (let* ((first (spawn (lambda () (let ((*who* :leaving)) (make-instance 'dropped)))))
              (second (spawn (lambda () (slot-value (make-instance 'dropped) 'a)))))
         (list (mp:process-join first) (mp:process-join second)))`,
      "(NIL 2)",
    ],
  ],
  `${SETUP}
   (defclass slow (standard-class) ())
   (defmethod clos:validate-superclass ((class slow) (superclass standard-class)) t)
   (defmethod clos:compute-slots :before ((class slow))
     (mp:process-yield)
     (when (eq *who* :leaving) (mp:exit-process)))`,
);

lispCases(
  "the traps of floats",
  [
    [
      '(in-thread (ext:trap-fpe t nil)) (/ 1.0 (read-from-string "0.0"))',
      signals("division-by-zero"),
    ],
    ["(ext:with-float-traps-masked t (in-thread (ext:trap-fpe 'last t)))", "0"],
  ],
  SETUP,
);
