;;;; Reading times, dates and durations.

(in-package #:clsql-sys)

(defmacro with-scanner ((string) &body body)
  "Gives BODY these functions over STRING: (AT-END-P); (SKIP characters), which passes and returns
one of them if it is next; and (DIGITS least most component), which reads a number and its length."
  `(let ((position 0)
         (end (length ,string)))
     (labels ((at-end-p ()
                (>= position end))
              (digit-next-p ()
                (and (not (at-end-p)) (char<= #\0 (char ,string position) #\9)))
              (skip (characters)
                (and (not (at-end-p))
                     (find (char ,string position) characters :test #'char-equal)
                     (char-upcase (char ,string (1- (incf position))))))
              (complain (component)
                (error 'time-syntax-error
                       :bad-component component
                       :format-control "The ~(~a~) of ~s cannot be read."
                       :format-arguments (list component ,string)))
              (digits (least most component)
                (let ((from position))
                  (loop while (and (digit-next-p) (< (- position from) most))
                        do (incf position))
                  (when (< (- position from) least)
                    (complain component))
                  (values (parse-integer ,string :start from :end position) (- position from))))
              (fraction ()
                (if (skip ".,")
                    (multiple-value-bind (value length) (digits 1 30 :fraction)
                      (floor (* value +usec-per-second+) (expt 10 length)))
                    0)))
       ,@body)))

(defun parse-iso-time (string)
  (with-scanner (string)
    (flet ((field (separators component)
             (skip separators)
             (digits 2 2 component))
           (more-p ()
             (or (skip ":") (digit-next-p))))
      (let* ((year (* (if (skip "-") -1 1)
                      (digits 4 (if (find-if (lambda (c) (find c "-/.")) string
                                             :start position :end (min end (+ position 7)))
                                    6
                                    4)
                              :year)))
             (month (field "-/." :month))
             (day (field "-/." :day))
             (hour (if (and (skip "T ") (digit-next-p)) (digits 2 2 :hour) 0))
             (minute (if (more-p) (digits 2 2 :minute) 0))
             (second (if (more-p) (digits 2 2 :second) 0))
             (usec (fraction))
             (sign (progn (skip " ") (skip "+-")))
             (offset (if sign
                         (* (if (eql sign #\-) -1 1)
                            (+ (* 3600 (digits 2 2 :timezone))
                               (* 60 (if (more-p) (digits 2 2 :timezone) 0))
                               (if (more-p) (digits 2 2 :timezone) 0)))
                         0)))
        (when (or (digit-next-p) (zerop month) (zerop day))
          (complain :date))
        (when (search "BC" string :start2 position)
          (setf year (- 1 year)))
        (calendar-time year month day hour minute (- second offset) usec)))))

(defun parse-iso-duration (string)
  "An M is minutes after a T, a D or an H. CLSQL itself leaves the T out."
  (with-scanner (string)
    (skip "P")
    (let ((parts '())
          (time-p nil))
      (loop do (when (skip "T")
                 (setf time-p t))
            until (at-end-p)
            do (let* ((sign (if (skip "-") -1 1))
                      (count (* sign (+ (digits 1 30 :duration) (/ (fraction) +usec-per-second+))))
                      (unit (case (skip "YMWDHS")
                              (#\Y :year)
                              (#\M (if time-p :minute :month))
                              (#\W (setf count (* 7 count)) :day)
                              (#\D (setf time-p t) :day)
                              (#\H (setf time-p t) :hour)
                              (#\S :second))))
                 (unless (and unit (or (integerp count) (eq unit :second)))
                   (complain :duration))
                 (incf (getf parts unit 0) count)))
      (unless parts
        (complain :duration))
      (apply #'make-duration parts))))

(defun parse-usual-time (string)
  "Reads the two forms that databases give, 2020-02-29 and 2020-02-29 13:05:09, or returns NIL."
  (let ((parts (sql-usual-time-parts string)))
    (and parts
         (destructuring-bind (year month day . second) parts
           (%make-time (gregorian-to-mjd month day year) second 0)))))

(defun parse-timestring (timestring &key (start 0) end junk-allowed)
  "The wall time, or the duration, that TIMESTRING gives in ISO 8601. A time with a zone is moved
to UTC. Text that is neither is an error, or with JUNK-ALLOWED gives NIL."
  (etypecase timestring
    (wall-time timestring)
    (date (date-time timestring))
    (string (flet ((parse ()
                     (let ((text (string-trim " " (subseq timestring start end))))
                       (if (and (plusp (length text)) (char-equal (char text 0) #\P))
                           (parse-iso-duration text)
                           (parse-iso-time text)))))
              (cond ((and (eql start 0) (null end) (parse-usual-time timestring)))
                    (junk-allowed (handler-case (parse)
                                    (parse-error () nil)))
                    (t (parse)))))))

(defun parse-datestring (datestring &key (start 0) end junk-allowed)
  "The date of the wall time that PARSE-TIMESTRING reads."
  (let ((time (parse-timestring datestring :start start :end end :junk-allowed junk-allowed)))
    (cond ((wall-time-p time) (time-date time))
          ((not junk-allowed)
           (error 'time-syntax-error :bad-component :date
                                     :format-control "~s is a duration, and no date."
                                     :format-arguments (list datestring))))))

(defun parse-date-time (string)
  "The wall time of month/day/year, which hour:minute and :second may follow, or else NIL."
  (handler-case
      (with-scanner (string)
        (flet ((field (separator most)
                 (if (skip separator) (digits 1 most :date) (complain :date))))
          (let* ((month (digits 1 2 :date))
                 (day (field "/" 2))
                 (year (field "/" 4))
                 (hour (if (at-end-p) 0 (field " " 2)))
                 (minute (if (at-end-p) 0 (field ":" 2)))
                 (second (if (at-end-p) 0 (field ":" 2)))
                 (usec (fraction)))
            (and (at-end-p)
                 (calendar-time (if (< year 100) (+ year 2000) year)
                                month day hour minute second usec)))))
    (parse-error () nil)))

(defun roman-digit (character)
  (getf '(#\I 1 #\V 5 #\X 10 #\L 50 #\C 100 #\D 500 #\M 1000) (char-upcase character)))

(defun extract-roman (string)
  "The value of a Roman numeral."
  (unless (every #'roman-digit string)
    (error 'time-syntax-error :bad-component :year
                              :format-control "~s is not a Roman numeral."
                              :format-arguments (list string)))
  (loop for (value next) on (map 'list #'roman-digit string)
        sum (if (and next (< value next)) (- value) value)))

(defun parse-yearstring (string)
  "The start of the year that STRING gives in Arabic or Roman numerals, if it is from 1500 to 2500."
  (let ((year (if (every #'roman-digit string)
                  (extract-roman string)
                  (parse-integer string :junk-allowed t))))
    (and year (<= 1500 year 2500) (make-time :year year))))
