;;;; Places in source, as the editor wants them.

(in-package :cleat-core)

(defvar *buffer-texts* (make-hash-table :test #'equal)
  "For text compiled from a buffer, by the name that stands for its file: a list of the buffer's
name, its file, the position at which the text starts, and its lines.")

(defun remember-buffer-text (text buffer filename position)
  (let ((name (format nil "<~a ~d>" buffer (1+ (hash-table-count *buffer-texts*)))))
    (setf (gethash name *buffer-texts*)
          (list buffer filename position
                (with-input-from-string (stream text)
                  (loop for line = (read-line stream nil) while line collect line))))
    name))

(defun editor-column (text column)
  "The editor counts from 0, and a tab to the next multiple of 8."
  (let ((width 0))
    (dotimes (index (1- column) width)
      (incf width (if (and (< index (length text)) (char= (char text index) #\Tab))
                      (- 8 (mod width 8))
                      1)))))

(defun snippet-hints (lines line column)
  "The text at a place. The editor goes to its nearest copy, should the buffer have changed since."
  (let ((text (or (nth (1- line) lines) "")))
    (and (<= column (length text))
         (list :snippet (subseq text (1- column) (min (length text) (+ column 80)))))))

(defun defining-line-p (text name)
  "Whether TEXT begins a form such as (DEFUN NAME or (DEFSTRUCT (NAME."
  (let* ((start (search "(def" text :test #'char-equal))
         (space (and start (position #\Space text :start start)))
         (from (and space (position-if-not (lambda (each) (find each " (")) text :start space))))
    (and from
         (let ((to (position-if (lambda (each) (find each " ()")) text :start from)))
           (string-equal name text :start2 from :end2 to)))))

(defun current-definition-line (lines line name)
  "If the file was saved since it was loaded, the definition of NAME may have moved from LINE."
  (let ((here (or (nth (1- line) lines) "")))
    (and name
         (not (search name here :test #'char-equal))
         (first (sort (loop for text in lines
                            for number from 1
                            when (defining-line-p text name) collect number)
                      #'< :key (lambda (number) (abs (- number line))))))))

(defun file-location (file line column name)
  (let* ((lines (source-lines file))
         (moved (current-definition-line lines line name))
         (line (or moved line))
         (text (nth (1- line) lines))
         (column (if moved (1+ (position #\( text)) column)))
    `(:location (:file ,file) (:line ,line ,(editor-column text column))
                ,(snippet-hints lines line column))))

(defun editor-location (place &optional name)
  "NAME is a string, if PLACE is that of its definition."
  (destructuring-bind (&optional file line column) place
    (destructuring-bind (&optional buffer filename start lines) (gethash file *buffer-texts*)
      (cond (buffer
             `(:location ,(if filename `(:buffer-and-file ,buffer ,filename) `(:buffer ,buffer))
                         (:offset ,start ,(+ (loop for text in lines
                                                   repeat (1- line)
                                                   sum (1+ (length text)))
                                             (1- column)))
                         ,(snippet-hints lines line column)))
            ((and file (char/= (char file 0) #\<))
             (file-location (ext:native-namestring
                             (merge-pathnames (ext:parse-native-namestring file)))
                            line column name))
            (t '(:error "Its source is in no file of yours."))))))
