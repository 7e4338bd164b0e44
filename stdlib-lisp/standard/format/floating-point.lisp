;;;; The floating-point printers (22.3.3).
;;;;
;;;; A magnitude is handled as a DECIMAL, whose value is 0.DIGITS * 10^POINT (see the primitives in
;;;; decimals.ts). Scaling only moves the point, so it loses nothing.

(in-package :cleat-core)

(defun float-sign-text (float plus-p)
  (cond ((minusp (if (zerop float) (float-sign float) float)) "-")
        (plus-p "+")
        (t "")))

(defun places-that-fit (room point)
  "How many places follow the point in ROOM columns. NIL, for all, where ROOM is of no use."
  (and room (> room 1) (max 0 (- room 1 (max point 0)))))

(defun write-decimal-field (sign digits point places suffix width overflow pad-character stream)
  "Writes a rounded decimal. PLACES is NIL for as many as it has, and WIDTH is NIL for no padding.
The zeros that a reader could do without are there only where they fit. Returns OVERFLOW if
that has filled the field."
  (let* ((whole-places (max point 0))
         (fraction-places (or places (max (- (length digits) point) 0)))
         (spare (and width
                     (- width (length sign) whole-places 1 fraction-places (length suffix)))))
    (flet ((claim-column (needed-p)
             (when (or needed-p (null spare) (plusp spare))
               (when spare
                 (decf spare))
               t)))
      (when (and (null places) (zerop fraction-places) (claim-column (zerop whole-places)))
        (setf fraction-places 1))
      (when (and (zerop whole-places) (claim-column (zerop fraction-places)))
        (setf whole-places 1)))
    (cond ((and overflow spare (minusp spare))
           (write-repeated overflow width stream)
           overflow)
          (t
           (write-repeated pad-character (or spare 0) stream)
           (write-string sign stream)
           (write-decimal digits point whole-places fraction-places stream)
           (write-string suffix stream)
           nil))))

;;; ~F, and what the others share with it

(defun write-fixed-float (float width places scale overflow pad-character plus-p stream)
  (multiple-value-bind (digits point) (float-decimal float (or width places))
    (let* ((sign (float-sign-text float plus-p))
           (point (if (zerop float) 0 (+ point scale)))
           (limit (or places (places-that-fit (and width (- width (length sign))) point))))
      (multiple-value-bind (digits point) (round-decimal float digits point limit)
        (write-decimal-field sign digits point places "" width overflow pad-character stream)))))

(defun printable-float (object)
  "The finite float that these directives print for OBJECT, or NIL if there is none."
  (flet ((within-p (least most)
           (or (zerop object) (<= least (abs object) most))))
    (cond ((floatp object)
           (and (float-finite-p object) object))
          ((not (rationalp object)) nil)
          ((within-p least-positive-normalized-single-float most-positive-single-float)
           (coerce object 'single-float))
          ((within-p least-positive-normalized-double-float most-positive-double-float)
           (coerce object 'double-float)))))

(defmacro with-printable-float ((float object width &optional (left-p `(numberp ,object)))
                                &body body)
  "Runs BODY if OBJECT has a float, and otherwise writes it to STREAM in decimal, as by ~A."
  `(let ((,float (printable-float ,object)))
     (if ,float
         (progn ,@body)
         (write-in-place-of-float ,object ,width ,left-p stream))))

(defun write-in-place-of-float (object width left-p stream)
  (let ((text (write-to-string object :base 10 :radix nil :escape nil :readably nil)))
    (write-padded text (- (or width 0) (length text)) #\Space left-p stream)))

(define-directive compile-fixed-directive (:at)
    ((width nil integer) (places nil (integer 0)) (scale 0 integer)
     (overflow nil character) (pad-character #\Space character))
  (let ((object (next)))
    (with-printable-float (float object width)
      (write-fixed-float float width places scale overflow pad-character at-p stream))))

;;; ~E

(defun default-exponent-marker (float)
  (cond ((typep float *read-default-float-format*) #\e)
        ((typep float 'single-float) #\f)
        (t #\d)))

(defun exponent-text (marker exponent digit-count)
  (format nil "~c~:[+~;-~]~v,'0d" marker (minusp exponent) digit-count (abs exponent)))

(defun write-exponential-float (float width places exponent-digits scale overflow pad-character
                                marker plus-p stream)
  (multiple-value-bind (digits point) (float-decimal float)
    (let* ((sign (float-sign-text float plus-p))
           (marker (or marker (default-exponent-marker float)))
           (exponent (- (if (zerop float) 1 point) scale))
           (suffix (exponent-text marker exponent exponent-digits))
           ;; One significant digit at least must be left.
           (fewest-places (max (- 1 scale) 0))
           (places (and places
                        (max (if (plusp scale) (- places scale -1) places) fewest-places)))
           (limit (or places
                      (places-that-fit (and width (- width (length sign) (length suffix))) scale))))
      (multiple-value-bind (digits point)
          (round-decimal float digits scale (and limit (max limit fewest-places)))
        (when (> point scale)
          (setf suffix (exponent-text marker (1+ exponent) exponent-digits)))
        (if (and width overflow exponent-digits (> (- (length suffix) 2) exponent-digits))
            (write-repeated overflow width stream)
            (write-decimal-field sign digits (if (zerop float) (min (max scale 0) 1) scale) places
                                 suffix width overflow pad-character stream))))))

;;; ~G

(defun write-general-float (float width places exponent-digits scale overflow pad-character
                            marker plus-p stream)
  (multiple-value-bind (digits point) (float-decimal float)
    (let* ((point (if (zerop float) 1 point))
           (places (or places (max (- (length digits) (min point 0)) point)))
           (blanks (+ (or exponent-digits 2) 2)))
      (cond ((<= 0 point places)
             (write-repeated (or (write-fixed-float float (and width (- width blanks))
                                                    (- places point) 0 overflow pad-character
                                                    plus-p stream)
                                 #\Space)
                             blanks stream))
            (t
             (write-exponential-float float width places exponent-digits scale
                                      overflow pad-character marker plus-p stream))))))

(defun compile-exponent-directive (directive writer)
  "Compiles ~E or ~G, which take the same parameters."
  (directive-step (directive :at)
      ((width nil integer) (places nil (integer 0)) (exponent-digits nil integer)
       (scale 1 integer) (overflow nil character) (pad-character #\Space character)
       (marker nil character))
    (let ((object (next)))
      (with-printable-float (float object width)
        (funcall writer float width places exponent-digits scale overflow pad-character marker
                 at-p stream)))
    nil))

(defun compile-exponential-directive (directive)
  (compile-exponent-directive directive #'write-exponential-float))

(defun compile-general-directive (directive)
  (compile-exponent-directive directive #'write-general-float))

;;; ~$

(define-directive compile-monetary-directive (:colon :at :both)
    ((places 2 (integer 0)) (fewest-whole-places 1 integer) (width 0 integer)
     (pad-character #\Space character))
  (let ((object (next)))
    (with-printable-float (float object width t)
      (multiple-value-bind (digits point)
          (multiple-value-call #'round-decimal float (float-decimal float t) places)
        (let* ((sign (float-sign-text float at-p))
               (whole-places (max point fewest-whole-places 0))
               (padding (- width (length sign) whole-places 1 places)))
          (write-padded sign padding pad-character (not colon-p) stream)
          (write-decimal digits point whole-places places stream))))))
