;;;; TCP and Unix sockets as SBCL and ECL both have them, over CLEAT-SOCKETS. Addresses are vectors.

(in-package :cleat-core)

(define-alias-package :sb-bsd-sockets ((:cleat-sockets #:socket-error))
  #:address-in-use-error #:bad-file-descriptor-error #:connection-refused-error
  #:get-host-by-address #:get-host-by-name #:host-ent #:host-ent-address #:host-ent-address-type
  #:host-ent-addresses #:host-ent-name #:host-not-found-error #:inet-socket #:interrupted-error
  #:invalid-argument-error #:local-socket #:make-inet-address #:name-service-error
  #:network-unreachable-error #:not-connected-error #:operation-not-permitted-error
  #:operation-timeout-error #:socket #:socket-accept #:socket-bind #:socket-close #:socket-connect
  #:socket-file-descriptor #:socket-listen #:socket-make-stream #:socket-name #:socket-open-p
  #:socket-peername #:socket-shutdown #:sockopt-keep-alive #:sockopt-reuse-address
  #:sockopt-tcp-nodelay #:try-again-error)

(setf (definition :sockets :built-in-system) #'values)

(macrolet ((define-faults (&rest rows)
             `(progn
                ,@(loop for (type . codes) in rows
                        for test = (intern (format nil "BSD-~a-P" type))
                        collect `(defun ,test (condition)
                                   (and (typep condition 'cleat-sockets:socket-error)
                                        (member (cleat-sockets:error-code condition) ',codes)))
                        collect `(deftype ,type ()
                                   '(and cleat-sockets:socket-error (satisfies ,test)))))))
  (define-faults (sb-bsd-sockets:address-in-use-error :eaddrinuse)
                 (sb-bsd-sockets:bad-file-descriptor-error :ebadf)
                 (sb-bsd-sockets:connection-refused-error :econnrefused)
                 (sb-bsd-sockets:host-not-found-error :eai_noname :eai_nodata)
                 (sb-bsd-sockets:interrupted-error :eintr)
                 (sb-bsd-sockets:invalid-argument-error :einval)
                 (sb-bsd-sockets:name-service-error :eai_noname :eai_nodata :eai_fail :eai_again)
                 (sb-bsd-sockets:network-unreachable-error :enetunreach)
                 (sb-bsd-sockets:not-connected-error :enotconn)
                 (sb-bsd-sockets:operation-not-permitted-error :eperm)
                 (sb-bsd-sockets:operation-timeout-error :etimedout)
                 (sb-bsd-sockets:try-again-error :eai_again)))

;;; Addresses

(defun sb-bsd-sockets:make-inet-address (dotted)
  (map '(vector (unsigned-byte 8)) #'parse-integer (uiop:split-string dotted :separator ".")))

(defun dotted-address (address)
  (if (stringp address) address (format nil "~{~d~^.~}" (coerce address 'list))))

(defclass sb-bsd-sockets:host-ent ()
  ((name :initarg :name :reader sb-bsd-sockets:host-ent-name)
   (family :initform 2 :reader sb-bsd-sockets:host-ent-address-type)
   (addresses :initarg :addresses :reader sb-bsd-sockets:host-ent-addresses)))

(defun sb-bsd-sockets:host-ent-address (entry)
  (first (sb-bsd-sockets:host-ent-addresses entry)))

(defun sb-bsd-sockets:get-host-by-name (name)
  (make-instance 'sb-bsd-sockets:host-ent
                 :name name
                 :addresses (loop for address in (cleat-sockets:look-up name)
                                  unless (find #\: address)
                                    collect (sb-bsd-sockets:make-inet-address address))))

(defun sb-bsd-sockets:get-host-by-address (address)
  (make-instance 'sb-bsd-sockets:host-ent
                 :name (cleat-sockets:look-up-name (dotted-address address))
                 :addresses (list address)))

;;; Sockets. The system's socket is made when it connects or listens.

(defclass sb-bsd-sockets:socket ()
  ((stream :initarg :stream :initform nil :accessor bsd-stream)
   (binding :initform '() :accessor bsd-binding)
   (reuse :initform nil :accessor sb-bsd-sockets:sockopt-reuse-address)
   (no-delay :initform nil :accessor sb-bsd-sockets:sockopt-tcp-nodelay)
   (keep-alive :initform nil :accessor sb-bsd-sockets:sockopt-keep-alive)
   (open :initform t :accessor sb-bsd-sockets:socket-open-p)))

(defclass sb-bsd-sockets:inet-socket (sb-bsd-sockets:socket) ())
(defclass sb-bsd-sockets:local-socket (sb-bsd-sockets:socket) ())

(defmethod initialize-instance :before ((socket sb-bsd-sockets:socket) &key (type :stream) protocol)
  (declare (ignore protocol))
  (unless (eq type :stream)
    (error "Cleat's SB-BSD-SOCKETS has only streams. CLEAT-SOCKETS has datagrams.")))

(defmethod (setf sb-bsd-sockets:sockopt-tcp-nodelay) :after (value (socket sb-bsd-sockets:socket))
  (when (bsd-stream socket)
    (setf (cleat-sockets:option (bsd-stream socket) :no-delay) value)))

(defmethod (setf sb-bsd-sockets:sockopt-keep-alive) :after (value (socket sb-bsd-sockets:socket))
  (when (bsd-stream socket)
    (setf (cleat-sockets:option (bsd-stream socket) :keep-alive) value)))

(defun sb-bsd-sockets:socket-bind (socket address &optional port)
  (setf (bsd-binding socket) (list (dotted-address (or address #(0 0 0 0))) port))
  0)

(defun sb-bsd-sockets:socket-listen (socket backlog)
  (destructuring-bind (&optional (host "0.0.0.0") (port 0)) (bsd-binding socket)
    (setf (bsd-stream socket)
          (cleat-sockets:open-server host port
                                     :backlog backlog
                                     :reuse-address (sb-bsd-sockets:sockopt-reuse-address socket))))
  nil)

(defun sb-bsd-sockets:socket-connect (socket address &optional port)
  (destructuring-bind (&optional local-host local-port) (bsd-binding socket)
    (setf (bsd-stream socket) (cleat-sockets:connect (dotted-address address) port
                                                     :local-host local-host
                                                     :local-port local-port)))
  (when (sb-bsd-sockets:sockopt-tcp-nodelay socket)
    (setf (sb-bsd-sockets:sockopt-tcp-nodelay socket) t))
  (when (sb-bsd-sockets:sockopt-keep-alive socket)
    (setf (sb-bsd-sockets:sockopt-keep-alive socket) t))
  socket)

(defun bsd-address (host &optional port)
  (if (and port (not (find #\: host))) (values (sb-bsd-sockets:make-inet-address host) port) host))

(defun sb-bsd-sockets:socket-name (socket)
  (if (bsd-stream socket)
      (multiple-value-call #'bsd-address (cleat-sockets:local-address (bsd-stream socket)))
      (apply #'bsd-address (or (bsd-binding socket) '("0.0.0.0" 0)))))

(defun sb-bsd-sockets:socket-peername (socket)
  (multiple-value-call #'bsd-address (cleat-sockets:peer-address (bsd-stream socket))))

(defun sb-bsd-sockets:socket-accept (socket)
  (let ((peer (make-instance (class-of socket) :stream (cleat-sockets:accept (bsd-stream socket)))))
    (multiple-value-call #'values peer (sb-bsd-sockets:socket-peername peer))))

(defun sb-bsd-sockets:socket-make-stream (socket &key external-format &allow-other-keys)
  "The stream takes both characters and octets."
  (when external-format
    (setf (stream-external-format (bsd-stream socket)) external-format))
  (bsd-stream socket))

(defun sb-bsd-sockets:socket-file-descriptor (socket)
  (if (bsd-stream socket) (cleat-sockets:descriptor (bsd-stream socket)) -1))

(defun sb-bsd-sockets:socket-shutdown (socket &key direction)
  (cleat-sockets:shutdown (bsd-stream socket) direction))

(defun sb-bsd-sockets:socket-close (socket &key abort)
  (when (and (shiftf (sb-bsd-sockets:socket-open-p socket) nil) (bsd-stream socket))
    (close (bsd-stream socket) :abort abort))
  nil)
