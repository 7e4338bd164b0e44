;;;; The JS package: JavaScript from Lisp.

(in-package :cleat-core)

(defpackage :js
  (:use)
  (:documentation "Globals, properties, calls, modules and promises of JavaScript.")
  (:export #:global #:get #:call #:new #:require #:object #:array #:then #:await #:import
           #:typeof
           #:to-lisp #:from-lisp #:keeping-objects #:+false+ #:+undefined+
           #:error #:error-value))

(defconstant js:+false+ +javascript-false+ "JavaScript's false, as NIL becomes null.")
(defconstant js:+undefined+ +javascript-undefined+ "JavaScript's undefined.")

(deftype js:object ()
  "A JavaScript value that has no Lisp counterpart."
  'javascript-object)

(defun follow-properties (object keys)
  "The value at the end of KEYS, not copied."
  (let ((*keep-javascript-objects* t))
    (dolist (key keys object)
      (setq object (javascript-property object key)))))

(defun js:get (object key &rest keys)
  "The property KEY of OBJECT, and then each of KEYS of that in turn. SETF sets the last."
  (let ((path (cons key keys)))
    (javascript-property (follow-properties object (butlast path)) (first (last path)))))

(defun (setf js:get) (value object key &rest keys)
  (let ((path (cons key keys)))
    (setf (javascript-property (follow-properties object (butlast path)) (first (last path)))
          value)))

(defun js:global (name &rest keys)
  "The global variable NAME, and then each of KEYS of that in turn. SETF sets the last."
  (apply #'js:get (javascript-globals) name keys))

(defun (setf js:global) (value name &rest keys)
  (apply #'(setf js:get) value (javascript-globals) name keys))

(defun js:call (object method &rest arguments)
  "Call the METHOD of OBJECT. A JavaScript function by itself is called with FUNCALL."
  (apply #'javascript-call object method arguments))

(defun js:new (constructor &rest arguments)
  "Make an object with CONSTRUCTOR, which is a function or the name of a global one."
  (apply #'javascript-new
         (if (stringp constructor)
             (or (js:global constructor) (error "JavaScript has no global ~s." constructor))
             constructor)
         arguments))

(defun js:require (name)
  "Load a module of Node or npm, as a JavaScript file beside the script would."
  (javascript-require name))

(defun js:object (&rest properties)
  "A plain JavaScript object with PROPERTIES, which are keys and values in turn."
  (apply #'javascript-object-literal properties))

(defun js:array (&rest items)
  "A JavaScript array of ITEMS, which stays an object that JavaScript code can change."
  (apply #'javascript-array-literal items))

(defun js:then (promise on-value &optional on-error)
  "Return a promise of ON-VALUE called on PROMISE's value, or of ON-ERROR on its condition."
  (javascript-then promise on-value on-error))

(defun js:await (promise)
  "Wait for PROMISE and return its value, or signal a JS:ERROR. Callbacks and other threads run."
  (javascript-await promise))

(defun js:import (name)
  "Load an ES module, as a JavaScript file beside the script would, and return its exports."
  (javascript-import name))

(defun js:typeof (object)
  "What JavaScript's typeof says of OBJECT."
  (javascript-typeof object))

(defun js:to-lisp (object &key deep dates)
  "A Lisp copy of a JavaScript array, map or byte array that has been kept as an object.
With DEEP, a copy as plain data: vectors, EQUAL hash tables, T, NIL and :NULL. With DATES too,
a Date becomes a time of CLSQL's."
  (if deep
      (javascript-to-plain-data object dates)
      (javascript-to-lisp object)))

(defun js:from-lisp (data &key dates)
  "A JavaScript copy of plain DATA: an array of a vector or list, an object of a hash table with
string keys, false of NIL and null of :NULL. With DATES, a time of CLSQL's becomes a Date."
  (javascript-from-plain-data data dates))

(defmacro js:keeping-objects (&body body)
  "Run BODY with the arrays, maps and byte arrays that JS functions return kept as objects."
  `(let ((*keep-javascript-objects* t))
     ,@body))
