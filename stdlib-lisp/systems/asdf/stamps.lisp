;;;; Carrying out a plan, and knowing which of its actions are needed.
;;;;
;;;; An action's cause is a digest of its input files and of the stamps of the actions that it
;;;; depends on. Its stamp is the same, unless it was forced, when it is a new token. So a change
;;;; reaches all that depends on it, and clocks are never compared. A record holds the cause and
;;;; stamp of the last performance: in the system, or for an action that writes files, in the cache
;;;; along with a digest of those files.

(in-package :asdf)

(defvar *asdf-verbose* nil "Whether each file that is compiled or loaded is named.")

(defvar *actions-in-progress* '() "The actions being performed, which may themselves operate.")

(defstruct (record (:type list) (:constructor make-record (cause stamp &optional outputs)))
  cause stamp outputs)

(defun action-key (operation component)
  (cons (class-name (class-of operation)) (rest (component-find-path component))))

(defun performance (operation component)
  "The record of the action in this Lisp."
  (values (gethash (action-key operation component)
                   (system-performed (component-system component)))))

(defun (setf performance) (record operation component)
  (setf (gethash (action-key operation component) (system-performed (component-system component)))
        record))

(defun action-cause (action produced)
  "PRODUCED holds the files for which a stamp already stands. Their bytes may differ by process."
  (let ((component (action-component action)))
    (cleat-core::strings-digest
     `(,(component-name component)
       ,@(if-let (file (and (typep component 'system) (system-source-file component)))
           (list (definition-signature file)))
       ,@(loop for file in (append (input-files (action-operation action) component)
                                   (additional-input-files (action-operation action) component))
               unless (gethash (namestring file) produced)
                 collect (file-signature file))
       ,@(mapcar #'action-stamp (action-dependencies action))))))

;;; Records in the cache

(defun record-pathname (outputs)
  (let ((output (cached-pathname (first outputs))))
    (make-pathname :name (file-namestring output) :type "stamp" :defaults output)))

(defun outputs-digest (outputs)
  "NIL if one of them is missing."
  (let ((digests (mapcar #'cleat-core::file-digest outputs)))
    (and (every #'identity digests) (cleat-core::strings-digest digests))))

(defun read-record (outputs)
  (with-open-file (stream (record-pathname outputs) :if-does-not-exist nil
                                                    :external-format :latin-1)
    (and stream (slurp-stream-lines stream))))

(defun write-record (record outputs)
  (when (record-outputs record)
    (with-staging-pathname (file (record-pathname outputs))
      (with-output-file (stream file :if-exists :append)
        (format stream "~{~a~%~}" record)))))

(defun shipped-outputs-p (action outputs)
  "Whether OUTPUTS came with the sources, as generated Lisp may, and are no older than the inputs."
  (and (every (lambda (file)
                (and (not (subpathp file (uiop::user-cache)))
                     (not (equal (pathname-type file) (compile-file-type)))
                     (probe-file file)))
              outputs)
       (loop with oldest = (reduce #'min outputs :key #'file-write-date)
             for file in (input-files (action-operation action) (action-component action))
             always (<= (or (safe-file-write-date file) 0) oldest))))

(defun valid-record (action cause outputs)
  "The record that shows ACTION to have been performed for CAUSE, if there is one."
  (let ((record (if outputs
                    (read-record outputs)
                    (performance (action-operation action) (action-component action)))))
    (cond (record (and (equal (record-cause record) cause)
                       (record-stamp record)
                       (or (null outputs) (equal (record-outputs record) (outputs-digest outputs)))
                       record))
          ((and outputs (shipped-outputs-p action outputs))
           (let ((record (make-record cause cause (outputs-digest outputs))))
             (write-record record outputs)
             record)))))

;;; Performing

(defun perform-action (action cause stamp outputs)
  (let ((operation (action-operation action))
        (component (action-component action))
        (*actions-in-progress* (cons action *actions-in-progress*)))
    (when (and *asdf-verbose*
               (typep component 'cl-source-file)
               (typep operation '(or compile-op load-op load-source-op)))
      (explain operation component))
    (setf (performance operation component) nil)
    (ensure-all-directories-exist outputs)
    (call-in-library (component-library component)
                     (lambda () (perform-with-restarts operation component)))
    (let ((record (make-record cause stamp (and outputs (outputs-digest outputs)))))
      (write-record record outputs)
      record)))

(defun in-progress-p (action)
  "Whether an operation further out is at this action, or amid the files of its system."
  (let ((component (action-component action)))
    (some (lambda (other)
            (if (typep (action-component other) 'cl-source-file)
                (eq (component-system (action-component other)) (component-system component))
                (and (eq (action-component other) component)
                     (eq (action-operation other) (action-operation action)))))
          *actions-in-progress*)))

(defun settle-action (action produced forcing around)
  "Give ACTION its stamp, and perform it through the function AROUND if it is needed. FORCING is
:ALWAYS, :NEVER or NIL."
  (let* ((operation (action-operation action))
         (component (action-component action))
         (cause (action-cause action produced))
         (outputs (output-files operation component))
         (record (valid-record action cause outputs)))
    (cond ((eq forcing :never)
           (setf record (or (performance operation component) record)))
          ((in-progress-p action))
          (t (when (or forcing (not record) (not (operation-done-p operation component)))
               (let ((stamp (if (and outputs (or forcing record))
                                (cleat-core::unique-token)
                                cause)))
                 (setf record (funcall around
                                       (lambda () (perform-action action cause stamp outputs))))))
             (setf (performance operation component) record)))
    (dolist (file outputs)
      (setf (gethash (namestring file) produced) t))
    (setf (action-stamp action) (if record (record-stamp record) cause))))

(defun compilation-p (action)
  (and (typep (action-operation action) 'compile-op)
       (typep (action-component action) 'cl-source-file)))

(defun call-showing-progress (function component number total)
  "Call FUNCTION, while a line of the terminal says which file is being compiled."
  (flet ((show (text)
           (format *error-output* "~a~c" text #\Return)
           (finish-output *error-output*)))
    (let* ((line (format nil "; [~d/~d] Compiling ~{~a~^/~}"
                         number total (component-find-path component)))
           (shown (subseq line 0 (min (length line) 79))))
      (fresh-line *error-output*)
      (show shown)
      (unwind-protect (funcall function)
        (show (make-string (length shown) :initial-element #\Space))))))

(defun perform-actions (plan forcing)
  "FORCING is a function of a system, whose value is as for SETTLE-ACTION."
  (let ((produced (make-hash-table :test 'equal))
        (total (count-if #'compilation-p plan))
        (number 0)
        (terminal (interactive-stream-p *error-output*))
        (slow-from (+ (get-internal-real-time) (floor internal-time-units-per-second 2))))
    (dolist (action plan)
      (when (compilation-p action)
        (incf number))
      (settle-action action produced
                     (funcall forcing (component-system (action-component action)))
                     (if (and terminal (compilation-p action)
                              (> (get-internal-real-time) slow-from))
                         (lambda (function)
                           (call-showing-progress function (action-component action) number total))
                         #'funcall)))))
