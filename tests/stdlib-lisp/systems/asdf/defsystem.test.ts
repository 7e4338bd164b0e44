import { lispCases, signals } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";
import { homeEnvironment, writeFiles } from "../../../support/systems.ts";

const home = scratchFolder();
Object.assign(process.env, homeEnvironment(home));

const note = (name: string) => `(push :${name} cl-user::*log*)`;
const noting = (...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [`${path}.lisp`, note(path.split("/").at(-1))]));

writeFiles(`${home}/common-lisp`, {
  "order/order.asd": `
    (defsystem "order" :version "1.2.3" :author "A" :license "MIT" :depends-on (:base)
      :components ((:file "last" :depends-on ("inner"))
                   (:module "inner" :pathname "src/" :serial t
                    :components ((:file "one") (:file "never" :if-feature (:not :cleat))
                                 (:file "deep/two") (:static-file "notes.txt")))
                   (:file "renamed" :pathname "other.name"))
      :in-order-to ((test-op (test-op "order/test"))))
    (defsystem "order/test" :depends-on ("order") :components ((:file "check"))
      :perform (test-op (o c) (push (component-name c) cl-user::*log*))
      :perform (test-op :after (o c) ${note("after")}))`,
  ...noting("order/last", "order/src/one", "order/src/deep/two", "order/other.name", "order/check"),
  "base/base.asd": `(defsystem :base :version (:read-file-form "version.sexp" :at (1 1))
                      :components ((:file "base")))`,
  "base/version.sexp": `(ignored) (version "2.5")`,
  ...noting("base/base"),
  "extension/extension.asd": `(defsystem "extension" :components ((:file "classes")))`,
  "extension/classes.lisp": `
    (in-package :asdf)
    (defclass word-file (cl-source-file) ((type :initform "words")))
    (defclass spell-op (non-propagating-operation) ())
    (defmethod component-depends-on ((o compile-op) (c word-file))
      (cons (list 'spell-op c) (call-next-method)))
    (defmethod output-files ((o spell-op) (c word-file))
      (list (make-pathname :type "lisp" :defaults (component-pathname c))))
    (defmethod input-files ((o compile-op) (c word-file)) (output-files 'spell-op c))
    (defmethod perform ((o spell-op) (c word-file))
      (with-output-file (out (output-file o c) :if-exists :supersede)
        (print \`(push ,(read-file-line (component-pathname c)) cl-user::*log*) out)))`,
  "extended/extended.asd": `(defsystem "extended" :defsystem-depends-on ("extension")
                              :components ((:word-file "greeting")))`,
  "extended/greeting.words": "hello there",
  "hooked/hooked.asd": `
    (defclass counted-file (cl-source-file.lsp) ())
    (defclass my-system (system) ((colour :initarg :colour)) (:default-initargs :version "9"))
    (defmethod perform :before ((o load-op) (c counted-file)) ${note("before")})
    (defsystem "hooked" :class my-system :colour :red :default-component-class counted-file
      :around-compile (lambda (compile) (let ((*read-base* 16)) (funcall compile)))
      :components ((:module "m" :pathname "" :components ((:file "hex")))
                   (:file "plain" :around-compile nil :encoding :latin-1)))`,
  "hooked/hex.lsp": "(push 10 cl-user::*log*)",
  "hooked/plain.lsp": `(push (list 10 (length "é")) cl-user::*log*)`,
  "tree/tree.asd": `(defsystem "tree" :class :package-inferred-system :pathname "src"
                      :depends-on ("tree/main"))
                    (register-system-packages "base" '(:base-package))`,
  "tree/src/main.lisp": `(uiop:define-package :tree/main (:use :cl :uiop) (:use-reexport :tree/a/b))
                         ${note("main")}`,
  "tree/src/a/b.lisp": `(defpackage :tree/a/b (:use :cl) (:export #:leaf)) ${note("leaf")}`,
  "nested/nested.asd": `(defsystem "nested" :serial t :components ((:file "a") (:file "b")))`,
  "nested/a.lisp": `(asdf:load-system "nested") ${note("a")}`,
  ...noting("nested/b", "loop/loop", "source/source"),
  "loop/loop.asd": `(defsystem "loop" :components ((:file "loop")))`,
  "source/source.asd": `(defsystem "source" :components ((:file "source")))`,
  "closer-mop/closer-mop.asd": `(error "The original was loaded.")`,
  "broken/broken.asd": `(defsystem "broken" :components ((:file "bad")))`,
  "wary/wary.asd": `(defsystem "wary" :components ((:file "slow")))`,
  "wary/slow.lisp": `#-ccl (eval-when (:compile-toplevel) (warn "Polling.")) ${note("slow")}`,
  "broken/bad.lisp": `(eval-when (:compile-toplevel) (warn "Bad."))`,
});

lispCases(
  "DEFSYSTEM",
  [
    [`(logged (asdf:load-system :order))`, "(:BASE :ONE :TWO :LAST :OTHER.NAME)"],
    [`(logged (asdf:load-system "order"))`, "NIL"],
    [`(logged (asdf:test-system :order))`, `(:CHECK "order/test" :AFTER)`],
    [`(logged (asdf:test-system :order))`, `("order/test" :AFTER)`],
    [`(logged (asdf:load-system :base :force t))`, "(:BASE)"],
    [`(logged (asdf:load-system :order :force-not '(:order)))`, "NIL"],
    [`(logged (asdf:load-system :order))`, "(:ONE :TWO :LAST :OTHER.NAME)"],
    [`(logged (asdf:load-system :extended))`, `("hello there")`],
    [`(logged (asdf:load-system :hooked))`, "(:BEFORE 16 :BEFORE (10 2))"],
    [`(logged (asdf:load-system :tree))`, "(:LEAF :MAIN)"],
    [`(asdf:system-depends-on (asdf:find-system "tree/main"))`, `("uiop" "tree/a/b")`],
    [`(logged (asdf:load-system :nested))`, "(:A :B)"],
    [`(logged (asdf:operate 'asdf:load-source-op :source))`, "(:SOURCE)"],
    [`(logged (require :loop))`, "(:LOOP)"],
    [`(ql:quickload '(:closer-mop :trivial-features))`, "(:CLOSER-MOP :TRIVIAL-FEATURES)"],
    [`(asdf:component-version (asdf:find-system :base))`, `"2.5"`],
    [`(asdf:component-version (asdf:find-system :hooked))`, `"9"`],
    [
      `(asdf:component-relative-pathname (asdf:find-system :tree))`,
      `#P"${home}/common-lisp/tree/src/"`,
    ],
    [`(asdf:system-relative-pathname :order "../base/")`, `#P"${home}/common-lisp/base/"`],
    [`(asdf:run-shell-command "exit ~d" 3)`, "3"],
    [`(asdf:load-systems :uffi :clsql-sqlite3) clsql:*default-database-type*`, ":SQLITE3"],
    [`(asdf:system-license (asdf:find-system :order))`, `"MIT"`],
    [
      `(asdf:system-relative-pathname :order "data/x.csv")`,
      `#P"${home}/common-lisp/order/data/x.csv"`,
    ],
    [
      `(asdf:component-pathname (asdf:find-component :order '("inner" "notes.txt")))`,
      `#P"${home}/common-lisp/order/src/notes.txt"`,
    ],
    [
      `(mapcar #'asdf:component-name
               (asdf:required-components :order :component-type 'asdf:cl-source-file))`,
      `("one" "deep/two" "last" "renamed")`,
    ],
    [`(subsetp '(:asdf :asdf2 :asdf3 :asdf3.1 :asdf3.3) *features*)`, "T"],
    [`(needing (:version "base" "2.4") (:version :asdf "3.1") (:feature :sbcl "absent"))`, "T"],
    [`(needing (:require :trivial-features) (:feature :cleat (:version "order" "1.2.3")))`, "T"],
    [`(needing (:version "base" "2.10"))`, signals("asdf:missing-dependency-of-version", "2.5")],
    [`(needing "absent")`, signals("asdf:missing-dependency", /"absent".*"needy"/s)],
    [`(needing "needy")`, signals("asdf:circular-dependency", "needy")],
    [`(needing (:sometimes "base"))`, signals("asdf:system-definition-error")],
    [`(asdf:find-system "order/absent" nil)`, "NIL"],
    [`(asdf:find-system "closer-mop/tests" nil)`, "NIL"],
    [`(ql:quickload :absent)`, signals("asdf:missing-component", `${home}/common-lisp/`)],
    [`(asdf:load-system 12)`, signals("type-error")],
    [`(require :absent)`, signals("asdf:missing-component")],
    [`(asdf:defsystem "x" :components ((:file "a") (:file "a")))`, signals("asdf:duplicate-names")],
    [`(asdf:find-system "x" nil)`, "NIL"],
    [`(asdf:defsystem "x" :components ((:fail "a")))`, signals("asdf:system-definition-error")],
    [`(asdf:defsystem "x" :components ("a"))`, signals("asdf:system-definition-error")],
    [`(asdf:defsystem "x" :depends-on "a")`, signals("asdf:system-definition-error")],
    [`(quietly (asdf:load-system :broken))`, signals("uiop:compile-file-error", "bad.lisp")],
    [`(quietly (asdf:load-system :broken))`, signals("uiop:compile-file-error", "bad.lisp")],
    [`(let ((asdf:*compile-file-failure-behaviour* :ignore)) (quietly (asdf:make :broken)))`, "T"],
    [
      `(progn (defclass noting-plan (asdf:sequential-plan) ())
              (defmethod asdf:perform-plan :before ((plan noting-plan) &key) (push :planned *log*))
              (logged (asdf:load-system :base :plan-class 'noting-plan :force t)))`,
      "(:PLANNED :BASE)",
    ],
    [
      `(list (equal asdf/upgrade:*asdf-version* (asdf:asdf-version))
             (file-namestring (gethash "base" asdf/source-registry:*source-registry*))
             (mapcar #'asdf:component-name
                     (asdf/component:sub-components (asdf:find-component :order "inner")
                                                    :type 'asdf:cl-source-file)))`,
      `(T "base.asd" ("one" "deep/two"))`,
    ],
    [`(logged (quietly (asdf:load-system :wary)))`, "(:SLOW)"],
    [`(asdf:operate 'asdf:program-op :base)`, signals("error", "has no :ENTRY-POINT")],
    [
      `(loop for package in '(:asdf :uiop :ql :c2mop :tg :trivial-gray-streams)
             nconc (loop for name being the external-symbols of package
                         unless (or (fboundp name) (boundp name) (find-class name nil))
                           collect (symbol-name name))
               into names
             finally (return (sort names #'string<)))`,
      `("ACCEPT" "BUNDLE-SYSTEM" "CLEAR-CONFIGURATION-AND-RETRY" "COERCE-ENTRY-TO-DIRECTORY" "FATAL-CONDITION" "FEATURE" "READ-AS-ECL" "REMOVE-ENTRY-FROM-REGISTRY" "RETRY" "TRY-RECOMPILING" "VERSION")`,
    ],
  ],
  `(defvar *log*)
   (defmacro logged (form) \`(let ((*log* '())) ,form (reverse *log*)))
   (defmacro quietly (form) \`(let ((*error-output* (make-broadcast-stream))) ,form))
   (defmacro needing (&rest dependencies)
     \`(let ((*log* '())) (asdf:load-system (asdf:defsystem "needy" :depends-on ,dependencies))))`,
);
