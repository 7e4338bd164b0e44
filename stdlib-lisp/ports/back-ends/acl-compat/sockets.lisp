;;;; acl-compat: TCP sockets, whose addresses are integers.

(in-package :acl-compat.socket)

(defclass server-socket ()
  ((socket :initarg :socket :reader native-socket)))

(defclass chunked-stream (de.dataheaven.chunked-stream-mixin:chunked-stream-mixin
                          gray-stream::buffered-bivalent-stream)
  ((plist :initform '() :accessor stream-plist)))

(defmethod native-socket ((stream chunked-stream))
  (gray-stream::native-lisp-stream stream))

;;; Addresses

(defun ipaddr-to-dotted (address &key values)
  (let ((octets (loop for position from 24 downto 0 by 8 collect (ldb (byte 8 position) address))))
    (if values (values-list octets) (format nil "~{~d~^.~}" octets))))

(defun dotted-to-ipaddr (dotted &key (errorp t))
  (let ((octets (ignore-errors (mapcar #'parse-integer (uiop:split-string dotted :separator ".")))))
    (cond ((and (= (length octets) 4) (every (lambda (octet) (<= 0 octet 255)) octets))
           (reduce (lambda (high low) (+ (* high 256) low)) octets))
          (errorp (error "~s is not a dotted address." dotted)))))

(defun host-text (host)
  (if (integerp host) (ipaddr-to-dotted host) host))

(defun lookup-hostname (host &key ignore-cache)
  (declare (ignore ignore-cache))
  (some (lambda (address) (dotted-to-ipaddr address :errorp nil))
        (cleat-sockets:look-up (host-text host))))

(defun ipaddr-to-hostname (address &key ignore-cache)
  (declare (ignore ignore-cache))
  (cleat-sockets:look-up-name (host-text address)))

(defun remote-host (socket)
  (dotted-to-ipaddr (cleat-sockets:peer-address (native-socket socket)) :errorp nil))

(defun local-host (socket)
  (dotted-to-ipaddr (cleat-sockets:local-address (native-socket socket)) :errorp nil))

(defun remote-port (socket)
  (nth-value 1 (cleat-sockets:peer-address (native-socket socket))))

(defun local-port (socket)
  (nth-value 1 (cleat-sockets:local-address (native-socket socket))))

;;; Connections

(defun make-socket (&key (remote-host "localhost") remote-port local-host local-port
                      (connect :active) (type :stream) reuse-address backlog &allow-other-keys)
  (when (eq type :datagram)
    (error "Cleat's port of acl-compat has no datagram sockets. Use CLEAT-SOCKETS."))
  (if (eq connect :passive)
      (make-instance 'server-socket
                     :socket (cleat-sockets:open-server (host-text (or local-host 0))
                                                        (or local-port 0)
                                                        :reuse-address reuse-address
                                                        :backlog (or backlog 50)))
      (make-instance 'chunked-stream
                     :lisp-stream (cleat-sockets:connect (host-text remote-host) remote-port
                                                         :element-type '(unsigned-byte 8)))))

(defun accept-connection (server &key (wait t))
  (let ((socket (cleat-sockets:accept (native-socket server) :element-type '(unsigned-byte 8)
                                                             :wait (if wait nil 0))))
    (and socket (make-instance 'chunked-stream :lisp-stream socket))))

(defmethod close ((server server-socket) &key abort)
  (close (native-socket server) :abort abort))

(defun socket-control (stream &key (output-chunking nil output-p) output-chunking-eof
                                (input-chunking nil input-p) &allow-other-keys)
  (when (and output-p output-chunking)
    (de.dataheaven.chunked-stream-mixin::initialize-output-chunking stream))
  (when (or output-chunking-eof (and output-p (not output-chunking)))
    (de.dataheaven.chunked-stream-mixin::disable-output-chunking stream))
  (when input-p
    (when input-chunking
      (de.dataheaven.chunked-stream-mixin::initialize-input-chunking stream))
    (setf (de.dataheaven.chunked-stream-mixin:input-chunking-p stream) input-chunking)))
