import { lispCases, signals } from "../../../support/lisp.ts";

const malformed = signals("program-error");

lispCases(
  "defpackage",
  [
    ["(documentation (find-package :shop) t)", '"Sells things."'],
    ["(list (eq 'shop:list 'list) (eq 'shop:nil nil) (eq 'shop::ware 'depot::ware))", "(NIL T T)"],
    ["(package-use-list (defpackage :bare))", "NIL"],
    [
      '(progn (defpackage :bare (:nicknames :b) (:export #:a)) (find-symbol "A" :b))',
      "BARE:A, :EXTERNAL",
    ],
    ["(eval '(defpackage :bad (:colour :red)))", malformed],
    ["(eval '(defpackage :bad :use))", malformed],
    ["(eval '(defpackage :bad (:size 1) (:size 2)))", malformed],
    ["(eval '(defpackage :bad (:intern #:a) (:export #:a)))", malformed],
    ["(eval '(defpackage :bad (:shadow #:car) (:import-from :cl #:car)))", malformed],
    ["(defpackage :bad (:use :no-such-package))", signals("package-error")],
    ["(defpackage :bad (:import-from :depot #:absent))", signals("package-error")],
    ["(find-package :bad)", "NIL"],
  ],
  `(defpackage :depot (:use) (:intern #:ware) (:export #:crate))
   (defpackage :shop
     (:export #:list #:nil) (:use :cl) (:shadow #:list) (:import-from :depot #:ware)
     (:documentation "Sells things."))
   (defpackage :stall (:use :depot) (:intern #:till))`,
);

lispCases("iteration", [
  ["(let ((n 0)) (do-external-symbols (s :cl (list s n)) (incf n)))", "(NIL 978)"],
  [
    "(let (all) (do-symbols (s :stall (sort all #'string<)) (push s all)))",
    "(DEPOT:CRATE STALL::TILL)",
  ],
  ["(do-all-symbols (s) (when (eq s 'stall::till) (return :found)))", ":FOUND"],
  [
    "(with-package-iterator (next '(:stall) :inherited) (list (multiple-value-list (next)) (next)))",
    '((T DEPOT:CRATE :INHERITED #<PACKAGE "STALL">) NIL)',
  ],
  ["(eval '(with-package-iterator (next :cl) (next)))", malformed],
]);
