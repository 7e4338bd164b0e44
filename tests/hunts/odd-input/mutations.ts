/** Mutated macro forms, lambda lists and namestrings. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../random.ts";
import { Session } from "./session.ts";

const MUTANTS = 40;
const FORMS_PER_INSTANCE = 20;
const STRAYS = `(nil t 1 -1 1.5 "s" #\\a #(1) :key a x (x) (nil) ((x)) (x . 1) (1 2) (x x x x) 'x #'x
  (declare) (declare 1) (declare (type)) (declare (special 1)) (setf x) (setf) (lambda) (values) *
  &optional &rest &key &aux &body &whole &environment &allow-other-keys 18446744073709551616)`;

/** A changed copy of the form. Its operator stays. */
function mutate(api, form, strays, random: Random) {
  const copy = api.callLisp("copy-tree", form);
  const cells = [];
  const visit = (cell) => {
    if (!(cell instanceof api.Cons)) return;
    cells.push(cell);
    visit(cell.car);
    visit(cell.cdr);
  };
  visit(copy);
  for (let round = random.below(2); round >= 0; round--) {
    const cell = random.pick(cells);
    const stray = () =>
      api.callLisp("copy-tree", random.oneIn(4) ? random.pick(cells).car : random.pick(strays));
    const changes = [
      () => (cell.cdr = new api.Cons(stray(), cell.cdr)),
      () => (cell.cdr = cell.cdr instanceof api.Cons ? cell.cdr.cdr : null),
      () => (cell.cdr = random.oneIn(2) ? null : stray()),
    ];
    const replace = () => (cell.car = stray());
    random.pick(
      cell === copy && !(cell.car instanceof api.Cons) ? changes : [...changes, replace, replace],
    )();
  }
  return copy;
}

export function huntForms(root: string, seed: number): void {
  const text = readFileSync(join(root, "tests/hunts/odd-input/forms.lisp"), "utf8");
  for (let first = 0; ; first += FORMS_PER_INSTANCE) {
    const session = new Session(root);
    const { api } = session;
    const [forms, strays] = [`'(${text})`, `'${STRAYS}`].map((list) =>
      api.listToArray(session.evaluate(list)),
    );
    if (first >= forms.length) return;
    const compile = session.evaluate(`(lambda (form)
      (let ((*package* *package*))
        (eval \`(lambda (x y list table) (let ((*package* *package*)) ,form)))))`);
    // A mutant may well loop for ever, so those that could are only compiled.
    const run = session.evaluate(
      "(lambda (function) (funcall function 1 2 (list 1 2 3) (make-hash-table)))",
    );
    forms.slice(first, first + FORMS_PER_INSTANCE).forEach((form, index) => {
      const random = new Random(seed * 1000 + first + index);
      const loops = /^\((DO|DO\*|DOTIMES|LOOP|PROG\*?|TAGBODY|LABELS) /.test(
        api.printToText(form, true),
      );
      for (let count = 0; count < MUTANTS; count++) {
        const mutant = mutate(api, form, strays, random);
        session.attempt(api.printToText(mutant, true), () => {
          const compiled = compile(mutant);
          return loops ? [] : api.collectValues(run(compiled));
        });
      }
    });
    api.shutDown();
  }
}

const NAMESTRING_PARTS = [
  ..."/.*?[]\\:;~- aZ1é😀\0",
  "**",
  "..",
  "HOST:",
  "host:",
  ".newest",
  "[a-",
  "~/",
];

/** Only what never touches a file, as these names may lead anywhere. */
export function huntNamestrings(root: string, seed: number): void {
  const session = new Session(root);
  const { api } = session;
  const random = new Random(seed);
  session.evaluate(
    `(setf (logical-pathname-translations "HOST") '(("**;*.*.*" "logical/**/*.*")))`,
  );
  const uses = [
    "(parse-namestring a nil b :junk-allowed t)",
    "(namestring (merge-pathnames a b))",
    "(enough-namestring a b)",
    "(list (pathname-match-p a b) (wild-pathname-p a))",
    "(namestring (translate-pathname a a b))",
    '(namestring (translate-pathname a b "**/*.*"))',
    "(translate-logical-pathname (logical-pathname a))",
    "(list (file-namestring a) (directory-namestring a) (pathname-directory a) (host-namestring a))",
    "(prin1-to-string (make-pathname :name a :type b :directory (list :relative a)))",
    "(read-from-string (prin1-to-string (pathname a)))",
  ].map((source) => ({ source, use: session.evaluate(`(lambda (a b) ${source})`) }));
  for (let count = 0; count < 5000; count++) {
    const names = random.several(2, 2, () =>
      random.several(0, 7, () => random.pick(NAMESTRING_PARTS)).join(""),
    );
    const { source, use } = random.pick(uses);
    session.attempt(`${source} of ${JSON.stringify(names)}`, () =>
      api.collectValues(use(...names.map(api.makeString))),
    );
  }
}
