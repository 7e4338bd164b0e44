;;;; SIGNAL, ERROR, WARN and the way into the debugger.

(in-package :cleat-core)

(defun designated-condition (operator default-type datum arguments)
  (cond ((or (stringp datum) (functionp datum))
         (instantiate-condition (definition default-type :class)
                                (list :format-control datum :format-arguments arguments)))
        ((or (symbolp datum) (classp datum))
         (instantiate-condition (condition-class-for datum) arguments))
        ((not (instance-of-p datum condition))
         (error-of-type 'type-error
                        (list :datum datum :expected-type '(or condition symbol string function))
                        "~s was given ~s, which is not a condition, a type or a format control."
                        operator datum))
        ((and arguments (not (eq operator 'cerror)))
         (error-of-type 'type-error (list :datum arguments :expected-type 'null)
                        "~s was given a condition, and so cannot use the arguments ~s."
                        operator arguments))
        (t datum)))

(defun break-on-signal (condition)
  (let ((type *break-on-signals*)
        (*break-on-signals* nil))
    (when (typep condition type)
      (break "~a~%This break is because of *BREAK-ON-SIGNALS*." condition))))

(declaim (inline signal-condition))
(defun signal-condition (condition)
  (when *break-on-signals*
    (break-on-signal condition))
  (multiple-value-bind (escape clause) (offer-condition condition)
    (when escape
      (take-escape escape clause condition))))

(defun signal (datum &rest arguments)
  "Offers the designated condition to the active handlers, and returns NIL if all decline."
  (signal-condition (designated-condition 'signal 'simple-condition datum arguments)))

(defun error (datum &rest arguments)
  "Signals the designated condition, and enters the debugger if no handler takes control."
  (let ((condition (designated-condition 'error 'simple-error datum arguments)))
    (signal-condition condition)
    (invoke-debugger condition)))

(defun cerror (continue-format-control datum &rest arguments)
  "Like ERROR, with a CONTINUE restart that returns NIL."
  (apply #'cerror-claiming-restarts 0 continue-format-control datum arguments))

(defun cerror-claiming-restarts (count remedy datum &rest arguments)
  (let ((condition (designated-condition 'cerror 'simple-error datum arguments)))
    (restart-case (error (claim-restarts (1+ count) condition))
      (continue ()
        :report (lambda (stream) (apply #'format stream remedy arguments))
        nil))))

(defun warn (datum &rest arguments)
  "Signals the designated warning, and prints it unless a handler calls MUFFLE-WARNING."
  (let ((condition (designated-condition 'warn 'simple-warning datum arguments)))
    (unless (instance-of-p condition warning)
      (error 'type-error :datum condition :expected-type 'warning))
    (restart-case (signal condition)
      (muffle-warning ()
        :report "Skip the warning."
        (return-from warn nil)))
    (format *error-output* "~&~:[~;STYLE-~]WARNING: ~a~%"
            (instance-of-p condition style-warning) condition)
    nil))

(defvar ext:*invoke-debugger-hook* nil
  "Like *DEBUGGER-HOOK*, but it is called first, and by BREAK too.")

(defun invoke-debugger (condition)
  "Calls *DEBUGGER-HOOK*, if there is one, and then enters the debugger. It never returns."
  (unless (instance-of-p condition condition)
    (error 'type-error :datum condition :expected-type 'condition))
  (let ((hook ext:*invoke-debugger-hook*))
    (when hook
      (let ((ext:*invoke-debugger-hook* nil))
        (funcall hook condition hook))))
  (let ((hook *debugger-hook*))
    (when hook
      (let ((*debugger-hook* nil))
        (funcall hook condition hook))))
  (funcall *debugger* condition))

(defun break (&optional (format-control "Break.") &rest arguments)
  "Enters the debugger without signalling. The CONTINUE restart returns NIL."
  (with-simple-restart (continue "Return from BREAK.")
    (let ((*debugger-hook* nil))
      (invoke-debugger (make-condition 'simple-condition :format-control format-control
                                                         :format-arguments arguments))))
  nil)

;;; What the kernel and the library call

(defun error-of-type (type initargs control &rest arguments)
  (error (make-message-condition type initargs control arguments)))

(defun cerror-of-type (remedy type initargs control &rest arguments)
  (cerror "~a" (make-message-condition type initargs control arguments) remedy))

(defun style-warn (control &rest arguments)
  (warn 'simple-style-warning :format-control control :format-arguments arguments))

(defun stack-overflow-error ()
  (error 'ext:stack-overflow))

(defun host-error (message)
  (error "~a" message))

(defun signal-interrupt ()
  (cerror "Carry on from the interrupt." 'ext:interactive-interrupt))
