;;;; Times, dates and durations as text, for people and for SQL.

(in-package #:clsql-sys)

(defun month-name (month-index)
  "The English name of a month, from 1 for January."
  (nth month-index '("" "January" "February" "March" "April" "May" "June" "July" "August"
                     "September" "October" "November" "December")))

(defun deliver (text stream)
  "Treats STREAM as FORMAT does."
  (if stream
      (format stream "~a" text)
      text))

(defun iso-timestring (time &key stream)
  "TIME as 2020-02-29T13:05:09, with a fraction of a second if it has one."
  (multiple-value-bind (usec second minute hour day month year) (decode-time time)
    (deliver (sql-time-text year month day hour minute second usec) stream)))

(defun db-timestring (time &key stream)
  "TIME as an SQL literal."
  (deliver (format nil "'~a'" (iso-timestring time)) stream))

(defun db-datestring (date)
  "DATE as an SQL literal."
  (db-timestring (date-time date)))

(defun duration-timestring (duration)
  "DURATION as CLSQL stores it, such as P1Y2M3D4H5M6S."
  (format nil "P~dY~dM~dD~dH~dM~dS"
          (duration-year duration) (duration-month duration) (duration-day duration)
          (duration-hour duration) (duration-minute duration) (duration-second duration)))

(defun print-date (time &optional (style :daytime))
  "TIME as a string in STYLE: :TIME-OF-DAY, :LONG-DAY, :MONTH, :MONTH-YEAR, :FULL, :FULL+WEEKDAY,
:DAYTIME or :DAY."
  (multiple-value-bind (usec second minute hour day month year) (decode-time time)
    (declare (ignore usec second))
    (let ((clock (format nil "~d:~2,'0d ~:[AM~;PM~]" (1+ (mod (1- hour) 12)) minute (>= hour 12)))
          (long-day (format nil "~a ~d, ~d" (month-name month) day year))
          (short-day (format nil "~d/~d/~d" month day year)))
      (ecase style
        (:time-of-day clock)
        (:long-day long-day)
        (:month (month-name month))
        (:month-year (format nil "~a ~d" (month-name month) year))
        (:full (format nil "~a, ~a" clock long-day))
        (:full+weekday (format nil "~a ~a, ~a"
                               clock (string-capitalize (time-element time :day-of-week)) long-day))
        (:daytime (format nil "~a, ~a" clock short-day))
        (:day short-day)))))

(defun format-time (stream time &key format (date-separator "-") (time-separator ":")
                                  (internal-separator " "))
  "Writes TIME to STREAM, or for NIL returns it as a string. FORMAT may be :PRETTY, :SHORT-PRETTY,
:ISO or :ISO8601."
  (deliver (case format
             (:pretty (print-date time :full+weekday))
             (:short-pretty (print-date time :daytime))
             ((:iso :iso8601) (iso-timestring time))
             (t (multiple-value-bind (usec second minute hour day month year) (decode-time time)
                  (format nil "~2,'0d~a~2,'0d~a~2,'0d~a~2,'0d~a~2,'0d~a~2,'0d.~6,'0d"
                          year date-separator month date-separator day internal-separator
                          hour time-separator minute time-separator second usec))))
           stream))

(defun format-date (stream date &key format (date-separator "-") (internal-separator " "))
  "Writes the start of DATE as FORMAT-TIME does."
  (format-time stream (date-time date) :format format :date-separator date-separator
                                       :internal-separator internal-separator))

(defun format-duration (stream duration &key (precision :minute))
  "Writes DURATION in words, down to the :DAY, :HOUR, :MINUTE or :SECOND."
  (let ((parts (loop repeat (ecase precision (:day 3) (:hour 4) (:minute 5) (:second 6))
                     for unit in '("year" "month" "day" "hour" "min" "sec")
                     for count in (list (duration-year duration) (duration-month duration)
                                        (duration-day duration) (duration-hour duration)
                                        (duration-minute duration) (duration-second duration))
                     unless (zerop count)
                       collect (format nil "~d ~a~p" count unit count))))
    (deliver (format nil "~:[0 minutes~;~:*~{~a~^ ~}~]" parts) stream)))

(defun print-time-object (object stream escaped plain)
  (if (or *print-escape* *print-readably*)
      (print-unreadable-object (object stream)
        (format stream "~a: ~a" (symbol-name (type-of object)) escaped))
      (write-string plain stream)))

(defmethod print-object ((time wall-time) stream)
  (print-time-object time stream (format-time nil time) (format-time nil time :format :pretty)))

(defmethod print-object ((date date) stream)
  (print-time-object date stream (format-date nil date) (format-date nil date :format :pretty)))

(defmethod print-object ((duration duration) stream)
  (let ((text (format-duration nil duration :precision :second)))
    (print-time-object duration stream text text)))

(defmethod make-load-form ((value wall-time) &optional environment)
  (make-load-form-saving-slots value :environment environment))

(defmethod make-load-form ((value date) &optional environment)
  (make-load-form-saving-slots value :environment environment))

(defmethod make-load-form ((value duration) &optional environment)
  (make-load-form-saving-slots value :environment environment))

(defun time-text (object)
  "How a wall time, a date or a duration is stored. NIL for anything else."
  (typecase object
    (wall-time (iso-timestring object))
    (date (iso-timestring (date-time object)))
    (duration (duration-timestring object))))
