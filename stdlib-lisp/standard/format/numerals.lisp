;;;; Numbers in English words and in Roman numerals, for ~R without a radix (22.3.2.1).

(in-package :cleat-core)

(defparameter *english-units*
  #("zero" "one" "two" "three" "four" "five" "six" "seven" "eight" "nine" "ten" "eleven" "twelve"
    "thirteen" "fourteen" "fifteen" "sixteen" "seventeen" "eighteen" "nineteen"))

(defparameter *english-tens*
  #(nil nil "twenty" "thirty" "forty" "fifty" "sixty" "seventy" "eighty" "ninety"))

(defparameter *english-powers-of-thousand*
  #(nil "thousand" "million" "billion" "trillion" "quadrillion" "quintillion" "sextillion"
    "septillion" "octillion" "nonillion" "decillion" "undecillion" "duodecillion" "tredecillion"
    "quattuordecillion" "quindecillion" "sexdecillion" "septendecillion" "octodecillion"
    "novemdecillion" "vigintillion"))

(defparameter *least-nameless-number* (expt 1000 (length *english-powers-of-thousand*)))

(defparameter *irregular-ordinals*
  '(("one" . "first") ("two" . "second") ("three" . "third") ("five" . "fifth")
    ("eight" . "eighth") ("nine" . "ninth") ("twelve" . "twelfth")))

(defun english-words (number)
  "The words for NUMBER, with the spaces and hyphens between them."
  (flet ((compound (head separator remainder)
           (if (zerop remainder)
               head
               (append head (list separator) (english-words remainder)))))
    (cond ((minusp number) (compound '("negative") " " (- number)))
          ((< number 20) (list (svref *english-units* number)))
          ((< number 100)
           (compound (list (svref *english-tens* (floor number 10))) "-" (mod number 10)))
          ((< number 1000)
           (compound (list (svref *english-units* (floor number 100)) " " "hundred")
                     " " (mod number 100)))
          (t
           (let ((power (loop for rest = number then (floor rest 1000)
                              while (>= rest 1000)
                              count t)))
             (multiple-value-bind (multiple remainder) (floor number (expt 1000 power))
               (compound (append (english-words multiple)
                                 (list " " (svref *english-powers-of-thousand* power)))
                         " " remainder)))))))

(defun ordinal-word (word)
  (let ((last (1- (length word))))
    (cond ((cdr (assoc word *irregular-ordinals* :test #'string=)))
          ((char= (char word last) #\y) (concatenate 'string (subseq word 0 last) "ieth"))
          (t (concatenate 'string word "th")))))

(defun write-english-number (number ordinal-p stream directive)
  (when (>= (abs number) *least-nameless-number*)
    (directive-error directive "~:d is too large to write in English." number))
  (loop for (word . more) on (english-words number)
        do (write-string (if (and ordinal-p (not more)) (ordinal-word word) word) stream)))

(defun write-roman-numeral (number old-p stream directive)
  "The old style has no subtraction: four is IIII."
  (let ((limit (if old-p 4999 3999)))
    (unless (<= 1 number limit)
      (directive-error directive "~d has no Roman numeral: they run from 1 to ~d." number limit)))
  (loop for (value numeral) on '(1000 "M" 900 "CM" 500 "D" 400 "CD" 100 "C" 90 "XC" 50 "L" 40 "XL"
                                 10 "X" 9 "IX" 5 "V" 4 "IV" 1 "I")
          by #'cddr
        unless (and old-p (> (length numeral) 1))
          do (loop while (>= number value)
                   do (write-string numeral stream)
                      (decf number value))))
