;;;; Sockets: TCP, UDP and Unix. Each is a stream, so CLOSE and WITH-OPEN-STREAM work on all.

(in-package :cleat-core)

(defpackage :cleat-sockets
  (:use)
  (:documentation "TCP, UDP and Unix sockets, as streams.")
  (:export #:socket #:connect #:open-server #:accept #:open-datagram-socket #:send #:receive
           #:wait-for-input #:wait-for-output #:shutdown #:local-address #:peer-address #:option
           #:descriptor #:look-up #:look-up-name #:socket-error #:error-code #:timeout))

(install-socket-type)

(setf (find-class 'cleat-sockets:socket) (ensure-built-in-class 'cleat-sockets:socket t))

(define-condition cleat-sockets:socket-error (stream-error)
  ((code :initarg :code :reader cleat-sockets:error-code
         :documentation "The system's name for the fault, such as :ECONNREFUSED.")
   (action :initarg :action :reader socket-error-action)
   (reason :initarg :reason :reader socket-error-reason))
  (:report (lambda (condition stream)
             (format stream "Cannot ~a: ~a."
                     (socket-error-action condition) (socket-error-reason condition))))
  (:documentation "An operation on a socket, or a look-up, has failed."))

(define-condition cleat-sockets:timeout (cleat-sockets:socket-error) ()
  (:documentation "Connecting, reading or writing has taken longer than it may."))

(defun signal-socket-error (socket action code reason)
  (error 'cleat-sockets:socket-error :stream socket :action action :code code :reason reason))

(defun signal-socket-timeout (socket action)
  (error 'cleat-sockets:timeout :stream socket :action action :code :etimedout
                                :reason "the time ran out"))

;;; Addresses

(defun cleat-sockets:look-up (name)
  "The addresses of the host NAME, as strings, those of IPv4 first."
  (check-type name string)
  (if (or (find #\: name)
          (and (= (count #\. name) 3) (every (lambda (char) (find char "0123456789.")) name)))
      (list name)
      (stable-sort (socket-look-up name) #'< :key (lambda (address) (count #\: address)))))

(defun cleat-sockets:look-up-name (address)
  "The name of the host that has ADDRESS."
  (socket-look-up-name address))

(defun socket-addresses (host port)
  "Without a PORT, HOST is the path of a Unix socket."
  (cond (port (cleat-sockets:look-up host))
        ((stringp host) (list host))
        (t (list (ext:native-namestring (merge-pathnames host))))))

(defun cleat-sockets:local-address (socket)
  "The address and the port of this end of SOCKET."
  (socket-name socket nil))

(defun cleat-sockets:peer-address (socket)
  "The address and the port of the other end of SOCKET."
  (socket-name socket t))

(defun cleat-sockets:descriptor (socket)
  "The file descriptor of SOCKET, for a C library. It does not block."
  (socket-descriptor socket))

(deftype socket-switch () '(member :no-delay :keep-alive :broadcast :reuse-address))
(deftype socket-size () '(member :receive-buffer :send-buffer))

(defun cleat-sockets:option (socket name)
  "A setting of SOCKET, which SETF changes: :READ-TIMEOUT or :WRITE-TIMEOUT (seconds or NIL),
:NO-DELAY, :KEEP-ALIVE, :BROADCAST or :REUSE-ADDRESS (true or false), :RECEIVE-BUFFER or
:SEND-BUFFER (octets)."
  (etypecase name
    ((member :read-timeout :write-timeout)
     (let ((milliseconds (socket-timeout socket (eq name :write-timeout))))
       (and milliseconds (/ milliseconds 1000))))
    (socket-switch (/= (socket-option socket (string-downcase name) nil) 0))
    (socket-size (socket-option socket (string-downcase name) nil))))

(defun (setf cleat-sockets:option) (value socket name)
  (etypecase name
    ((member :read-timeout :write-timeout)
     (check-type value (or null (real 0)))
     (set-socket-timeout socket (eq name :write-timeout) value))
    (socket-switch (socket-option socket (string-downcase name) (if value 1 0)))
    (socket-size (socket-option socket (string-downcase name) (the integer value))))
  value)

;;; Opening

(defun socket-kind (element-type)
  (cond ((or (eq element-type :default) (subtypep element-type 'character)) :character)
        ((or (eq element-type 'unsigned-byte) (subtypep element-type '(unsigned-byte 8))) :octet)
        (t (error "A socket carries characters or octets, and not ~s." element-type))))

(defun open-socket-at (host port datagram kind external-format prepare)
  "Tries the addresses of HOST in turn, until PREPARE of a new socket and the address succeeds."
  (loop for (address . others) on (socket-addresses host port)
        do (let ((socket nil))
             (block attempt
               (unwind-protect
                    (handler-bind ((cleat-sockets:socket-error
                                     (lambda (condition)
                                       (declare (ignore condition))
                                       (when others (return-from attempt)))))
                      (setf socket (socket-open address port datagram kind external-format))
                      (funcall prepare socket address)
                      (return (shiftf socket nil)))
                 (when socket
                   (close socket :abort t)))))))

(defun bind-locally (socket peer host port)
  "Binds SOCKET, if HOST or PORT is given, to an address of the same family as PEER."
  (when (or host port)
    (flet ((ipv6-p (address) (find #\: address)))
      (let ((addresses (if host (cleat-sockets:look-up host) '("0.0.0.0" "::"))))
        (socket-bind socket
                     (or (find (ipv6-p peer) addresses :key #'ipv6-p) (first addresses))
                     (or port 0))))))

(defun with-timeouts (socket seconds)
  (when socket
    (setf (cleat-sockets:option socket :read-timeout) seconds
          (cleat-sockets:option socket :write-timeout) seconds))
  socket)

(defun cleat-sockets:connect (host port &key (element-type 'character) (external-format :default)
                                          timeout (connect-timeout timeout) local-host local-port)
  "A stream to PORT of HOST, or if PORT is NIL to the Unix socket at that path. A stream of
characters takes octets too. TIMEOUT is the most seconds that a read or a write may wait."
  (open-socket-at host port nil (socket-kind element-type) external-format
                  (lambda (socket address)
                    (bind-locally (with-timeouts socket timeout) address local-host local-port)
                    (socket-connect socket address port connect-timeout))))

(defun cleat-sockets:open-server (host port &key (backlog 511) (reuse-address t))
  "A socket for ACCEPT, on PORT of HOST. With port 0 the system chooses, and LOCAL-ADDRESS tells. If
PORT is NIL, HOST is the path of a new Unix socket."
  (open-socket-at host port nil nil :default
                  (lambda (socket address)
                    (setf (cleat-sockets:option socket :reuse-address) reuse-address)
                    (socket-bind socket address port)
                    (socket-listen socket backlog))))

(defun cleat-sockets:accept (server &key (element-type 'character) (external-format :default)
                                      timeout wait)
  "The stream of the next connection to SERVER, as from CONNECT. It is NIL if WAIT seconds pass."
  (with-timeouts (socket-accept server wait (socket-kind element-type) external-format) timeout))

(defun cleat-sockets:open-datagram-socket (&key host port local-host local-port)
  "A UDP socket. With HOST and PORT it exchanges datagrams with that peer alone."
  (if host
      (open-socket-at host port t nil :default
                      (lambda (socket address)
                        (bind-locally socket address local-host local-port)
                        (socket-connect socket address port nil)))
      (open-socket-at (or local-host "0.0.0.0") (or local-port 0) t nil :default
                      (lambda (socket address) (socket-bind socket address (or local-port 0))))))

;;; Using

(defun cleat-sockets:send (socket octets &key (start 0) end host port)
  "Sends OCTETS as one datagram, to HOST and PORT or to the peer of SOCKET. Returns their number."
  (let ((datagram (coerce (subseq octets start end) '(simple-array (unsigned-byte 8) (*)))))
    (socket-send socket datagram (length datagram)
                 (and host (first (socket-addresses host port))) port)))

(defun cleat-sockets:receive (socket &key (size 65535) wait)
  "The octets of the next datagram, at most SIZE, and its sender's address and port. They are NIL if
WAIT seconds pass."
  (let ((octets (make-array size :element-type '(unsigned-byte 8))))
    (multiple-value-bind (count address port) (socket-receive socket octets size wait)
      (values (and count (subseq octets 0 count)) address port))))

(defun cleat-sockets:wait-for-input (sockets &optional seconds)
  "Waits until some of SOCKETS have input, a connection or an end, and returns those. They are none
if SECONDS pass."
  (let ((sockets (if (listp sockets) sockets (list sockets))))
    (and (or (some #'socket-buffered-p sockets) (await-sockets sockets nil seconds))
         (remove-if-not (lambda (socket)
                          (or (socket-buffered-p socket) (await-sockets (list socket) nil 0)))
                        sockets))))

(defun cleat-sockets:wait-for-output (socket &optional seconds)
  "Waits until SOCKET has room for output, and says whether that came within SECONDS."
  (await-sockets (list socket) t seconds))

(defun cleat-sockets:shutdown (socket direction)
  "Ends :INPUT, :OUTPUT or :IO on SOCKET, which stays open. Pending output is sent first."
  (check-type direction (member :input :output :io))
  (unless (eq direction :input)
    (when (output-stream-p socket)
      (finish-output socket))
    (socket-shutdown socket t))
  (unless (eq direction :output)
    (socket-shutdown socket nil))
  nil)
