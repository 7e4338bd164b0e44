;;; session.el --- Drives SLIME or SLY in batch mode  -*- lexical-binding: t -*-

;; The two differ mostly in their prefix, so names are written with a ~ in its place, and those of
;; the server's functions with a $.  Each check prints "ok NAME" or "FAILED NAME: why".

(require 'cl-lib)

(defvar editor (getenv "EDITOR_NAME"))
(defvar slyp (equal editor "sly"))
(defvar program (expand-file-name "program.lisp"))
(defvar checks nil)
(defvar patience 180 "The most seconds to wait for anything.")

(defun translate (form)
  (cond ((consp form) (cons (translate (car form)) (translate (cdr form))))
        ((not (symbolp form)) form)
        ((string-prefix-p "~db" (symbol-name form))
         (intern (concat (if slyp "sly-db" "sldb") (substring (symbol-name form) 3))))
        ((string-prefix-p "~" (symbol-name form))
         (intern (concat editor (substring (symbol-name form) 1))))
        ((string-prefix-p "$" (symbol-name form))
         (let ((server (if slyp "slynk" "swank")))
           (intern (concat server (string-replace "swank" server (substring (symbol-name form) 1))))))
        (t form)))

(defmacro either (&rest body) (translate `(progn ,@body)))

(defmacro check (name &rest body)
  (declare (indent 1))
  `(push (cons ,name (lambda () (either ,@body))) checks))

(defmacro await (form)
  "Serves the connection until FORM is true, and returns its value."
  `(let ((deadline (+ (float-time) patience)) value)
     (while (not (setq value ,form))
       (when (> (float-time) deadline)
         (error "Gave up waiting for %S in: %s" ',form (buffer-string)))
       (accept-process-output nil 0.02))
     value))

(defun same (found wanted)
  (unless (equal found wanted) (error "Wanted %S, and found %S" wanted found)))

(defun has (text &rest parts)
  (dolist (part parts)
    (unless (string-search part text) (error "Wanted %S in %S" part text))))

(defun shows (part) (string-search part (buffer-string)))

(either
 (defun lisp (text)
   (let ((~-current-thread t))
     (car (~-eval (list '$:eval-and-grab-output (format "(prin1 %s)" text)) "SHOP"))))

 (defun repl ()
   (if slyp (sly-mrepl--find-buffer) (slime-connection-output-buffer)))

 (defun enter (text)
   "Types TEXT at the REPL, which becomes the current buffer."
   (set-buffer (repl))
   (goto-char (point-max))
   (insert text)
   (if slyp (sly-mrepl-return) (slime-repl-return)))

 (defun at-prompt (result)
   (with-current-buffer (repl)
     (await (string-match-p (concat (regexp-quote result) "[^\n]*\n[A-Z-]+> \\'") (buffer-string)))))

 (defun debugger ()
   (set-buffer (await (car (~db-buffers)))))

 (defun leave-debugger ()
   (~db-quit)
   (await (null (~db-buffers))))

 (defun place (location)
   "The line of LOCATION, and the text that begins there."
   (save-excursion
     (if slyp (sly-move-to-source-location location) (slime-goto-source-location location))
     (list (line-number-at-pos) (buffer-substring-no-properties (point) (line-end-position)))))

 (defun compiled (command)
   "Runs COMMAND, and returns the notes as lists of a severity, a line and the text there."
   (setq ~-last-compilation-result nil)
   (funcall command)
   (await ~-last-compilation-result)
   (sort (mapcar (lambda (note) (cons (~-note.severity note) (place (~-note.location note))))
                 (~-compiler-notes))
         (lambda (one other) (< (cadr one) (cadr other))))))

(check "it is Cleat"
  (same (~-eval '(cl:lisp-implementation-type)) "Cleat")
  (same (~-lisp-implementation-type) "Cleat"))

(check "the REPL"
  (enter "(progn (princ \"λ says\") (expt 2 70))")
  (at-prompt "1180591620717411303424")
  (has (buffer-string) "\nλ says")
  (enter "(string-upcase (read-line))")
  (await (if slyp sly-mrepl--read-mark slime-repl-read-mode))
  (enter "typed")
  (at-prompt "\"TYPED\""))

(check "warnings at the REPL"
  (enter "(defun slip (idle) absent)")
  (at-prompt "SLIP")
  (await (and (shows "IDLE is never used") (shows "ABSENT is undefined"))))

(check "compiling a file"
  (find-file program)
  (same (compiled (lambda () (let ((~-load-failed-fasl 'always)) (~-compile-and-load-file)
                                  (await (~-eval '(cl:and (cl:find-package "SHOP")
                                                          (cl:fboundp (cl:intern "CARELESS" "SHOP"))
                                                          t))))))
        '((:style-warning 29 "unused)") (:style-warning 30 "(price)))")))
  (same (lisp "(total '(1 2))") "22")
  (with-temp-file "wide.lisp" (insert "(defun wide ()\n  (list \"é\" absent))\n"))
  (same (mapcar (lambda (note) (place (~-note.location note)))
                (nth 1 (~-eval '($:compile-file-if-needed "wide.lisp" nil))))
        '((2 "absent))"))))

(check "compiling a definition"
  (find-file "new.lisp")
  (insert "(in-package :shop)\n\n(defun fresh (a)\n  (list a\n        missing))\n")
  (forward-line -2)
  (same (compiled #'~-compile-defun) '((:warning 5 "missing))")))
  (same (place (cadar (~-eval '($:find-definitions-for-emacs "fresh") "SHOP")))
        '(3 "(defun fresh (a)"))
  (goto-char (point-max))
  (insert "\n(defun unreadable ()\n  (list nowhere:name))\n")
  (forward-line -1)
  (same (butlast (car (compiled #'~-compile-defun))) '(:read-error 8))
  (goto-char (point-max))
  (insert "\n(defclass unfinished)\n")
  (forward-line -1)
  (same (compiled #'~-compile-defun) '((:error 10 "(defclass unfinished)")))
  (set-buffer-modified-p nil))

(check "completion"
  (find-file program)
  (if slyp
      (has (format "%S" (sly-eval '(slynk-completion:flex-completions "chrate" "SHOP")))
           "change-rate")
    (has (format "%S" (slime-eval '(swank:completions "ch-ra" "SHOP"))) "change-rate")
    (has (format "%S" (slime-fuzzy-completions "mvb")) "multiple-value-bind")))

(check "argument hints"
  (dolist (case '((("price" "1" "") "(price amount &key (tax 1))")
                  (("subseq" "s" "") "(subseq sequence ===> start <=== &optional end)")
                  (("make-instance" "'shape" "") "side")))
    (has (car (~-eval (list '$:autodoc (list 'quote (append (car case) '($::%cursor-marker%)))
                            :print-right-margin 200)
                      "SHOP"))
         (cadr case))))

(check "documentation"
  (has (~-eval '($:documentation-symbol "price") "SHOP") "What AMOUNT costs.")
  (has (~-eval '($:describe-symbol "mapcar") "SHOP") "parallel elements")
  (has (format "%S" (~-eval (list (if slyp 'slynk-apropos:apropos-list-for-emacs
                                    'swank:apropos-list-for-emacs)
                                  "change-rate" nil nil "SHOP")))
       ":function"))

(check "finding definitions"
  (dolist (case '(("shop" 2) ("*rate*" 4) ("+most+" 5) ("twice" 6) ("price" 7 24) ("total" 10 23)
                  ("point" 13) ("point-x" 13) ("shape" 14) ("side" 14) ("trouble" 15) ("size" 16)
                  ("area" 17 18) ("here" 22)))
    (let ((found (~-eval (list '$:find-definitions-for-emacs (car case)) "SHOP")))
      (same (cons (car case)
                  (delete-dups (sort (mapcar (lambda (each) (car (place (cadr each)))) found) #'<)))
            case)))
  (find-file program)
  (goto-char (point-max))
  (~-edit-definition "change-rate")
  (await (looking-at "(defun change-rate")))

(check "finding definitions that have moved"
  (find-file "moving.lisp")
  (insert "(in-package :shop)\n(defun wander ())\n(defun wanderer ())\n")
  (save-buffer)
  (~-eval (list '$:load-file buffer-file-name))
  (let ((found (lambda () (place (cadar (~-eval '($:find-definitions-for-emacs "wander") "SHOP"))))))
    (goto-char (point-min))
    (insert "\n\n\n")
    (same (funcall found) '(5 "(defun wander ())"))
    (save-buffer)
    (same (funcall found) '(5 "(defun wander ())"))))

(check "systems"
  (unless slyp
    (with-temp-file "stall.asd" (insert "(defsystem \"stall\" :components ((:file \"stall\")))"))
    (with-temp-file "stall.lisp" (insert "(defun cl-user::stall (idle) 5)"))
    (slime-eval '(swank:swank-require :swank-asdf))
    (lisp (format "(push %S asdf:*central-registry*)" default-directory))
    (has (format "%S" (slime-eval '(swank:list-asdf-systems))) "\"stall\"" "\"swank\"")
    (has (format "%S" (slime-eval '(swank:operate-on-system-for-emacs "stall" 'load-op)))
         "IDLE is never used")
    (same (lisp "(cl-user::stall 1)") "5")))

(check "cross references"
  (dolist (case '((:calls "price" 12 30) (:callers "price" 12 30) (:callees "total" 7)
                  (:macroexpands "twice" 9) (:references "*rate*" 9) (:binds "*rate*" 11)
                  (:sets "*rate*" 25) (:specializes "shape" 14 18)))
    (let ((found (~-eval (list '$:xref (car case) (cadr case)) "SHOP")))
      (same (delete-dups (sort (mapcar (lambda (each) (car (place (cadr each)))) found) #'<))
            (cddr case)))))

(check "macro expansion"
  (same (upcase (~-eval '($:swank-macroexpand-1 "(twice x)") "SHOP")) "(* 2 X)")
  (same (upcase (~-eval '($:swank-macroexpand-all "(list (twice (twice x)))") "SHOP"))
        "(LIST (* 2 (* 2 X)))"))

(check "the inspector"
  (dolist (case '(("(make-instance 'shop::shape :side 417)" "SIDE" "417")
                  ("(find-class 'shop::shape)" "Precedence List" "AREA")
                  ("#'shop::area" "Methods" "SHAPE")
                  ("#'shop::price" "What AMOUNT costs.")
                  ("(shop::make-point :x 418)" "X: " "418")
                  ("(make-condition 'unbound-variable :name 'lost)" "Report: " "NAME: ")
                  ("(let ((table (make-hash-table))) (setf (gethash 1 table) 419) table)" "419")
                  ("'shop::*rate*" "It is a global variable")))
    (~-inspect (car case))
    (set-buffer (await (cl-find '~-inspector-mode (buffer-list)
                                :key (lambda (buffer) (buffer-local-value 'major-mode buffer)))))
    (await (cl-every #'shows (cdr case)))
    (kill-buffer)
    (set-buffer "checks")))

(check "tracing"
  (has (~-eval '($:swank-toggle-trace "price") "SHOP") "traced")
  (enter "(shop::total '(5))")
  (at-prompt "18")
  (await (and (shows "PRICE 5)") (shows "PRICE returned 18")))
  (has (~-eval '($:swank-toggle-trace "price") "SHOP") "untraced")
  (~-eval '($-trace-dialog:dialog-toggle-trace (cl:intern "PRICE" "SHOP")))
  (lisp "(total '(5 6))")
  (same (~-eval '($-trace-dialog:report-total)) 2)
  (~-eval '($-trace-dialog:dialog-untrace-all)))

(check "the debugger"
  (enter "(shop::area (make-instance 'shop::shape :side 12))")
  (debugger)
  (await (shows "0: ((METHOD SHOP::AREA (SHOP::SHAPE)) #<SHOP::SHAPE"))
  (has (buffer-string) "The side 12 is doubtful." "[CONTINUE] Take it as it is.")
  (goto-char (point-min))
  (search-forward "0: ((METHOD")
  (call-interactively #'~db-toggle-details)
  (await (shows "LENGTH = 12"))
  (~db-eval-in-frame 0 "(setq *spinning* (+ length (side shape) 1))" "SHOP")
  (await (equal (lisp "*spinning*") "25"))
  (same (car (place (~-eval '($:frame-source-location 0)))) 20)
  (~db-invoke-restart 0)
  (at-prompt "144"))

(check "break, a standard function's error and a full stack"
  (dolist (case '(("(break \"Look.\")" "Look.")
                  ("(shop::price \"one\")" "0: (+ \"one\" 1)")
                  ("(labels ((down (n) (1+ (down n)))) (down 1))" "STACK-OVERFLOW")))
    (enter (car case))
    (debugger)
    (await (shows (cadr case)))
    (leave-debugger)
    (at-prompt "Evaluation aborted")))

(check "interrupting"
  (enter "(shop::spin :repl)")
  (await (equal (lisp "*spinning*") ":REPL"))
  (~-interrupt)
  (debugger)
  (await (shows "0: (SHOP::SPIN :REPL)"))
  (leave-debugger)
  (at-prompt "Evaluation aborted")
  (enter "(progn (setq shop::*spinning* :asleep) (sleep 1000))")
  (await (equal (lisp "*spinning*") ":ASLEEP"))
  (~-interrupt)
  (debugger)
  (leave-debugger)
  (at-prompt "Evaluation aborted"))

(check "threads"
  (lisp "(mp:process-run-function \"spinner\" #'spin :thread)")
  (let ((spinner (lambda () (cl-position "spinner" (cdr (~-eval '($:list-threads)))
                                         :key #'cadr :test #'equal))))
    (await (equal (lisp "*spinning*") ":THREAD"))
    (~-eval (list '$:debug-nth-thread (funcall spinner)))
    (debugger)
    (await (shows "SPIN :THREAD)"))
    (~db-continue)
    (await (null (~db-buffers)))
    (set-buffer (repl))
    (~-eval (list '$:kill-nth-thread (funcall spinner)))
    (await (not (funcall spinner))))
  (lisp "(mp:process-run-function \"failing\" (lambda () (error \"In a thread.\")))")
  (debugger)
  (await (shows "In a thread."))
  (~db-abort)
  (await (null (~db-buffers))))

(check "loopback only"
  (has (lisp (format "(handler-case (%s:create-server :port 0 :interface \"0.0.0.0\")
                        (error (condition) (princ-to-string condition)))"
                     (if slyp "slynk" "swank")))
       "loopback"))

(defun refuse-to-wait ()
  "The editor would wait for its user, as it does when a request ends in the debugger."
  (let ((text (either (with-current-buffer (debugger) (buffer-string)))))
    (error "Unexpected debugger: %s" text)))

(defun run-checks ()
  ;; In batch mode no window shows anything.
  (advice-add 'pos-visible-in-window-p :override #'always)
  (advice-add 'recursive-edit :override #'refuse-to-wait)
  (either
   (require '~-autoloads)
   (setq ~-contribs '(~-fancy)
         ~-lisp-implementations nil
         ~-net-coding-system 'utf-8-unix
         inferior-lisp-program (getenv "CLEAT_PROGRAM"))
   (require '~)
   (if (getenv "SERVER_PORT")
       (progn (~-setup) (~-connect "127.0.0.1" (string-to-number (getenv "SERVER_PORT"))))
     (call-interactively '~))
   (with-current-buffer (or (cl-find-if #'get-buffer-process (buffer-list)) (current-buffer))
     (await (and (~-connected-p) (ignore-errors (with-current-buffer (repl) (shows "CL-USER> "))))))
   (when (getenv "PATIENCE") (setq patience (string-to-number (getenv "PATIENCE"))))
   (dolist (check (reverse checks))
     (when (string-match-p (or (getenv "CHECKS") "") (car check))
       (princ (condition-case failure
                  (with-current-buffer (get-buffer-create "checks")
                    (funcall (cdr check))
                    (format "ok %s\n" (car check)))
                (error (format "FAILED %s: %s\n" (car check) (error-message-string failure)))))))
   (let ((connection (~-connection)))
     (~-eval-async '($:quit-lisp))
     (await (not (process-live-p connection))))))
