/** A type means the same whether the compiler sees it or TYPEP does. */
import { expect, test } from "vitest";
import { evaluate } from "../../support/lisp.ts";

const OBJECTS = `(list nil t :k 'a 0 3 -1 (expt 2 53) (expt 2 70) 1/2 0.1 0.5 0.1d0 #c(1 2) #c(1.0 2.0)
  #c(1d0 2d0) #\\a #\\é "" "ab" (make-array 2 :element-type 'character :fill-pointer 1) #(1 2) #*10
  (make-array 0 :element-type nil) (make-array 2 :element-type '(unsigned-byte 8)) #2A((1))
  '(1) '(a . 1) #'car (make-hash-table) (make-point) (make-condition 'error))`;

const TYPES = `t nil * atom list symbol keyword boolean sequence function compiled-function fixnum
  bignum bit ratio number base-char extended-char standard-char string simple-string base-string
  simple-base-string simple-vector bit-vector vector array hash-table point error structure-object
  small (small) (integer 0 5 7) (mod 5 6) (list *) (mod 0) (unsigned-byte 0) (cons 1) (eql) (not)
  (single-float * 0.1d0) (double-float 0.1) (single-float (0.1) 1) (float 0 1) (real 1/2) (rational (0))
  (integer (0) (4)) (unsigned-byte 64) (signed-byte 2000) (complex double-float) (complex single-float)
  (complex integer) (cons integer) (cons t null) (string 2) (simple-string 2) (simple-vector 2)
  (vector t 2) (vector nil) (simple-array (unsigned-byte 8) (*)) (array * 2) (array character)
  (member) (member 0.1 a) (and) (or) (or keyword point) (not (or small string))
  (and integer (satisfies evenp)) (or (string 2) (cons symbol)) no-such-type`;

test("constant and variable types agree, in their errors too", () => {
  const faults = evaluate(`
    (defstruct point)
    (deftype small () '(integer 0 3))
    (flet ((outcome (function &rest arguments)
             (handler-case (and (apply function arguments) t) (error () :error))))
      (loop for type in '(${TYPES})
            for compiled = (eval \`(lambda (x) (typep x ',type)))
            for declared = (eval \`(lambda (x) (declare (type ,type x)) x t))
            nconc (loop for object in ${OBJECTS}
                        for answer = (outcome #'typep object type)
                        unless (and (eq answer (outcome compiled object))
                                    (or (not (eq answer t)) (eq (outcome declared object) t)))
                          collect (list type object))))`);
  expect(faults).toBe("NIL");
});
