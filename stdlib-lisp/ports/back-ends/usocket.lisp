;;;; usocket's back end, over CLEAT-SOCKETS. It stands in place of the library's file of options,
;;;; which is nothing but cases for other Lisps.

(in-package :usocket)

;;; Conditions

(defparameter *error-types*
  '((:eaddrinuse . address-in-use-error) (:eaddrnotavail . address-not-available-error)
    (:ebadf . bad-file-descriptor-error) (:econnrefused . connection-refused-error)
    (:econnaborted . connection-aborted-error) (:econnreset . connection-reset-error)
    (:epipe . connection-reset-error) (:einval . invalid-argument-error)
    (:enobufs . no-buffers-error) (:enotsup . operation-not-supported-error)
    (:eperm . operation-not-permitted-error) (:eacces . operation-not-permitted-error)
    (:eprotonosupport . protocol-not-supported-error)
    (:esocktnosupport . socket-type-not-supported-error)
    (:enetunreach . network-unreachable-error) (:enetdown . network-down-error)
    (:ehostdown . host-down-error) (:ehostunreach . host-unreachable-error)
    (:eshutdown . shutdown-error) (:etimedout . timeout-error)))

(defun handle-condition (condition &optional socket host-or-ip)
  "Signals usocket's own condition for one of Cleat's."
  (when (typep condition 'cleat-sockets:socket-error)
    (let* ((code (cleat-sockets:error-code condition))
           (type (cdr (assoc code *error-types*))))
      (case code
        ((:eai_noname :eai_nodata) (error 'ns-host-not-found-error :host-or-ip host-or-ip))
        (:eai_fail (error 'ns-no-recovery-error :host-or-ip host-or-ip))
        (:eai_again (error (or (find-symbol "NS-TRY-AGAIN-ERROR" :usocket) 'ns-unknown-error)
                           :host-or-ip host-or-ip))
        (t (if type
               (error type :socket socket)
               (error 'unknown-error :socket socket :real-error condition)))))))

;;; Addresses

(defun address-vector (address)
  (cond ((not (find #\: address))
         (loop with octets = (make-array 4 :element-type '(unsigned-byte 8) :initial-element 0)
               with index = 0
               for char across address
               do (if (char= char #\.)
                      (incf index)
                      (setf (aref octets index) (+ (* 10 (aref octets index)) (digit-char-p char))))
               finally (return octets)))
        ;; A client of IPv4 that reached a server of IPv6.
        ((find #\. address)
         (address-vector (subseq address (1+ (position #\: address :from-end t)))))
        ((string= address "::") (make-array 16 :element-type '(unsigned-byte 8)))
        (t (ipv6-host-to-vector address))))

(defun host-text (host)
  (if (pathnamep host) host (host-to-hostname host)))

(defun get-hosts-by-name (name)
  (with-mapped-conditions (nil name)
    (mapcar #'address-vector (cleat-sockets:look-up name))))

(defun get-host-by-address (address)
  (with-mapped-conditions (nil address)
    (cleat-sockets:look-up-name (host-to-hostname address))))

(defun get-host-name ()
  (machine-instance))

(defun socket-end (usocket function)
  (multiple-value-bind (address port) (with-mapped-conditions (usocket)
                                        (funcall function (socket usocket)))
    (values (if port (address-vector address) address) port)))

(defmethod get-local-name ((usocket usocket))
  (socket-end usocket #'cleat-sockets:local-address))

(defmethod get-peer-name ((usocket usocket))
  (socket-end usocket #'cleat-sockets:peer-address))

(defmethod get-local-address ((usocket usocket)) (values (get-local-name usocket)))
(defmethod get-peer-address ((usocket usocket)) (values (get-peer-name usocket)))
(defmethod get-local-port ((usocket usocket)) (nth-value 1 (get-local-name usocket)))
(defmethod get-peer-port ((usocket usocket)) (nth-value 1 (get-peer-name usocket)))

;;; Opening and closing

(defun open-client (host &key port (protocol :stream) (element-type 'character) timeout deadline
                           (connection-timeout timeout) read-timeout (nodelay t)
                           local-host local-port)
  (when deadline
    (unsupported 'deadline 'socket-connect))
  (let ((local-host (and local-host (host-text local-host))))
    (with-mapped-conditions (nil host)
      (ecase protocol
        (:stream
         (let* ((port (if (pathnamep host) nil port))
                (stream (cleat-sockets:connect (host-text host) port
                                               :element-type (or element-type 'character)
                                               :connect-timeout connection-timeout
                                               :timeout read-timeout
                                               :local-host local-host :local-port local-port)))
           (when port
             (setf (cleat-sockets:option stream :no-delay) nodelay))
           (make-stream-socket :socket stream :stream stream)))
        (:datagram
         (let* ((peer (and host port (host-text host)))
                (socket (cleat-sockets:open-datagram-socket
                         :host peer :port port :local-host local-host :local-port local-port)))
           (setf (cleat-sockets:option socket :read-timeout) (or read-timeout timeout))
           (make-datagram-socket socket :connected-p (and peer t))))))))

(defun open-listener (host &key port reuseaddress (reuse-address reuseaddress) (backlog 5)
                             (element-type 'character))
  (with-mapped-conditions (nil host)
    (make-stream-server-socket (cleat-sockets:open-server (host-text host)
                                                          (if (pathnamep host) nil port)
                                                          :reuse-address reuse-address
                                                          :backlog backlog)
                               :element-type element-type)))

;;; From 0.8.7 on, the library has the two public functions itself, around ones of the back end's.
(loop for (public function) in `((socket-connect ,#'open-client) (socket-listen ,#'open-listener))
      do (let ((function function)
               (internal (find-symbol (format nil "~a-INTERNAL" public) :usocket)))
           (if internal
               (setf (fdefinition internal) function)
               (setf (fdefinition public)
                     (lambda (host port &rest options)
                       (apply function host :port port options))))))

(defmethod socket-accept ((usocket stream-server-usocket) &key element-type)
  (let ((stream (with-mapped-conditions (usocket)
                  (cleat-sockets:accept (socket usocket)
                                        :element-type (or element-type (element-type usocket))))))
    (make-stream-socket :socket stream :stream stream)))

(defmethod socket-close ((usocket usocket))
  (with-mapped-conditions (usocket)
    (close (socket usocket))))

(defmethod socket-shutdown ((usocket usocket) direction)
  (with-mapped-conditions (usocket)
    (cleat-sockets:shutdown (socket usocket) direction)))

;;; Datagrams

(defmethod socket-send ((usocket datagram-usocket) buffer size &key host port (offset 0))
  (with-mapped-conditions (usocket host)
    (cleat-sockets:send (socket usocket)
                        (if (stringp buffer) (map 'vector #'char-code buffer) buffer)
                        :start offset :end (and size (+ offset size))
                        :host (and host port (host-text host)) :port port)))

(defmethod socket-receive ((usocket datagram-usocket) buffer length &key element-type)
  (declare (ignore element-type))
  (multiple-value-bind (octets address port)
      (with-mapped-conditions (usocket)
        (cleat-sockets:receive (socket usocket)
                               :size (or length (and buffer (length buffer))
                                         +max-datagram-packet-size+)
                               :wait (socket-option usocket :receive-timeout)))
    (unless octets
      (error 'timeout-error :socket usocket))
    (values (cond ((stringp buffer) (map-into buffer #'code-char octets))
                  (buffer (replace buffer octets))
                  (t octets))
            (length octets) (address-vector address) port)))

;;; Waiting. A wait list needs nothing beyond its waiters.

(defun %setup-wait-list (wait-list) wait-list)
(defun %add-waiter (wait-list waiter) (declare (ignore wait-list)) waiter)
(defun %remove-waiter (wait-list waiter) (declare (ignore wait-list)) waiter)

(defun wait-for-input-internal (wait-list &key timeout)
  (let* ((waiters (wait-list-waiters wait-list))
         (ready (cleat-sockets:wait-for-input (mapcar #'socket waiters) timeout)))
    (dolist (waiter waiters wait-list)
      (when (member (socket waiter) ready)
        (setf (state waiter) :read)))))

;;; Options

(defun option-name (option)
  (case option
    (:receive-timeout :read-timeout)
    (:send-timeout :write-timeout)
    ((:tcp-nodelay :tcp-no-delay) :no-delay)
    (:tcp-keepalive :keep-alive)
    ((:reuse-address :broadcast) option)
    (t (check-type option keyword)
       (error 'unimplemented :feature option :context 'socket-option))))

(defgeneric socket-option (socket option &key)
  (:documentation "A setting of SOCKET, which SETF changes.")
  (:method ((usocket usocket) option &key)
    (with-mapped-conditions (usocket)
      (cleat-sockets:option (socket usocket) (option-name option)))))

(defgeneric (setf socket-option) (value socket option &key)
  (:method (value (usocket usocket) option &key)
    ;; As for the system's own option, a time-out of 0 is none.
    (with-mapped-conditions (usocket)
      (setf (cleat-sockets:option (socket usocket) (option-name option))
            (if (and (numberp value) (zerop value)) nil value)))
    value))
