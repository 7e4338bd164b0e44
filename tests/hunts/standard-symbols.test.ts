/** Each symbol of COMMON-LISP is what the standard says it is, and nothing more (section 11.1.2.1). */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { lispCases } from "../support/lisp.ts";

const setup = `
  (defparameter *kinds* '(${readFileSync(join(import.meta.dirname, "standard-symbols.lisp"), "utf8")}))
  (defun listed (&rest kinds) (loop for kind in kinds append (rest (assoc kind *kinds*))))
  (defun standard-symbols () (loop for symbol being the external-symbols of :cl collect symbol))
  (defun failing (test &rest kinds) (remove-if test (apply #'listed kinds)))
  (defun unlisted (test &rest kinds)
    (set-difference (remove-if-not test (standard-symbols)) (apply #'listed kinds)))
  (defun function-name-p (name)
    (and (fboundp name) (not (macro-function name)) (not (special-operator-p name))
         (functionp (fdefinition name))))
  (defun special-p (name)
    (eval \`(let ((,name (symbol-value ',name)))
             (progv '(,name) '(marker) (eq ,name 'marker)))))
  (defun place-p (name)
    (or (fboundp \`(setf ,name))
        (not (search "FUNCALL" (prin1-to-string (macroexpand-1 \`(setf (,name a b) c)))))))`;

lispCases(
  "the standard symbols",
  [
    ["(length (standard-symbols))", "978"],
    ["(set-exclusive-or (standard-symbols) (apply #'listed (mapcar #'first *kinds*)))", "NIL"],
    ["(failing #'special-operator-p :special-operator)", "NIL"],
    ["(failing #'macro-function :macro)", "NIL"],
    ["(failing #'function-name-p :function :generic-function)", "NIL"],
    [
      "(failing (lambda (name) (typep (fdefinition name) 'generic-function)) :generic-function)",
      "NIL",
    ],
    ["(failing #'place-p :accessor)", "NIL"],
    ["(failing (lambda (name) (and (boundp name) (constantp name))) :constant)", "NIL"],
    ["(failing (lambda (name) (and (boundp name) (special-p name))) :variable)", "NIL"],
    ["(failing (lambda (name) (eq name (class-name (find-class name)))) :class :condition)", "NIL"],
    ["(failing (lambda (name) (subtypep name 'condition)) :condition)", "NIL"],
    ["(failing (lambda (name) (typep (typep 1 name) 'boolean)) :type :class :condition)", "NIL"],
    ["(unlisted #'special-operator-p :special-operator)", "NIL"],
    ["(unlisted #'fboundp :special-operator :macro :function :generic-function :syntax)", "NIL"],
    ["(unlisted #'boundp :constant :variable)", "NIL"],
    ["(unlisted #'constantp :constant)", "NIL"],
  ],
  setup,
);
