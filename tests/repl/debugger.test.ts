import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCleat } from "../support/command.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const folder = scratchFolder();

/** What the REPL prints in answer to each line, with the prompt that follows. */
function answers(...lines: string[]) {
  const { stdout, stderr } = runCleat(folder, ["-i"], `${lines.join("\n")}\n`);
  expect(stderr.replace(/^\d+:\d+: (style )?warning: .*\n/gm, "")).toBe("");
  return stdout.split(/(?<=^[\w-]+(?:\[\d+\])?>) \n/m).slice(1);
}

test("values, and the variables that remember them", () => {
  expect(
    answers("(floor 7 2)", "(values)", "5 6", "(list * ** *** / + ++ (first -))", "///").slice(
      0,
      5,
    ),
  ).toEqual([
    "3\n1\nCL-USER>",
    "; No values\nCL-USER>",
    "5\n6\nCL-USER>",
    "(6 5 NIL (6) 6 5 LIST)\nCL-USER>",
    "(5)\nCL-USER>",
  ]);
});

test("the prompt follows the package", () => {
  expect(
    answers("(defpackage :shopping (:use :cl) (:nicknames :shop)) (in-package :shop)")[0],
  ).toMatch(/\nSHOP>$/);
});

test("circular and huge values end", () => {
  const [cdr, car, shared, long, deep, string, count] = answers(
    "'#1=(1 . #1#)",
    "'#1=(#1#)",
    "'(#1=(1) #1#)",
    "(make-list 1000000)",
    "(let (all) (dotimes (i 1000000 all) (setf all (list all))))",
    "(make-string 1000000)",
    "(length ***)",
  );
  expect([cdr, car, shared]).toEqual(
    ["#1=(1 . #1#)", "#1=(#1#)", "((1) (1))"].map((text) => `${text}\nCL-USER>`),
  );
  for (const text of [long, deep, string]) {
    expect(text).toContain("; Abbreviated.");
    expect(text.length).toBeLessThan(3000);
  }
  expect(count).toBe("1000000\nCL-USER>");
});

test("levels nest, and are left one by one or at once", () => {
  const prompts = answers(
    "(car 1)",
    "(car 2)",
    "(car 3)",
    ":abort",
    "(car 4)",
    "1",
    ":top",
    ")",
    "0",
  );
  expect(
    prompts
      .slice(0, 9)
      .map((text) => /\[(\d)\]>$/.exec(text)?.[1] ?? "0")
      .join(""),
  ).toBe("123231010");
});

test("restarts go by number or name, and may ask for a value", () => {
  const all = answers("(1+ unknown)", "1", "(* 6 7)", '(list (cerror "Go on." "x"))', "continue");
  expect(all[0]).toMatch(/UNKNOWN is unbound[^]* {2}1: \[USE-VALUE\] /);
  expect(all.join("|")).toMatch(/Enter a form to be evaluated: \n43\n[^]*\|\(NIL\)\nCL-USER>/);
});

test("BREAK, with the program's bindings but not its handlers or redirections", () => {
  const all = answers(
    "(defvar *x* 1)",
    '(with-output-to-string (*standard-output*) (ignore-errors (let ((*x* 2)) (break "Look") (princ 3))))',
    "*x*",
    '(error "inner")',
    ":a",
    ":condition",
    ":continue",
  );
  expect(all[1]).toMatch(/^Look\n/);
  expect(all[2]).toBe("2\nCL-USER[1]>");
  expect(all[3]).toMatch(/^inner[^]*\[2\]>$/);
  expect(all[5]).toMatch(/^#<SIMPLE-CONDITION/);
  expect(all[6]).toBe('"3"\nCL-USER>');
});

test("a backtrace has files and lines, and only the frames of its own level", () => {
  writeFileSync(
    join(folder, "f.lisp"),
    "(defun inner (x)\n  (car x))\n(defun outer (x) (list (inner x)))",
  );
  const all = answers('(load "f.lisp")', "(outer 1)", ":backtrace", '(error "plain")', ":bt");
  expect(all[1]).toMatch(/^f.lisp:2:3: The value 1/);
  expect(all[2]).toBe(
    "  0: (CAR 1)\n  1: (INNER 1) at f.lisp:2:3\n  2: (OUTER 1) at f.lisp:3:24\nCL-USER[1]>",
  );
  expect(all[3]).toMatch(/^plain\n/);
  expect(all[4]).not.toContain("INNER");
});

test("a full stack, a broken report and a broken printer leave it working", () => {
  const all = answers(
    "(defun f () (1+ (f))) (f)",
    ":bt",
    '(define-condition bad (error) () (:report (lambda (c s) (error "no")))) (error \'bad)',
    '(defstruct (ugly (:print-object (lambda (o s) (error "unprintable"))))) (make-ugly)',
    ":top",
    "(+ 1 2)",
  );
  expect(all[1]).toMatch(/F\n.*the frame above, many more times/);
  expect(all[2]).toContain("its report failed");
  expect(all[3]).toContain("unprintable");
  expect(all[5]).toBe("3\nCL-USER>");
});

test("*DEBUGGER-HOOK* comes before the debugger", () => {
  const hook = "(setf *debugger-hook* (lambda (c h) (fresh-line) (princ c) (abort)))";
  expect(answers(hook, '(error "mine")')[1]).toBe("mine\nCL-USER>");
});

test("the reader decides when a form is finished", () => {
  const bracket =
    "(set-macro-character #\\{ (lambda (s c) (list 'quote (list (read s) (read s)))))";
  expect(answers(bracket, "{1", "2")[1]).toBe("(1 2)\nCL-USER>");
});

test("connecting twice offers to make a new connection or to use the old", () => {
  const connect = '(clsql:connect \'("twice.db") :database-type :sqlite3)';
  const all = answers(
    connect,
    connect,
    "use-old",
    "(list (eq * **) (length (clsql:connected-databases)))",
  );
  expect(all[1]).toMatch(/\[CREATE-NEW\][^]*\[USE-OLD\]/);
  expect(all[3]).toBe("(T 1)\nCL-USER>");
});

test("DRIBBLE records entries and values", () => {
  answers('(dribble "session.txt")', "(+ 1 2)", "(dribble)");
  expect(
    answers(
      '(with-open-file (in "session.txt") (read-line in) (list (read-line in) (read-line in)))',
    )[0],
  ).toBe('("CL-USER> (+ 1 2)" "3")\nCL-USER>');
});

test.each([
  ["(quit)", 0],
  ["(exit 3)", 3],
  ["(exit :code 4)", 4],
  ["(quit :unix-status 5)", 5],
  ["quit", 0],
  [":quit", 0],
])("%s leaves", (entry, status) => {
  expect(runCleat(folder, ["-i"], `${entry}\n(print 1)\n`)).toEqual({
    status,
    stdout: "CL-USER> ",
    stderr: "",
  });
});

test("a program's own QUIT is called", () => {
  expect(answers("(defun quit () :mine)", "(quit)")[1]).toBe(":MINE\nCL-USER>");
});

test("a frame's variables need no prefix, and outlast a slip", () => {
  const define = '(defun far::f (far::total) (error "~a" far::total))';
  const all = answers(
    "(make-package :far)",
    define,
    "(far::f 20)",
    "(+ total 1)",
    "totl",
    "(* total 2)",
  );
  expect([all[3], all[5]].map((answer) => answer.split("\n")[0])).toEqual(["21", "40"]);
});

test("a frame can be chosen, listed, shown and evaluated in", () => {
  writeFileSync(
    join(folder, "frames.lisp"),
    `(defun inner (x)
  (let ((twice (* x 2)))
    (cerror "Go on." "~a" twice)
    twice))
(defun outer (items &key (label "all"))
  (list (inner (length items)) label))`,
  );
  const commands = [":locals", "(+ x twice)", ":up", ":l", "(reverse items)", ":source 0", ":f 9"];
  const all = answers('(load "frames.lisp")', "(outer '(a b))", ...commands, ":continue");
  const shown = all.slice(2, 10).map((answer) => answer.replace(/\n[^\n]*$/, ""));
  expect(shown.map((text) => text.replaceAll(`${folder}/`, ""))).toEqual([
    "  X = 2\n  TWICE = 4",
    "6",
    "  1: (OUTER (A B)) at frames.lisp:6:9",
    '  ITEMS = (A B)\n  LABEL = "all"',
    "(B A)",
    expect.stringContaining('    3 |     (cerror "Go on." "~a" twice)\n      |     ^\n'),
    "The frames are numbered from 0 to 1.\n  0: (INNER 2) at frames.lisp:3:5",
    '(4 "all")',
  ]);
});
