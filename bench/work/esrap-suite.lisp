;;;; Esrap's own suite, under FiveAM.

(asdf:load-system "esrap/tests")

(defun run ()
  (length (fiveam:run 'esrap-tests::esrap)))
