;;;; Strings: splitting, searching, changing case and joining.

(defun split (text)
  (loop for start = 0 then (1+ end)
        for end = (position #\Space text :start start)
        collect (subseq text start end)
        while end))

(defun join (words)
  (with-output-to-string (stream)
    (dolist (word words)
      (write-string word stream)
      (write-char #\Space stream))))

(defun rot-13 (text)
  (map 'string
       (lambda (character)
         (if (char<= #\a character #\z)
             (code-char (+ 97 (mod (- (char-code character) 84) 26)))
             character))
       text))

(defun run ()
  (let ((text (join (loop for number below 500 collect (format nil "~r" number)))))
    (loop repeat 400
          sum (let ((words (split (rot-13 text))))
                (+ (count "gjb" words :test #'string=)
                   (search "SBHE UHAQERQ" (string-upcase (join words)))
                   (count-if #'alpha-char-p (string-trim " " (reverse text))))))))
