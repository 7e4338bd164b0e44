;;;; Alexandria's own suite, evaluated and then compiled.

(asdf:load-system "alexandria-tests")

(defun run ()
  (loop for compiled in '(nil t)
        collect (and (alexandria-tests::run-tests :compiled compiled) t)))
