;;;; Basic output (22.3.1), printer operations (22.3.4) and the ignored newline (22.3.9.3).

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
