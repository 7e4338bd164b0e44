;;;; CL-PPCRE's own suite.

(asdf:load-system "cl-ppcre/test")

(defun run ()
  (and (cl-ppcre-test:run-all-tests) t))
