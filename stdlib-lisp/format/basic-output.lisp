;;;; Basic output (22.3.1), printer operations (22.3.4), ~T (22.3.6.1), ~P (22.3.8.3) and the
;;;; ignored newline (22.3.9.3).

(in-package :cleat-core)

(defun write-spelled-character (character stream)
  (let ((name (and (or (char= character #\Space) (not (graphic-char-p character)))
                   (char-name character))))
    (if name
        (write-string name stream)
        (write-char character stream))))

(define-directive compile-character-directive (:colon :at :both) ()
  (let ((character (next character)))
    (cond (colon-p (write-spelled-character character stream))
          (at-p (prin1 character stream))
          (t (write-char character stream)))))

(defun compile-repeat-directive (directive character)
  (directive-step (directive) ((count 1 integer))
    (write-repeated character count stream)))

(define-directive compile-fresh-line-directive () ((count 1 integer))
  (when (plusp count)
    (fresh-line stream)
    (write-repeated #\Newline (1- count) stream)))

(define-directive compile-ignored-newline-directive (:colon :at) ()
  (cond (colon-p (write-string (directive-text directive) stream))
        (at-p (terpri stream))))

(define-directive compile-plural-directive (:colon :at :both) ()
  (when colon-p
    (back-up-arguments arguments 1 directive))
  (write-string (if (eql (next) 1)
                    (if at-p "y" "")
                    (if at-p "ies" "s"))
                stream))

;;; Printing objects

(defun padded-width (width minimum increment)
  "The least width that reaches MINIMUM from WIDTH in steps of INCREMENT."
  (cond ((>= width minimum) width)
        ((eql increment 1) minimum)
        (t (+ width (* increment (ceiling (- minimum width) increment))))))

(defun write-padded (text padding pad-character left-p stream)
  (when left-p
    (write-repeated pad-character padding stream))
  (write-string text stream)
  (unless left-p
    (write-repeated pad-character padding stream)))

(defun compile-print-directive (directive escape-p)
  (directive-step (directive :colon :at :both)
      ((minimum-width 0 integer) (increment 1 (integer 1)) (minimum-padding 0 integer)
       (pad-character #\Space character))
    (let* ((object (next))
           (empty-list-p (and colon-p (null object))))
      (cond ((or empty-list-p (plusp minimum-width) (plusp minimum-padding))
             (let* ((text (cond (empty-list-p "()")
                                (escape-p (prin1-to-string object))
                                (t (princ-to-string object))))
                    (width (padded-width (+ (length text) (max minimum-padding 0))
                                         minimum-width increment)))
               (write-padded text (- width (length text)) pad-character at-p stream)))
            (escape-p (prin1 object stream))
            (t (princ object stream))))
    nil))

(define-directive compile-write-directive (:colon :at :both) ()
  (let ((object (next))
        (*print-pretty* (or colon-p *print-pretty*))
        (*print-level* (if at-p nil *print-level*))
        (*print-length* (if at-p nil *print-length*)))
    (write object :stream stream)))

;;; Tabulation

(defun tab-width (relative-p column target increment)
  "How many spaces ~T or ~@T writes at COLUMN."
  (cond (relative-p (if (plusp increment)
                        (+ target (mod (- (+ column target)) increment))
                        target))
        ((< column target) (- target column))
        ((plusp increment) (- increment (mod (- column target) increment)))
        (t 0)))

(define-directive compile-tabulate-directive (:colon :at :both)
    ((target 1 integer) (increment 1 integer))
  (let ((target (max target 0))
        (increment (max increment 0)))
    (cond (colon-p
           (pprint-tab (if at-p :section-relative :section) target increment stream))
          ((and (callback-stream-state stream) (stream-typesetter stream))
           (enqueue-tab (stream-typesetter stream) (if at-p :line-relative :line) target increment))
          (t
           (let ((column (stream-column stream)))
             (write-repeated #\Space
                             (cond (column (tab-width at-p column target increment))
                                   (at-p target)
                                   (t 2))
                             stream))))))
