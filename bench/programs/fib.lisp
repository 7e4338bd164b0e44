;;;; Calls and recursion: Fibonacci numbers, the slow way.

(defun fib (n)
  (if (< n 2)
      n
      (+ (fib (- n 1)) (fib (- n 2)))))

(defun run ()
  (fib 38))
