;;;; Times, dates and durations, and arithmetic on them. A time has no zone. Days are counted as
;;;; Modified Julian Days, from 17 November 1858, in the Gregorian calendar.

(in-package #:clsql-sys)

(defstruct (wall-time (:conc-name time-) (:constructor %make-time (mjd second usec)))
  "A day and a time of day, to the microsecond."
  (mjd 0 :type integer)
  (second 0 :type integer)
  (usec 0 :type integer))

(defstruct (date (:constructor %make-date (mjd)))
  "A day."
  (mjd 0 :type integer))

(defstruct (duration (:constructor %make-duration (year month day hour minute second usec)))
  "A length of time. Years and months are kept apart, as their lengths vary."
  year month day hour minute second usec)

(defconstant +seconds-per-day+ 86400)
(defconstant +usec-per-second+ 1000000)

;;; Both conversions count years from 1 March, which puts the leap day last.
(defconstant +march-of-year-zero+ -678881)
(defconstant +days-per-400-years+ 146097)

(defun days-before-year (year)
  (+ (* 365 year) (floor year 4) (- (floor year 100)) (floor year 400)))

(defun days-before-month (month)
  "MONTH counts from 0 for March."
  (floor (+ (* 153 month) 2) 5))

(defun gregorian-to-mjd (month day year)
  "The Modified Julian Day of a date. MONTH and DAY may run over."
  (multiple-value-bind (year month) (floor (+ (* 12 year) (- month 3)) 12)
    (+ +march-of-year-zero+ (days-before-year year) (days-before-month month) (1- day))))

(defun mjd-to-gregorian (mjd)
  "The list (month day year) of a Modified Julian Day."
  (let* ((days (- mjd +march-of-year-zero+))
         (estimate (floor (* 400 (+ days 2)) +days-per-400-years+))
         (year (if (< days (days-before-year estimate)) (1- estimate) estimate))
         (day-of-year (- days (days-before-year year)))
         (month (floor (+ (* 5 day-of-year) 2) 153)))
    (list (1+ (mod (+ month 2) 12))
          (1+ (- day-of-year (days-before-month month)))
          (if (< month 10) year (1+ year)))))

(defun total-usec (day hour minute second usec)
  (+ usec (round (* +usec-per-second+ (+ (rational second)
                                         (* 60 (+ minute (* 60 (+ hour (* 24 day))))))))))

(defun usec-to-time (total)
  (multiple-value-bind (seconds usec) (floor total +usec-per-second+)
    (multiple-value-bind (mjd second) (floor seconds +seconds-per-day+)
      (%make-time mjd second usec))))

(defun time-to-usec (time)
  (total-usec (time-mjd time) 0 0 (time-second time) (time-usec time)))

(defun calendar-time (year month day hour minute second usec)
  (usec-to-time (total-usec (gregorian-to-mjd month day year) hour minute second usec)))

(defun make-time (&key (year 0) (month 1) (day 1) (hour 0) (minute 0) (second 0) (usec 0)
                    (offset 0))
  "A wall time. OFFSET, in seconds east of UTC, is taken off."
  ;; Year 0 is the default, which CLSQL reckons in the Julian calendar: two days earlier.
  (calendar-time year month (if (zerop year) (- day 2) day) hour minute (- second offset) usec))

(defun time-date (time)
  (%make-date (time-mjd time)))

(defun date-time (date)
  (%make-time (date-mjd date) 0 0))

(defun make-date (&rest parts &key year month day hour minute second usec offset)
  "The date of the wall time that MAKE-TIME makes of the same arguments."
  (declare (ignore year month day hour minute second usec offset))
  (time-date (apply #'make-time parts)))

(defun make-duration (&key (year 0) (month 0) (day 0) (hour 0) (minute 0) (second 0) (usec 0))
  "A duration, with each unit below the day carried into the next."
  (let ((time (usec-to-time (total-usec day hour minute second usec))))
    (multiple-value-bind (hour minute second) (time-hms time)
      (%make-duration year month (time-mjd time) hour minute second (time-usec time)))))

(defun utime->time (utime)
  "The local wall time of a universal time."
  (multiple-value-bind (second minute hour day month year) (decode-universal-time utime)
    (calendar-time year month day hour minute second 0)))

(defun get-time ()
  "The local time now."
  (utime->time (get-universal-time)))

(defun get-date ()
  "The local date now."
  (time-date (get-time)))

;;; Taking apart

(defun time-ymd (time)
  "The year, month and day of TIME."
  (destructuring-bind (month day year) (mjd-to-gregorian (time-mjd time))
    (values year month day)))

(defun time-hms (time)
  (multiple-value-bind (minutes second) (floor (time-second time) 60)
    (multiple-value-bind (hour minute) (floor minutes 60)
      (values hour minute second))))

(defun time-dow (time)
  "The day of the week of TIME, from 0 for Sunday."
  (mod (+ (time-mjd time) 3) 7))

(defun decode-time (time)
  "The microsecond, second, minute, hour, day, month, year and day of the week of TIME."
  (multiple-value-bind (year month day) (time-ymd time)
    (multiple-value-bind (hour minute second) (time-hms time)
      (values (time-usec time) second minute hour day month year (time-dow time)))))

(defun time-element (time element)
  "One part of TIME: :SECONDS, :MINUTES, :HOURS, :DAY-OF-MONTH, :INTEGER-DAY-OF-WEEK, :DAY-OF-WEEK,
:MONTH or :YEAR."
  (multiple-value-bind (usec second minute hour day month year weekday) (decode-time time)
    (declare (ignore usec))
    (ecase element
      (:seconds second)
      (:minutes minute)
      (:hours hour)
      (:day-of-month day)
      (:integer-day-of-week weekday)
      (:day-of-week (svref #(:sunday :monday :tuesday :wednesday :thursday :friday :saturday)
                           weekday))
      (:month month)
      (:year year))))

(defun date-ymd (date)
  "The year, month and day of DATE."
  (time-ymd (date-time date)))

(defun date-dow (date)
  "The day of the week of DATE, from 0 for Sunday."
  (time-dow (date-time date)))

(defun decode-date (date)
  "The day, month, year and day of the week of DATE."
  (multiple-value-bind (year month day) (date-ymd date)
    (values day month year (date-dow date))))

(defun date-element (date element)
  "One part of DATE, as for TIME-ELEMENT."
  (time-element (date-time date) element))

(defun current-year ()
  "The number of this year."
  (time-element (get-time) :year))

(defun current-month ()
  "The number of this month."
  (time-element (get-time) :month))

(defun current-day ()
  "Today's day of the month."
  (time-element (get-time) :day-of-month))

;;; Comparing

(defun duration-to-usec (duration)
  (total-usec (duration-day duration) (duration-hour duration) (duration-minute duration)
              (duration-second duration) (duration-usec duration)))

(macrolet ((define-comparisons (key noun &rest names)
             `(progn
                ,@(loop for name in names
                        for test in '(= < <= > >=)
                        collect `(defun ,name (first &rest more)
                                   ,(format nil "Compares ~a as ~a compares numbers." noun test)
                                   (apply #',test (,key first) (mapcar #',key more)))))))
  (define-comparisons time-to-usec "times" time= time< time<= time> time>=)
  (define-comparisons date-mjd "dates" date= date< date<= date> date>=)
  (define-comparisons duration-to-usec "durations, without their years and months,"
    duration= duration< duration<= duration> duration>=))

(defun time-compare (time-a time-b)
  "Whether TIME-A is :LESS-THAN, :EQUAL to or :GREATER-THAN TIME-B."
  (cond ((time< time-a time-b) :less-than)
        ((time> time-a time-b) :greater-than)
        (t :equal)))

(defun date-compare (date-a date-b)
  "Whether DATE-A is :LESS-THAN, :EQUAL to or :GREATER-THAN DATE-B."
  (time-compare (date-time date-a) (date-time date-b)))

(macrolet ((define-extreme (name test documentation)
             `(defun ,name (first &rest more)
                ,documentation
                (reduce (lambda (best next) (if (,test next best) next best))
                        more :initial-value first))))
  (define-extreme time-max time> "The latest of the times.")
  (define-extreme time-min time< "The earliest of the times.")
  (define-extreme date-max date> "The latest of the dates.")
  (define-extreme date-min date< "The earliest of the dates."))

;;; Arithmetic

(defun roll (time &key (year 0) (month 0) (day 0) (hour 0) (minute 0) (second 0) (usec 0)
                    destructive)
  "TIME moved by the given amounts. A day past the end of a month runs into the next."
  (multiple-value-bind (old-year old-month old-day) (time-ymd time)
    (let ((rolled (calendar-time (+ old-year year) (+ old-month month) (+ old-day day) hour minute
                                 (+ (time-second time) second) (+ (time-usec time) usec))))
      (when destructive
        (setf (time-mjd time) (time-mjd rolled)
              (time-second time) (time-second rolled)
              (time-usec time) (time-usec rolled)))
      (if destructive time rolled))))

(defun roll-to (time size position)
  "TIME moved to the day at the :BEGINNING or the :END of its :MONTH, which is the only SIZE."
  (ecase size
    (:month (let ((first (roll time :day (- 1 (time-element time :day-of-month)))))
              (ecase position
                (:beginning first)
                (:end (roll first :month 1 :day -1)))))))

(defun shift-time (time durations sign)
  (dolist (duration durations (copy-wall-time time))
    (setf time (roll time :year (* sign (duration-year duration))
                          :month (* sign (duration-month duration))
                          :usec (* sign (duration-to-usec duration))))))

(defun time+ (time &rest durations)
  "TIME moved on by DURATIONS."
  (shift-time time durations 1))

(defun time- (time &rest durations)
  "TIME moved back by DURATIONS."
  (shift-time time durations -1))

(defun date+ (date &rest durations)
  "The date on which DURATIONS end, if they begin at the start of DATE."
  (time-date (shift-time (date-time date) durations 1)))

(defun date- (date &rest durations)
  "The date on which DURATIONS begin, if they end at the start of DATE."
  (time-date (shift-time (date-time date) durations -1)))

(defun duration+ (duration &rest durations)
  "The sum of the durations."
  (flet ((sum (key)
           (reduce #'+ (cons duration durations) :key key)))
    (make-duration :year (sum #'duration-year) :month (sum #'duration-month)
                   :usec (sum #'duration-to-usec))))

(defun time-difference (time-a time-b)
  "The duration between two times, whichever is the earlier."
  (make-duration :usec (abs (- (time-to-usec time-a) (time-to-usec time-b)))))

(defun date-difference (date-a date-b)
  "The duration between two dates, whichever is the earlier."
  (time-difference (date-time date-a) (date-time date-b)))

(defun duration-reduce (duration precision &optional round)
  "DURATION, without its years and months, as a number of :DAY, :HOUR, :MINUTE, :SECOND or :USEC.
With ROUND, more than half a unit counts as one."
  (let ((unit (ecase precision
                (:day (total-usec 1 0 0 0 0))
                (:hour (total-usec 0 1 0 0 0))
                (:minute (total-usec 0 0 1 0 0))
                (:second +usec-per-second+)
                (:usec 1))))
    (multiple-value-bind (count remainder) (floor (duration-to-usec duration) unit)
      (if (and round (> (* 2 remainder) unit)) (1+ count) count))))

(defgeneric midnight (time)
  (:documentation "The start of the day of TIME.")
  (:method ((time wall-time))
    (%make-time (time-mjd time) 0 0)))

(defun merged-time (day time-of-day)
  "The wall time with the day of DAY and the time of day of TIME-OF-DAY."
  (%make-time (time-mjd day) (time-second time-of-day) (time-usec time-of-day)))

(defun week-containing (time)
  "A list of the start of the Sunday on or before TIME, and that of the next."
  (let ((sunday (roll (midnight time) :day (- (time-dow time)))))
    (list sunday (roll sunday :day 7))))
