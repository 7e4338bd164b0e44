;;;; Calls and recursion: Takeuchi's function.

(defun tak (x y z)
  (if (not (< y x))
      z
      (tak (tak (1- x) y z) (tak (1- y) z x) (tak (1- z) x y))))

(defun run ()
  (loop repeat 40 sum (tak 24 16 8)))
