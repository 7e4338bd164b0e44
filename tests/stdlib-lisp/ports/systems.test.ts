import { lispCases } from "../../support/lisp.ts";

lispCases(
  "closer-mop",
  [
    [`(eq 'c2mop:class-slots 'mop:class-slots)`, "T"],
    [`(list (eq 'c2cl:car 'car) (eq 'c2cl:class-slots 'mop:class-slots) c2cl:nil)`, "(T T NIL)"],
    [
      `(mapcar #'c2mop:slot-definition-name
               (c2mop:class-slots (c2mop:ensure-finalized (find-class 'child))))`,
      "(A B)",
    ],
    [`(list (c2mop:subclassp 'child 'parent) (c2mop:subclassp 'parent 'child))`, "(T NIL)"],
    [`(c2mop:required-args '(a b &optional c))`, "(A B)"],
    [
      `(defgeneric twice (x) (:method (x) x))
       (c2mop:ensure-method #'twice '(lambda (x) (* 2 (call-next-method)))
                            :specializers (list (find-class 'integer)))
       (list (twice 4) (twice :a))`,
      "(8 :A)",
    ],
    [
      `(defclass tagged-class (standard-class) ((tag :initarg tag :reader tag)))
       (defmethod c2mop:validate-superclass ((class tagged-class) (parent standard-class)) t)
       (defclass tagged () () (:metaclass tagged-class) (tag . :dotted))
       (tag (find-class 'tagged))`,
      ":DOTTED",
    ],
  ],
  `(require :closer-mop) (defclass parent () (a)) (defclass child (parent) (b))`,
);

lispCases(
  "trivial-gray-streams",
  [
    [
      `(let ((buffer (make-string 3)) (stream (make-instance 'letters)))
         (list (file-position stream 2) (read-sequence buffer stream) buffer (file-position stream)))`,
      `(T 3 "CDE" 5)`,
    ],
    [
      `(let ((stream (make-instance 'spans)))
         (write-sequence #(1 2 3) stream :start 1)
         (slot-value stream 'span))`,
      "(1 3)",
    ],
    [
      `(defmethod trivial-gray-streams:stream-write-string ((stream spans) text &optional start end)
         (setf (slot-value stream 'span) (list text start end)))
       (let ((stream (make-instance 'spans)))
         (write-string "hello" stream :start 1)
         (slot-value stream 'span))`,
      `("hello" 1 5)`,
    ],
  ],
  `(require :trivial-gray-streams)
   (defclass letters (trivial-gray-streams:fundamental-character-input-stream
                      trivial-gray-streams:trivial-gray-stream-mixin)
     ((index :initform 0 :reader trivial-gray-streams:stream-file-position)))
   (defmethod trivial-gray-streams:stream-read-char ((stream letters))
     (code-char (+ 64 (incf (slot-value stream 'index)))))
   (defmethod (setf trivial-gray-streams:stream-file-position) (index (stream letters))
     (setf (slot-value stream 'index) index))
   (defclass spans (trivial-gray-streams:fundamental-binary-output-stream) (span))
   (defmethod trivial-gray-streams:stream-write-sequence ((stream spans) sequence start end &key)
     (setf (slot-value stream 'span) (list start end)))`,
);

lispCases(
  "trivial-garbage",
  [
    [`(tg:weak-pointer-value (tg:make-weak-pointer :kept))`, ":KEPT"],
    [
      `(tg:hash-table-weakness (tg:make-weak-hash-table :weakness :key :weakness-matters t))`,
      ":KEY",
    ],
    [
      `(defvar *finalized* nil)
       (defvar *pointer* (tg:make-weak-pointer (tg:finalize (list 1) (lambda () (setf *finalized* t)))))
       (tg:gc :full t)
       (list (tg:weak-pointer-value *pointer*) *finalized*)`,
      "(NIL T)",
    ],
  ],
  "(require :trivial-garbage)",
);
