;;;; Esrap: a packrat parser of arithmetic.

(asdf:load-system "esrap")

(esrap:defrule blank (* (or #\Space #\Tab)) (:constant nil))
(esrap:defrule numeral (+ (digit-char-p character)) (:text t) (:function parse-integer))
(esrap:defrule group (and "(" sum ")") (:function second))
(esrap:defrule factor (and blank (or numeral group) blank) (:function second))
(esrap:defrule product (and factor (* (and "*" factor)))
  (:destructure (first more) (reduce #'* more :key #'second :initial-value first)))
(esrap:defrule sum (and product (* (and "+" product)))
  (:destructure (first more) (reduce #'+ more :key #'second :initial-value first)))

(defun run ()
  (let ((text (format nil "~{(~d + ~d * (~d + 1))~^ + ~}" (numbers 300))))
    (loop repeat 200 sum (esrap:parse 'sum text))))
