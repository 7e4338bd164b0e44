/** What docs/limits.md promises, under a cap on memory and time, on a large stack and a small one. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { NODE, run, runCleat } from "./processes.ts";

const HELPERS = join(import.meta.dirname, "limits.lisp");
const HEAP_MB = 768;
const folder = scratchFolder();

const FULL_STACK = /^STACK-OVERFLOW: The control stack is exhausted/;
/** A small stack is full before the limit on nesting is reached. */
const TOO_NESTED = /^STACK-OVERFLOW|STORAGE-CONDITION: Forms nest too deeply/;
const NO_MEMORY = /STORAGE-CONDITION: There is not enough memory/;
const CIRCULAR = /ERROR: A circular list cannot be printed/;
const ENDLESS_MACRO = /PROGRAM-ERROR: The expansion of the macro .* does not end/;

/** A function of X whose body has `count` parts, each made from I, called on `argument`. */
const long = (argument, head, count, part, tail = "") =>
  `(call-with ${argument} \`(${head} ,@(numbered ${count} (lambda (i) ${part})) ${tail}))`;
const deep = (depth, wrap) => `(call-with 0 (nested ${depth} 'x (lambda (form) \`${wrap})))`;
const parentheses = (depth) =>
  `(concatenate 'string (repeated ${depth} "(") (repeated ${depth} ")"))`;

const WORKING = [
  [long(4999, "case x", 5000, "(list i (- i))"), "-4999"],
  [long("'v4999", "ecase x", 5000, "(list (nth-variable i) i)"), "4999"],
  [long("4999.0", "case x", 5000, "(list (float i) i)"), "4999"],
  [long(4999, "cond", 5000, "`((= x ,i) ,i)"), "4999"],
  [long(-1, "cond", 5000, "`((= x ,i))"), "NIL"],
  [`(multiple-value-list ${long(70, "cond", 100, "`((= x ,i) (values ,i 1))")})`, "(70 1)"],
  [long(4999, "typecase x", 5000, "`((eql ,i) ,i)"), "4999"],
  [long(4999, "or", 5000, "`(and (= x ,i) ,i)"), "4999"],
  [long(4999, "and", 5000, "`(>= x ,i)", ":all"), ":ALL"],
  [long(4998, "and", 5000, "`(>= x ,i)", ":all"), "NIL"],
  [long(0, "progn", 10000, "'(incf x)"), "10000"],
  [`(length ${long(0, "list", 100000, "i")})`, "100000"],
  [long("#'+", "funcall x", 10000, "i"), "49995000"],
  ["(apply #'+ (numbered 50000 #'identity))", "1249975000"],
  ["(call-with 0 `(let* ,(numbered 5000 (constantly '(x (1+ x)))) x))", "5000"],
  ["(apply (eval `(lambda ,(numbered 5000 #'nth-variable) v4999)) (numbered 5000 #'-))", "-4999"],
  [
    `(call-with 0 \`(labels ((v0 (n) n)
                            ,@(numbered 1000 (lambda (i) \`(,(nth-variable (1+ i)) (n) (1+ (,(nth-variable i) n))))))
                     (v1000 x)))`,
    "1000",
  ],
  ["(call-with 0 `(length ',(numbered 1000000 #'identity)))", "1000000"],
  ["(let ((list (numbered 1000000 #'list))) (equal list (copy-tree list)))", "T"],
  [deep(200, "(let ((x (1+ x))) (when x ,form))"), "200"],
  [`(length (prin1-to-string (copy-tree (read-from-string ${parentheses(1000)}))))`, "2001"],
  ["(depth 5000)", "5000"],
  [
    `(call-with 0 \`(let* ,(numbered 1000 (lambda (i) (list (nth-variable (mod i 300)) i)))
                     (macrolet ((first-one () 'v0)) (list x (first-one) v99 v100 v299))))`,
    "(0 900 999 700 899)",
  ],
  ["(let ((*print-length* 300)) (length (prin1-to-string (circular 1))))", "605"],
];

const REFUSED = [
  ["(endless 1)", FULL_STACK],
  ["(defmacro again () '(again)) (again)", ENDLESS_MACRO],
  ["(defmacro deeper () '(list (deeper))) (deeper)", TOO_NESTED],
  ["(defmacro onward () '(progn (onward))) (onward)", TOO_NESTED],
  ["(define-symbol-macro inside (car inside)) inside", TOO_NESTED],
  ["(deftype itself () '(or itself)) (typep 1 'itself)", FULL_STACK],
  ["(let ((list (list 1))) (setf (car list) list) (prin1-to-string list))", FULL_STACK],
  ["(let ((list (list 1))) (setf (car list) list) (copy-tree list))", FULL_STACK],
  ["(equal '#1=(#1#) '#2=(#2#))", FULL_STACK],
  [`(read-from-string (repeated 5000000 "("))`, FULL_STACK],
  ["(make-array (expt 2 40))", /^TYPE-ERROR/],
  ["(make-array (1- (expt 2 32)))", NO_MEMORY],
  ["(make-string (1- (expt 2 32)))", NO_MEMORY],
  ["(make-list (expt 2 40))", NO_MEMORY],
  ["(ash 1 (expt 2 40))", /ARITHMETIC-ERROR: .* too large/],
  ["(expt 3 (expt 2 40))", /ARITHMETIC-ERROR: .* too large/],
  ["(prin1-to-string (circular 1 2))", CIRCULAR],
  ['(format nil "~a" (circular 1 2))', CIRCULAR],
  ["(write-to-string (circular 1 2) :pretty t)", CIRCULAR],
  ["(eval (circular 'list 1))", /PROGRAM-ERROR: .* circular/],
];

const AFTER_OVERFLOW = [
  [
    `(defvar *level* 0)
     (defvar *open* 0)
     (defun descend ()
       (let ((*level* (1+ *level*)))
         (catch 'inner (unwind-protect (progn (incf *open*) (descend)) (decf *open*)))))
     (list (handler-case (descend) (storage-condition () :full)) *level* *open*
           (handler-case (throw 'inner 1) (control-error () :no-catch))
           (handler-case (error "x") (storage-condition () :stale) (error () :fresh)))`,
    "(:FULL 0 0 :NO-CATCH :FRESH)",
  ],
];

/** Each needs a module that has not loaded, and first asks for it when the stack is nearly full. */
const HALF_LOADED = [
  ["(at-stack-end (lambda () (eval '(loop for i below 3 collect i))))", "(0 1 2)"],
  [`(at-stack-end (lambda () (format nil "~r ~<~a~:>" 3 '(a))))`, '"three A"'],
  ["(at-stack-end (lambda () (eval '(progn (defstruct spot (x 1)) (spot-x (make-spot))))))", "1"],
  [
    "(at-stack-end (lambda () (eval '(progn (defclass box () ()) (defmethod size ((box box)) 2) (size (make-instance 'box))))))",
    "2",
  ],
];

const embedded = (script: string, ...flags: string[]) =>
  run(NODE, [
    `--max-old-space-size=${HEAP_MB}`,
    ...flags,
    "-e",
    `const lisp = require(${JSON.stringify(ROOT)}).createLisp(); ${script}`,
  ]);

const HOSTS = {
  "the command": {
    load: (file, stack) => runCleat(["--heap-size", `${HEAP_MB}`, "--stack-size", stack, file]),
    own: [
      ["(depth 1000000)", "1000000"],
      [deep(5000, "(1+ ,form)"), "5000"],
      ["(apply #'+ (numbered 1000000 #'identity))", "499999500000"],
      [
        `(length (prin1-to-string (copy-tree (read-from-string ${parentheses(100000)}))))`,
        "200001",
      ],
    ],
  },
  createLisp: {
    load: (file) => embedded(`lisp.load(${JSON.stringify(file)})`),
    own: [[deep(100000, "(1+ ,form)"), FULL_STACK]],
  },
};

for (const [host, { load, own }] of Object.entries(HOSTS)) {
  const groups = {
    WORKING: [...WORKING, ...own],
    REFUSED: [...REFUSED, ...AFTER_OVERFLOW],
    HALF_LOADED,
  };
  for (const [group, cases] of Object.entries(groups)) {
    describe(`${host}: ${group}`, () => {
      let ending;
      beforeAll(async () => {
        const file = join(folder, "cases.lisp");
        const quoted = (source) => `"${source.replace(/["\\]/g, "\\$&")}"`;
        const forms = cases.map(([source]) => `(print-outcome ${quoted(source)}) (finish-output)`);
        writeFileSync(file, [`(load ${JSON.stringify(HELPERS)})`, ...forms].join("\n"));
        // Trying again from each frame of a large stack would take minutes.
        ending = await load(file, cases === HALF_LOADED ? "2" : "256");
      });
      cases.forEach(([source, expected], index) => {
        test(source.slice(0, 120), () => {
          const line =
            ending.stdout.split("\n")[index] || `${ending.status} ${ending.stderr.slice(0, 300)}`;
          if (typeof expected === "string") expect(line).toBe(expected);
          else expect(line).toMatch(expected);
          expect(line.length).toBeLessThan(200);
        });
      });
    });
  }
}

test.each([
  ["(defun endless (n) (1+ (endless n))) (endless 1)", /control stack is exhausted/],
  ["(let ((all '())) (loop (push (list 1) all)))", /heap is full/],
  ["(+ 1 (make-string 1000000 :initial-element #\\a))", /is not of type NUMBER/],
  ["(+ 1 (make-list 1000000))", /is not of type NUMBER/],
])("unhandled, %s ends the command with a short report", async (source, report) => {
  const { status, stderr } = await runCleat(["--heap-size", "128", "-e", source]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(report)]);
  expect(stderr.length).toBeLessThan(5000);
});

test("100,000 EVALs leave memory flat", async () => {
  const script = `
    lisp.eval("(defun churn (from to) (loop for i from from below to do (funcall (eval \`(lambda (x) (list x ,i ',(gensym)))) 1)))");
    const sizes = [[0, 10000], [10000, 100000]].map((range) => {
      lisp.call("churn", ...range);
      for (let round = 0; round < 8; round++) gc();
      return process.memoryUsage().heapUsed / 2 ** 20;
    });
    console.log(sizes[1] - sizes[0]);`;
  const { stdout, stderr } = await embedded(script, "--expose-gc");
  expect(parseFloat(stdout), stderr).toBeLessThan(4);
});
