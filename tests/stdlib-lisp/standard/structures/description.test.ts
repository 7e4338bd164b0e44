import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
(defstruct base (fixed 1 :read-only t))`;

lispCases(
  "malformed definitions",
  [
    ["(macroexpand '(defstruct (s (:colour red))))", signals("program-error")],
    ["(macroexpand '(defstruct (s (:copier a) (:copier b))))", signals("simple-error")],
    ["(macroexpand '(defstruct (s (:initial-offset 1))))", signals("simple-error")],
    ["(macroexpand '(defstruct (s (:type list) (:predicate s-p))))", signals("simple-error")],
    ["(macroexpand '(defstruct (s (:type (vector bit)) :named)))", signals("simple-error")],
    ["(macroexpand '(defstruct (s (:include nowhere))))", signals("program-error")],
    ["(macroexpand '(defstruct (s (:type list) (:include base))))", signals("program-error")],
    ["(macroexpand '(defstruct (s (:include base (other 1)))))", signals("program-error")],
    [
      "(macroexpand '(defstruct (s (:include base (fixed 1 :read-only nil)))))",
      signals("program-error"),
    ],
    ["(macroexpand '(defstruct (base (:include base))))", signals("program-error")],
    ["(macroexpand '(defstruct (s (:include base)) fixed))", signals("program-error")],
    ["(macroexpand '(defstruct s a :a))", signals("program-error")],
    ["(macroexpand '(defstruct s (a 1 :type)))", signals("program-error")],
    ['(macroexpand \'(defstruct "s"))', signals("program-error")],
  ],
  setup,
);
