;;;; Docstrings for the functions that DEFSTRUCT makes.

(in-package #:clsql-sys)

(loop for (name text)
        on '(time-mjd "The day of a wall time, as a Modified Julian Day."
             date-mjd "A date as a Modified Julian Day."
             date-p "True if the object is a DATE."
             duration-year "The years of a duration."
             duration-month "The months of a duration, beyond its years."
             duration-day "The days of a duration."
             duration-hour "The hours of a duration, beyond its days."
             duration-minute "The minutes of a duration, beyond its hours."
             duration-second "The seconds of a duration, beyond its minutes."
             make-interval "The interval from the wall time :START up to :END."
             interval-start "The wall time at which an interval begins."
             interval-end "The first wall time after an interval."
             interval-contained "The intervals that lie inside an interval."
             interval-type "The :TYPE that a program has given to an interval."
             interval-data "The :DATA that a program has given to an interval.")
      by #'cddr
      do (setf (documentation name 'function) text))
