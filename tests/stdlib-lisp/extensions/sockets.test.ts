import { lispCases, signals } from "../../support/lisp.ts";
import { scratchFolder } from "../../support/scratch-files.ts";

const folder = scratchFolder();

const SETUP = `
  (ext:add-package-local-nickname :s :cleat-sockets)
  (defun port-of (socket) (nth-value 1 (s:local-address socket)))
  (defmacro with-pair ((client peer &rest options) &body body)
    \`(with-open-stream (server (s:open-server "127.0.0.1" 0))
       (with-open-stream (,client (s:connect "127.0.0.1" (port-of server) ,@options))
         (with-open-stream (,peer (s:accept server))
           ,@body))))`;

lispCases(
  "connections",
  [
    [
      `(with-pair (a b :timeout 60)
         (let ((writer (mp:process-run-function
                        "writer" (lambda () (ignore-errors (loop (write-line "to fill it" a)))))))
           (loop while (equal (mp:process-whostate writer) "Running") do (sleep 0.001))
           (write-line "stop" b) (finish-output b)
           (prog1 (read-line a) (close a :abort t) (mp:process-join writer))))`,
      '"stop"',
    ],
    [
      `(with-pair (a b)
         (flet ((send (octet) (write-byte octet a) (finish-output a) (s:wait-for-input b)))
           (list (progn (send #xc3) (read-char-no-hang b))
                 (progn (send #xa9) (char-code (loop thereis (read-char-no-hang b)))))))`,
      "(NIL 233)",
    ],
    [
      `(with-open-stream (a (s:open-datagram-socket :local-host "127.0.0.1"))
         (setf (s:option a :read-timeout) 0.01)
         (s:receive a))`,
      signals("cleat-sockets:timeout", "receive through"),
    ],
    [
      `(with-open-stream (server (s:open-server "${folder}/narrow" nil :backlog 1))
         (let ((clients (loop repeat 5
                              collect (mp:process-run-function
                                       "client" (lambda () (close (s:connect "${folder}/narrow" nil)) 1)))))
           (sleep 0.01)
           (loop repeat 5 do (close (s:accept server)))
           (mapcar #'mp:process-join clients)))`,
      "(1 1 1 1 1)",
    ],
    [
      `(with-pair (a b)
         (write-line "héllo" a) (write-byte 255 a) (s:shutdown a :output)
         (list (read-line b) (read-byte b) (read-char b nil :end)))`,
      '("héllo" 255 :END)',
    ],
    [
      `(with-pair (a b :element-type '(unsigned-byte 8))
         (let* ((sent (make-array 9000000 :element-type '(unsigned-byte 8) :initial-element 7))
                (got (make-array 9000001 :element-type '(unsigned-byte 8))))
           (mp:process-run-function "writer" (lambda () (write-sequence sent a) (close a)))
           (list (read-sequence got b) (count 7 got))))`,
      "(9000000 9000000)",
    ],
    [
      `(with-pair (a b)
         (list (listen b) (s:wait-for-input (list a b) 0)
               (progn (write-string "xy" a) (finish-output a)
                      (equal (s:wait-for-input (list a b)) (list b)))
               (read-char b) (length (s:wait-for-input b 0))))`,
      "(NIL NIL T #\\x 1)",
    ],
    [
      `(with-pair (a b)
         (setf (s:option a :no-delay) t)
         (list (= (port-of a) (nth-value 1 (s:peer-address b))) (s:peer-address a)
               (s:option a :no-delay) (integerp (s:descriptor a)) (typep a 's:socket)))`,
      '(T "127.0.0.1" T T T)',
    ],
    ["(with-pair (a b :timeout 0.01) (read-line a))", signals("s:timeout", "Cannot read from")],
    [
      `(with-pair (a b :timeout 0.01)
         (unwind-protect (loop (write-string (make-string 9999 :initial-element #\\x) a))
           (close a :abort t)))`,
      signals("s:timeout", "Cannot write to"),
    ],
    [
      `(with-pair (a b)
         (let ((reader (mp:process-run-function
                        "reader" (lambda () (handler-case (read-char a) (stream-error () :closed))))))
           (sleep 0.01) (close a) (mp:process-join reader)))`,
      ":CLOSED",
    ],
    ['(with-open-stream (s (s:open-server "127.0.0.1" 0)) (s:accept s :wait 0.01))', "NIL"],
    [
      '(with-pair (a b) (s:open-server "127.0.0.1" (port-of server)))',
      signals("s:socket-error", "address already in use"),
    ],
    [
      // A port that is this test's own, and on which nothing listens.
      `(with-pair (a b)
         (handler-case (s:connect "127.0.0.1" (port-of a)) (s:socket-error (e) (s:error-code e))))`,
      ":ECONNREFUSED",
    ],
    ['(s:open-server "127.0.0.1" 70000)', signals("type-error")],
    ['(first (s:look-up "localhost"))', '"127.0.0.1"'],
    [
      `(with-open-stream (server (s:open-server #p"${folder}/socket" nil))
         (with-open-stream (a (s:connect "${folder}/socket" nil))
           (print 42 a) (finish-output a)
           (with-open-stream (b (s:accept server)) (read b))))`,
      "42",
    ],
    [
      `(with-open-stream (a (s:open-datagram-socket :local-host "127.0.0.1"))
         (with-open-stream (b (s:open-datagram-socket :host "127.0.0.1" :port (port-of a)))
           (s:send b #(1 2 3) :start 1)
           (multiple-value-bind (octets host port) (s:receive a)
             (s:send a (reverse octets) :host host :port port))
           (list (s:receive b) (s:receive b :wait 0))))`,
      "(#(3 2) NIL)",
    ],
  ],
  SETUP,
);
