;;;; Esrap's own suite, under FiveAM.

(asdf:load-system "esrap/tests")

(defun run ()
  (values (fiveam:results-status (fiveam:run 'esrap-tests::esrap))))
