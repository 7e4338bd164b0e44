;;;; CL-PPCRE: taking a server's log apart.

(asdf:load-system "cl-ppcre")

(defun run ()
  (let ((lines (loop for word in (words 5000)
                     for n in (numbers 5000 100000)
                     collect (format nil "10.0.~d.~d - [12/Mar/2020:10:~2,'0d] \"GET /~a/index.html?id=~d\" ~d ~a@example.org"
                                     (mod n 256) (mod n 199) (mod n 60) word n (+ 200 (mod n 5)) word))))
    (loop repeat 6
          sum (loop for line in lines
                    sum (ppcre:register-groups-bind (address (#'parse-integer status))
                            ("^([\\d.]+) .*\" (\\d{3}) " line)
                          (+ (length address) status))
                    sum (length (ppcre:split "\\s+" line))
                    sum (length (ppcre:regex-replace-all "(?i)(\\w+)@(\\w+)\\.ORG" line "\\2 at \\1"))
                    count (ppcre:scan (format nil "id=~d+" (mod (length line) 10)) line)))))
