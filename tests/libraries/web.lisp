;;;; Hunchentoot, Drakma and usocket, on loopback. The current folder has cert.pem and key.pem.

(asdf:load-systems :hunchentoot :drakma)

(defmacro show (label form)
  `(format t "~a => ~{~a~^ ~}~%" ,label
           (multiple-value-list (handler-case ,form (usocket:socket-error (error) (type-of error))))))

(hunchentoot:define-easy-handler (shout :uri "/shout") (text)
  (setf (hunchentoot:content-type*) "text/plain")
  (string-upcase text))

(defun serve (class &rest options)
  (hunchentoot:start (apply #'make-instance class :address "127.0.0.1" :port 0
                                                  :access-log-destination nil
                                                  :message-log-destination nil options)))

(defun post (scheme acceptor path text)
  (multiple-value-bind (body status)
      (drakma:http-request (format nil "~a://127.0.0.1:~d/~a"
                                   scheme (hunchentoot:acceptor-port acceptor) path)
                           :method :post :parameters `(("text" . ,text)) :external-format-out :utf-8)
    (values body status)))

(let ((plain (serve 'hunchentoot:easy-acceptor))
      (secure (serve 'hunchentoot:easy-ssl-acceptor :ssl-certificate-file "cert.pem"
                                                    :ssl-privatekey-file "key.pem"))
      (impatient (serve 'hunchentoot:easy-acceptor :read-timeout 0.05 :write-timeout 0.05)))
  (show "http" (post "http" plain "shout" "über"))
  (show "large" (length (post "http" plain "shout" (make-string 300000 :initial-element #\x))))
  (show "https" (post "https" secure "shout" "über"))
  (show "missing" (nth-value 1 (post "http" plain "nothing" "")))
  (usocket:with-client-socket (socket stream "127.0.0.1" (hunchentoot:acceptor-port impatient))
    (show "idle" (read-char stream nil :closed)))
  (mapc #'hunchentoot:stop (list plain secure impatient)))

(usocket:with-socket-listener (server "127.0.0.1" 0)
  (show "in-use" (usocket:socket-listen "127.0.0.1" (usocket:get-local-port server)))
  (usocket:with-client-socket (client stream #(127 0 0 1) (usocket:get-local-port server))
    (show "refused" (usocket:socket-connect "127.0.0.1" (usocket:get-local-port client)))
    (setf (usocket:socket-option client :receive-timeout) 0.01)
    (show "time-out" (usocket:with-mapped-conditions (client) (read-line stream)))))

(let* ((server (usocket:socket-connect nil nil :protocol :datagram :local-host "127.0.0.1"
                                               :local-port 0))
       (client (usocket:socket-connect "127.0.0.1" (usocket:get-local-port server)
                                       :protocol :datagram)))
  (usocket:socket-send client #(1 2 3) 2)
  (usocket:wait-for-input (list server client) :ready-only t)
  (show "datagram" (multiple-value-bind (octets size host) (usocket:socket-receive server nil nil)
                     (values octets size host))))
