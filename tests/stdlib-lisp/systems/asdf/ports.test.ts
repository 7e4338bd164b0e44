import { lispCases, signals } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";
import { homeEnvironment, writeFiles } from "../../../support/systems.ts";

const home = scratchFolder();
Object.assign(process.env, homeEnvironment(home));

const note = (form: string) => `(push ${form} cl-user::*log*)`;
const system = (name: string, text: string, options = "") => ({
  [`${name}/${name}.asd`]: `(defsystem "${name}" ${options} :components ((:file "main")))`,
  [`${name}/main.lisp`]: text,
});

writeFiles(`${home}/common-lisp`, {
  ...system("plain", note("#+ecl :ecl #-ecl :other")),
  ...system("outer", `(push :lasting *features*) ${note("#+ecl :ecl")}`, `:depends-on ("plain")`),
  ...system("changing", note("#+ecl :ecl #-ecl :other")),
  ...system("picky", `(unless (find :ecl *features*) (error "No.")) ${note(":done")}`),
  "layer/layer.asd": `(defsystem "layer" :components
                        ((:module "src" :serial t
                          :components ((:file "one") (:file "two") (:file "three")))))`,
  "layer/src/one.lisp": note(":one"),
  "mine/two.lisp": note(":my-two"),
  "mine/extra.lisp": note(":extra"),
  "mine/port.lisp": `(ext:define-port "layer" :replace (("src/two" "two") ("src/three" nil))
                                              :add (("src/one" "extra")))`,
  "late/late.asd": `(ext:define-port "late" :add (("base" "extra")))
                    (defsystem "late" :components ((:file "user" :depends-on ("base")) (:file "base")))`,
  ...Object.fromEntries(
    ["user", "base", "extra"].map((name) => [`late/${name}.lisp`, note(`:${name}`)]),
  ),
  "each/each.asd": `(defsystem "each" :components ((:file "for-sbcl" :if-feature :sbcl)
                                                   (:file "for-ecl" :if-feature :ecl)))`,
  "each/for-ecl.lisp": note("(si:specialp '*package*)"),
  "deep/deep.asd": `(defsystem "deep" :components (#+sbcl (:file "a") #+ecl (:file "b")))`,
  "deep/a.lisp": "(sb-vm::inside)",
  "deep/b.lisp": "(si::inside)",
  ...system("joined", note(":joined")),
});

const log = (forms: string) => `(let ((*log* '())) ${forms} (reverse *log*))`;

lispCases(
  "ports",
  [
    [log(`(ext:define-port "outer" :read-as :ecl) (asdf:load-system "outer")`), "(:OTHER :ECL)"],
    [`(list (find :lasting *features*) (find :ecl *features*))`, "(:LASTING NIL)"],
    [
      log(`(asdf:load-system "changing")
           (ext:define-port "changing" :read-as :ecl)
           (asdf:load-system "changing")
           (asdf:load-system "changing")`),
      "(:OTHER :ECL)",
    ],
    [
      log(`(load "${home}/common-lisp/mine/port.lisp") (asdf:load-system "layer")`),
      "(:ONE :EXTRA :MY-TWO)",
    ],
    [
      log(`(handler-bind ((error (lambda (c) (invoke-restart (find-restart 'asdf:read-as-ecl c)))))
             (asdf:load-system "picky"))`),
      "(:DONE)",
    ],
    [log(`(asdf:load-system "late")`), "(:BASE :EXTRA :USER)"],
    [log(`(asdf:load-system "each")`), "(T)"],
    [`(asdf:component-children (asdf:find-system "deep"))`, "NIL"],
    [`(ext:define-port "bad" :replace ("file"))`, signals("asdf:system-definition-error")],
    [log(`(asdf:operate 'asdf:load-compiled-concatenated-source-op "joined")`), "(:JOINED)"],
    [`(asdf:operate 'asdf:dll-op "joined")`, signals("uiop:not-implemented-error")],
    [`(length (asdf:traverse 'asdf:load-op "joined"))`, "6"],
  ],
  "(defvar *log*)",
);
