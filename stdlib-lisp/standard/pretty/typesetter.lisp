;;;; Dynamic control of the arrangement of output (22.2.1).
;;;;
;;;; A pretty stream hands what is written to it to a TYPESETTER, as a queue of OPERATIONS: strings
;;;; without newlines, and the structures below. Whether a block fits on its line, or a newline is
;;;; taken, depends on what follows. So operations wait in the queue until more text is there than
;;;; the line can hold, a newline is forced, or the outermost block ends. The queue therefore stays
;;;; about one line long, and *PRINT-LINES* can stop a circular list.

(in-package :cleat-core)

(defstruct (section-opener (:constructor nil) (:copier nil) (:predicate nil))
  "What starts a section. That runs up to the next newline whose DEPTH, the number of blocks
around it, is no greater."
  depth)

(defstruct (queued-newline (:include section-opener)
                           (:constructor make-queued-newline (depth kind))
                           (:copier nil))
  ;; A kind that PPRINT-NEWLINE takes, or :LITERAL for a newline character.
  kind)

(defstruct (pretty-block (:include section-opener)
                         (:constructor make-pretty-block (depth per-line-prefix suffix))
                         (:copier nil))
  "Queued after the block's prefix. :END-BLOCK is queued before its suffix."
  per-line-prefix
  suffix
  ;; The rest is filled in when the block leaves the queue.
  (start-column 0)
  ;; What starts each line: the per-line prefixes of this block and those around it, in place.
  (line-prefix "")
  (indentation 0)
  ;; Where the block's latest section began.
  (section-column 0)
  (section-line 0)
  ;; Whether all of it fits on one line.
  flat-p)

(defstruct (queued-indent (:constructor make-queued-indent (relative-to amount)) (:copier nil))
  relative-to
  amount)

(defstruct (queued-tab (:constructor make-queued-tab (kind target increment)) (:copier nil))
  kind
  target
  increment)

(defstruct (typesetter (:constructor make-typesetter (target column)) (:copier nil))
  target
  (line-width (or *print-right-margin* 80))
  (miser-width *print-miser-width*)
  (line-limit (and (not *print-readably*) *print-lines*))
  ;; The side on which operations arrive.
  (queue '())
  (queue-end nil)
  (queued-width 0)
  (depth 0)
  (fresh-line-p (eql column 0))
  ;; The side on which text leaves. The open blocks are innermost first.
  (blocks (list (make-pretty-block 0 nil "")))
  column
  (line 0)
  ;; Blanks at the end of the line so far, held back because a line break drops them.
  (held-blanks 0)
  ;; While the outermost block runs, a function that leaves it.
  (abandon nil))

;;; Output

(defun release-blanks (typesetter)
  (write-repeated #\Space (shiftf (typesetter-held-blanks typesetter) 0)
                  (typesetter-target typesetter)))

(defun emit-blanks (typesetter count)
  (incf (typesetter-held-blanks typesetter) count)
  (incf (typesetter-column typesetter) count))

(defun emit-text (typesetter text)
  (let ((end (length text)))
    (loop while (and (plusp end) (char= (char text (1- end)) #\Space))
          do (decf end))
    (when (plusp end)
      (release-blanks typesetter)
      (write-string text (typesetter-target typesetter) :end end)
      (incf (typesetter-column typesetter) end))
    (emit-blanks typesetter (- (length text) end))))

(defun abbreviate-lines (typesetter)
  "Ends the output as *PRINT-LINES* asks."
  (emit-text typesetter " ..")
  (dolist (block (typesetter-blocks typesetter))
    (emit-text typesetter (pretty-block-suffix block)))
  (release-blanks typesetter)
  (funcall (typesetter-abandon typesetter)))

(defun emit-line-break (typesetter literal-p)
  (let ((block (first (typesetter-blocks typesetter)))
        (limit (typesetter-line-limit typesetter)))
    (if literal-p
        (release-blanks typesetter)
        (setf (typesetter-held-blanks typesetter) 0))
    (incf (typesetter-line typesetter))
    (when (and limit (>= (typesetter-line typesetter) limit))
      (abbreviate-lines typesetter))
    (terpri (typesetter-target typesetter))
    (setf (typesetter-column typesetter) 0)
    (emit-text typesetter (pretty-block-line-prefix block))
    (unless literal-p
      (emit-blanks typesetter
                   (max 0 (- (pretty-block-indentation block) (typesetter-column typesetter))))
      (setf (pretty-block-section-line block) (typesetter-line typesetter)))))

;;; Measuring

(defun queued-tab-width (tab column section-column)
  (let ((kind (queued-tab-kind tab)))
    (tab-width (member kind '(:line-relative :section-relative))
               (if (member kind '(:section :section-relative)) (- column section-column) column)
               (queued-tab-target tab)
               (queued-tab-increment tab))))

(defun typesetter-end-column (typesetter)
  "The column after all that is queued, if no newline is taken and no tab moves."
  (+ (typesetter-column typesetter) (typesetter-queued-width typesetter)))

(defun forced-newline-p (newline)
  (member (queued-newline-kind newline) '(:mandatory :literal)))

(defun section-fit (typesetter complete-p)
  "Says whether the section that the head of the queue opens :FITS on the line or :OVERFLOWS it.
Unless the queue is COMPLETE-P, it may be too soon to tell, and the answer is NIL."
  (let* ((opener (first (typesetter-queue typesetter)))
         (depth (section-opener-depth opener))
         (width (typesetter-line-width typesetter))
         (column (typesetter-column typesetter))
         (text-end column)              ; A tab with no text after it takes no room.
         (section-columns (list column))
         (outer-blocks (if (pretty-block-p opener)
                           (typesetter-blocks typesetter)
                           (rest (typesetter-blocks typesetter)))))
    (dolist (operation (rest (typesetter-queue typesetter))
                       (cond ((> text-end width) :overflows) (complete-p :fits)))
      (when (> text-end width)
        (return :overflows))
      (typecase operation
        (string (setq text-end (incf column (length operation))))
        (queued-newline (cond ((<= (section-opener-depth operation) depth) (return :fits))
                              ((forced-newline-p operation) (return :overflows)))
                        (setf (first section-columns) column))
        (pretty-block (push column section-columns))
        (queued-tab (incf column (queued-tab-width operation column (first section-columns))))
        ((eql :end-block)
         (setf section-columns (or (rest section-columns)
                                   (list (pretty-block-section-column (pop outer-blocks))))))))))

(defun miser-style-p (typesetter block)
  (let ((miser-width (typesetter-miser-width typesetter)))
    (and miser-width
         (<= (- (typesetter-line-width typesetter) (pretty-block-start-column block))
             miser-width))))

(defun newline-fit (typesetter newline complete-p)
  "Like SECTION-FIT: :OVERFLOWS if NEWLINE is to be taken."
  (let ((block (first (typesetter-blocks typesetter)))
        (kind (queued-newline-kind newline)))
    (cond ((pretty-block-flat-p block) :fits)
          ((or (not (member kind '(:miser :fill))) (miser-style-p typesetter block)) :overflows)
          ((eq kind :miser) :fits)
          ((> (typesetter-line typesetter) (pretty-block-section-line block)) :overflows)
          (t (section-fit typesetter complete-p)))))

;;; Carrying out operations

(defun open-pretty-block (typesetter block flat-p)
  (let ((column (typesetter-column typesetter))
        (outer-prefix (pretty-block-line-prefix (first (typesetter-blocks typesetter))))
        (prefix (pretty-block-per-line-prefix block)))
    (setf (pretty-block-flat-p block) flat-p
          (pretty-block-start-column block) column
          (pretty-block-indentation block) column
          (pretty-block-section-column block) column
          (pretty-block-section-line block) (typesetter-line typesetter)
          (pretty-block-line-prefix block)
          (if prefix
              (format nil "~va~a" (- column (length prefix)) outer-prefix prefix)
              outer-prefix))
    (push block (typesetter-blocks typesetter))))

(defun perform-operation (typesetter operation complete-p)
  "Carries out the operation at the head of the queue. Returns NIL if it has to wait."
  (let ((block (first (typesetter-blocks typesetter)))
        (column (typesetter-column typesetter)))
    (etypecase operation
      (string
       (decf (typesetter-queued-width typesetter) (length operation))
       (emit-text typesetter operation))
      (queued-newline
       (case (newline-fit typesetter operation complete-p)
         ((nil) (return-from perform-operation nil))
         (:overflows (emit-line-break typesetter (eq (queued-newline-kind operation) :literal))))
       (setf (pretty-block-section-column block) (typesetter-column typesetter)))
      (pretty-block
       (let ((fit (if (pretty-block-flat-p block) :fits (section-fit typesetter complete-p))))
         (unless fit
           (return-from perform-operation nil))
         (open-pretty-block typesetter operation (eq fit :fits))))
      ((eql :end-block) (pop (typesetter-blocks typesetter)))
      (queued-indent
       (unless (miser-style-p typesetter block)
         (setf (pretty-block-indentation block)
               (+ (queued-indent-amount operation)
                  (if (eq (queued-indent-relative-to operation) :block)
                      (pretty-block-start-column block)
                      column)))))
      (queued-tab
       (emit-blanks typesetter
                    (queued-tab-width operation column (pretty-block-section-column block)))))
    t))

(defun advance-queue (typesetter complete-p)
  "Carries out the first operation, if there is one that need not wait, and says whether it did."
  (let ((queue (typesetter-queue typesetter)))
    (when (and queue (perform-operation typesetter (first queue) complete-p))
      (setf (typesetter-queue typesetter) (rest queue))
      t)))

(defun drain-queue (typesetter complete-p)
  (loop while (advance-queue typesetter complete-p)))

;;; Queueing

(defun enqueue-operation (typesetter operation)
  (let ((cell (list operation)))
    (if (typesetter-queue typesetter)
        (setf (cdr (typesetter-queue-end typesetter)) cell)
        (setf (typesetter-queue typesetter) cell))
    (setf (typesetter-queue-end typesetter) cell)))

(defun enqueue-newline (typesetter kind)
  (let ((newline (make-queued-newline (typesetter-depth typesetter) kind)))
    (enqueue-operation typesetter newline)
    (when (forced-newline-p newline)
      (setf (typesetter-fresh-line-p typesetter) t)
      (drain-queue typesetter nil))))

(defun enqueue-line-text (typesetter text)
  (when (plusp (length text))
    (enqueue-operation typesetter text)
    (setf (typesetter-fresh-line-p typesetter) nil)
    (incf (typesetter-queued-width typesetter) (length text))
    (loop while (and (> (typesetter-end-column typesetter) (typesetter-line-width typesetter))
                     (advance-queue typesetter nil)))))

(defun enqueue-text (typesetter text)
  (let ((start 0))
    (dotimes (index (length text))
      (when (char= (char text index) #\Newline)
        (enqueue-line-text typesetter (subseq text start index))
        (enqueue-newline typesetter :literal)
        (setf start (1+ index))))
    (enqueue-line-text typesetter (if (zerop start) text (subseq text start)))))

(defun enqueue-tab (typesetter kind target increment)
  (setf (typesetter-fresh-line-p typesetter) nil)
  (enqueue-operation typesetter (make-queued-tab kind target increment)))

(defun enqueue-block-start (typesetter prefix per-line-p suffix)
  (enqueue-text typesetter prefix)
  (enqueue-operation typesetter (make-pretty-block (typesetter-depth typesetter)
                                                   (and per-line-p prefix)
                                                   suffix))
  (incf (typesetter-depth typesetter)))

(defun enqueue-block-end (typesetter depth suffix)
  "Ends the block that began at DEPTH, and any within it that were left open."
  (loop while (> (typesetter-depth typesetter) depth)
        do (decf (typesetter-depth typesetter))
           (enqueue-operation typesetter :end-block))
  (enqueue-text typesetter suffix))

;;; Pretty streams

(defun stream-typesetter (stream)
  "NIL unless STREAM is a pretty stream whose outermost block is still running."
  (let ((state (callback-stream-state stream)))
    (and (typesetter-p state) (typesetter-abandon state) state)))

(defun make-pretty-stream (typesetter)
  (make-callback-stream (lambda (text)
                          (if (typesetter-abandon typesetter)
                              (enqueue-text typesetter text)
                              (write-string text (typesetter-target typesetter))))
                        (lambda ()
                          (if (typesetter-fresh-line-p typesetter)
                              0
                              (typesetter-end-column typesetter)))
                        typesetter))

(defun call-with-pretty-stream (function stream)
  (if (stream-typesetter stream)
      (funcall function stream)
      (let ((typesetter (make-typesetter stream (or (stream-column stream) 0))))
        (block typesetting
          (setf (typesetter-abandon typesetter) (lambda () (return-from typesetting)))
          (unwind-protect (progn (funcall function (make-pretty-stream typesetter))
                                 (drain-queue typesetter t)
                                 (release-blanks typesetter))
            (setf (typesetter-abandon typesetter) nil)))))
  nil)
