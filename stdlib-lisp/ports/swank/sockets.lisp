;;;; The back end's sockets.

(in-package :cleat-core)

(defun loopback-address (host)
  "Whoever connects can run any code, so no other machine may."
  (cond ((string-equal host "localhost") "127.0.0.1")
        ((or (string= host "::1")
             (and (eql (search "127." host) 0)
                  (= (count #\. host) 3)
                  (every (lambda (character) (find character "0123456789.")) host)))
         host)
        (t (error "Cleat serves an editor on loopback only, and so not on ~s. ~
                   From another machine, forward the port with ssh." host))))

(define-back-end create-socket (host port &key backlog)
  (let ((reason (threads-unavailable)))
    (when reason
      (error "Serving an editor takes threads. ~a" reason)))
  (cleat-sockets:open-server (loopback-address host) port :backlog (or backlog 5)))

(define-back-end local-port (socket)
  (nth-value 1 (cleat-sockets:local-address socket)))

(define-back-end close-socket (socket)
  (close socket))

(define-back-end accept-connection (socket &key external-format &allow-other-keys)
  (let ((stream (if external-format
                    (cleat-sockets:accept socket :external-format external-format)
                    (cleat-sockets:accept socket :element-type '(unsigned-byte 8)))))
    (setf (cleat-sockets:option stream :no-delay) t)
    stream))

(define-back-end socket-fd (socket)
  (cleat-sockets:descriptor socket))

(define-back-end set-stream-timeout (stream seconds)
  (setf (cleat-sockets:option stream :read-timeout) seconds))

;; For a server of the style NIL, which serves its editor from the thread that started it.
(define-back-end wait-for-input (streams &optional timeout)
  (let ((deadline (and (realp timeout)
                       (+ (get-internal-real-time) (* timeout internal-time-units-per-second)))))
    (loop (when (funcall (server-symbol server 'check-slime-interrupts 'check-sly-interrupts))
            (return :interrupt))
          (let ((ready (cleat-sockets:wait-for-input streams (if (eq timeout t) 0 1/10))))
            (when (or ready (eq timeout t) (and deadline (> (get-internal-real-time) deadline)))
              (return ready))))))
