;;;; Compiling for the editor, and places as the editor wants them.

(in-package :cleat-core)

(defvar *buffer-texts* (make-hash-table :test #'equal)
  "For text compiled from a buffer, by the name that stands for its file: a list of the buffer's
name, its file, the position at which the text starts, and the index of each of its lines.")

(defun remember-buffer-text (text buffer filename position)
  (let ((name (format nil "<~a ~d>" buffer (1+ (hash-table-count *buffer-texts*)))))
    (setf (gethash name *buffer-texts*)
          (list buffer filename position
                (cons 0 (loop for character across text
                              for index from 1
                              when (char= character #\Newline) collect index))))
    name))

(defun editor-column (file line column)
  "The editor counts from 0, and a tab to the next multiple of 8."
  (let ((text (or (and (> column 1) (nth (1- line) (source-lines file))) ""))
        (width 0))
    (dotimes (index (1- column) width)
      (incf width (if (and (< index (length text)) (char= (char text index) #\Tab))
                      (- 8 (mod width 8))
                      1)))))

(defun editor-location (place)
  (destructuring-bind (&optional file line column) place
    (destructuring-bind (&optional buffer filename start lines) (gethash file *buffer-texts*)
      (cond (buffer
             `(:location ,(if filename `(:buffer-and-file ,buffer ,filename) `(:buffer ,buffer))
                         (:offset ,start ,(+ (nth (1- line) lines) (1- column)))
                         nil))
            ((and file (char/= (char file 0) #\<))
             (let ((name (ext:native-namestring
                          (merge-pathnames (ext:parse-native-namestring file)))))
               `(:location (:file ,name) (:line ,line ,(editor-column name line column)) nil)))
            (t '(:error "Its source is in no file of yours."))))))

(defun signal-editor-note (server condition severity place)
  (signal (server-symbol server 'compiler-condition)
          :original-condition condition :severity severity
          :message (princ-to-string condition) :location (editor-location place)))

(defun call-noting-for-editor (server function)
  (handler-bind ((warning (lambda (warning)
                            (signal-editor-note server warning (warning-severity warning)
                                                (multiple-value-list (warning-place warning))))))
    (funcall function)))

(defun compile-for-editor (server file function)
  "Calls FUNCTION, which compiles FILE. If that cannot be read, returns as for a failure."
  (handler-bind (((or reader-error end-of-file)
                   (lambda (condition)
                     (let ((position (position-of-reading-fault condition)))
                       (when position
                         (signal-editor-note server condition :read-error (cons file position))
                         (return-from compile-for-editor (values nil t t)))))))
    (call-noting-for-editor server function)))

(define-back-end call-with-compilation-hooks (function)
  (call-noting-for-editor server function))

(define-back-end (swank-compile-file slynk-compile-file)
    (input output load-p external-format &key policy)
  (declare (ignore policy))
  (multiple-value-bind (compiled warnings-p failure-p)
      (compile-for-editor server (ext:native-namestring (merge-pathnames input))
                          (lambda ()
                            (compile-file input :output-file output
                                                :external-format (or external-format :default))))
    (when (and compiled load-p)
      (load compiled))
    (values compiled warnings-p failure-p)))

(define-back-end (swank-compile-string slynk-compile-string)
    (text &key buffer position filename &allow-other-keys)
  (let ((name (remember-buffer-text text buffer filename position)))
    (multiple-value-bind (load warnings-p failure-p)
        (compile-for-editor server name
                            (lambda ()
                              (call-noting-warnings
                               (lambda () (with-compilation-unit () (compile-text text name))))))
      (declare (ignore warnings-p))
      (when load
        (funcall load))
      (not failure-p))))

(define-back-end macroexpand-all (form &optional environment)
  (funcall (find-symbol "MACROEXPAND-ALL" "CLEAT-CLTL2") form environment))
