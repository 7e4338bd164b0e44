;;;; Jobs whose time should grow no faster than their size, or than n log n for a sort.

(defvar *jobs* '())

(defmacro define-job (name size input work)
  "INPUT makes the DATA for a size N, off the clock, and WORK uses it."
  `(push (list ,name ,size (lambda (n) ,input) (lambda (data) ,work)) *jobs*))

(defun numbered (count function)
  (loop for index below count collect (funcall function index)))

(defun scrambled (index)
  (mod (* index 2654435761) 4294967291))

(defun name-of (index)
  (intern (format nil "V~d" index)))

(defun count-distinct (keys test)
  (let ((table (make-hash-table :test test)))
    (dolist (key keys (hash-table-count table))
      (setf (gethash key table) t))))

(define-job "read a list" 50000 (prin1-to-string (numbered n #'name-of)) (read-from-string data))
(define-job "read a string" 500000
  (prin1-to-string (make-string n :initial-element (code-char #x1F600)))
  (read-from-string data))
(define-job "read labels" 2000
  (format nil "(~{#~d=(a . #~:*~d#) ~})" (numbered n #'identity))
  (read-from-string data))
(define-job "print a list" 50000 (numbered n #'scrambled) (prin1-to-string data))
(define-job "print with circle" 20000 (numbered n #'list) (write-to-string data :circle t))
(define-job "print pretty" 10000 (numbered n #'list) (write-to-string data :pretty t))
(define-job "format a list" 50000 (numbered n #'scrambled) (format nil "~{~a~^, ~}" data))
(define-job "sort a list" 50000 (numbered n #'scrambled) (sort (copy-list data) #'<))
(define-job "sort equal keys" 50000 (make-array n :initial-element 1) (sort data #'<))
(define-job "hash integers" 50000 (numbered n (lambda (i) (ash i 32))) (count-distinct data 'eql))
(define-job "hash floats" 20000 (numbered n (lambda (i) (* i 1d0))) (count-distinct data 'eql))
(define-job "hash strings" 20000
  (numbered n (lambda (i) (format nil "~40,,,'x@a" i)))
  (count-distinct data 'equalp))
(define-job "hash lists" 20000
  (numbered n (lambda (i) (multiple-value-list (floor i 300))))
  (count-distinct data 'equal))
(define-job "remove duplicates" 20000 (numbered n #'scrambled) (remove-duplicates data))

;;; SBCL's compiler needs minutes for the larger of these, so they have no peer.
#+cleat
(macrolet ((define-compilation (name body)
             `(define-job ,name 2000 (list 'lambda '(x) ,body) (funcall (compile nil data) 0))))
  (define-compilation "compile PROGN" `(progn ,@(numbered n (constantly '(incf x)))))
  (define-compilation "compile CASE" `(case x ,@(numbered n (lambda (i) (list i i)))))
  (define-compilation "compile COND" `(cond ,@(numbered n (lambda (i) `((eql x ,i) ,i)))))
  (define-compilation "compile LET*" `(let* ,(numbered n (lambda (i) `(,(name-of i) (list x)))) x))
  (define-compilation "compile arguments" `(list ,@(numbered n (lambda (i) `',(name-of i)))))
  (define-compilation "compile TAGBODY"
    `(tagbody ,@(loop for i below n collect i collect `(when (minusp x) (go ,(mod (* 7 i) n))))))
  (define-compilation "compile FLET"
    `(flet ,(numbered n (lambda (i) `(,(name-of i) () x)))
       ,@(numbered n (lambda (i) (list (name-of i)))))))

(defun seconds (work data)
  "Processor time for one call. A quick job is repeated, to outlast the clock's steps."
  (loop with start = (get-internal-run-time)
        for calls from 1
        for elapsed = (progn (funcall work data)
                             (/ (- (get-internal-run-time) start) internal-time-units-per-second))
        when (> elapsed 1/5)
          return (/ elapsed calls)))

(defun run-jobs (words)
  (loop for (name size input work) in (reverse *jobs*)
        when (or (null words) (some (lambda (word) (search word name)) words))
          do (let ((small (funcall input size)))
               (seconds work small)
               (format t "~a|~d|~f|~f~%" name size (seconds work small)
                       (seconds work (funcall input (* 10 size))))
               (finish-output))))
