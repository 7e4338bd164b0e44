import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { scratchFolder } from "../support/scratch-files.ts";
import { terminals, terminalTest } from "../support/terminal.ts";

const folder = scratchFolder();
const start = terminals(folder);
const TOP = "CL-USER>";

terminalTest("forms over several lines are indented, saved and recalled whole", async () => {
  const first = await start();
  await first.enter(
    "(defun twice (x)",
    "CL-USER> (defun twice (x)",
    "",
    "(defun name lambda-list &body body)",
  );
  first.type("(* x\r");
  await first.shows(/\(\* x\n\n/);
  const form = ["CL-USER> (defun twice (x)", "           (* x", "              2))"];
  await first.enter("2))", ...form, "TWICE", TOP);
  await first.enter("(twice 4)", "8", TOP);
  first.keys("C-d");
  await first.ends("status 0");
  expect(readFileSync(join(folder, ".cleat_history"), "utf8")).toContain('"(twice 4)"\n');

  const second = await start();
  second.keys("Up", "Up");
  await second.ends(...form);
  second.keys("Left", "Left", "BSpace", "3", "Enter");
  await second.ends("3))", "TWICE", TOP);
  second.keys("C-r", "e 4");
  await second.ends("CL-USER> (twice 4)", "search: e 4");
  await second.enter("", "12", TOP);
});

terminalTest("editing keys, wide characters and wrapping", async () => {
  const terminal = await start({ columns: 30, rows: 8 });
  terminal.type('junk (list "日本語のとても長い文字列です" one two)');
  terminal.keys(
    "M-b",
    "M-b",
    "M-d",
    "1",
    "C-e",
    "Left",
    "C-w",
    "C-a",
    "C-d",
    ...Array(4).fill("DC"),
  );
  terminal.keys("End", "Left", ":", "C-y", "x", "C-_", "Enter");
  await terminal.ends('("日本語のとても長い文字列です', '" 1 :TWO)', TOP);
  terminal.paste(`(+${"\n1".repeat(40)})`);
  await terminal.ends("1)");
  await terminal.enter("", "40", TOP);
  expect(terminal.capture().match(/^ +1\)?$/gm)).toHaveLength(40);
});

terminalTest("pasted forms run in turn, with their own spacing", async () => {
  const terminal = await start();
  terminal.paste('(defvar *a* "x\n\ty")\n(length *a*) ; comment\n');
  await terminal.ends("(length *a*) ; comment");
  await terminal.enter("", "*A*", "4", TOP);
  terminal.type("(list 1\r      2)\r(read-line)\rtyped\r");
  await terminal.ends(
    "               2)",
    "(1 2)",
    "CL-USER> (read-line)",
    "typed",
    '"typed"',
    "NIL",
    TOP,
  );
});

terminalTest("completion and lambda lists", async () => {
  writeFileSync(join(folder, "a-long-name.lisp"), "");
  const terminal = await start();
  for (const [typed, completed] of [
    ["'with-open-f", "'with-open-file"],
    ["'m-v-b", "'multiple-value-bind"],
    ["'ext:gete", "'ext:getenv"],
    ["'run-prog", "'ext:run-program"],
    ["'clsql:connected-d", "'clsql:connected-databases"],
    [":external-f", ":external-format"],
    ['"a-lo', '"a-long-name.lisp'],
  ]) {
    terminal.keys("C-u");
    terminal.type(`${typed}\t`);
    await terminal.ends(`${TOP} ${completed}`);
  }
  terminal.keys("C-u", "'hash-table-rehash-", "Tab");
  await terminal.shows(/hash-table-rehash-size +hash-table-rehash-threshold\nCL-USER> 'hash/);
  terminal.keys("C-u");
  await terminal.enter("(defun area (width &key (height 1)) width)", "AREA", TOP);
  terminal.type("(print (area (car x) :height ");
  await terminal.ends("(area width &key (height 1))");
});

terminalTest("colour and matching parentheses, unless NO_COLOR is set", async () => {
  const coloured = await start();
  coloured.type('(list (list "a")');
  // eslint-disable-next-line no-control-regex
  await coloured.shows(/\(list \x1b\[1;7m\(.*\x1b\[32m"a"/, "-e");
  const plain = await start({ env: ["NO_COLOR=1"] });
  await plain.enter('(car "a")', "CL-USER[1]>");
  expect(plain.capture("-e")).not.toContain("\x1b");
});

terminalTest("Ctrl-C clears the entry or interrupts, and all is kept", async () => {
  const terminal = await start();
  await terminal.enter(
    `(defun spin (n) (if (= n 0) 0 (+ (spin (1- n)) (spin (1- n))))) (clsql:connect '(":memory:") :database-type :sqlite3) 1`,
    "1",
    TOP,
  );
  terminal.keys("(never", "C-c");
  await terminal.ends("CL-USER> (never^C", TOP);
  const cursor = "with recursive n(i) as (select 1 union all select i+1 from n) select i from n";
  const forms = [
    "(loop)",
    "(spin 99)",
    "(sleep 99)",
    "(read-line)",
    `(clsql:do-query ((i) "${cursor}") i)`,
  ];
  for (const form of forms) {
    await terminal.enter(`(progn (write-line "running") ${form})`, "\nrunning");
    terminal.keys("C-c");
    expect(await terminal.ends("CL-USER[1]>")).toMatch(/running\n\^C\n+Interrupted\.[^>]*>$/);
    terminal.keys("C-d");
    await terminal.ends(TOP);
  }
  await terminal.enter('(list (spin 1) (clsql:query "select 1"))', "(0 ((1)))", TOP);
});

terminalTest("programs and restarts show their prompt and wait", async () => {
  const terminal = await start();
  await terminal.enter('(progn (princ "Name: ") (read-line))', "\nName:");
  terminal.keys("da", "Home", "A", "Enter");
  await terminal.ends("Name: Ada", '"Ada"', "NIL", TOP);
  await terminal.enter('(y-or-n-p "Sure?")', "Sure? (y or n)");
  await terminal.enter("n", "NIL", TOP);
  await terminal.enter("(list missing (read-line))", "CL-USER[1]>");
  await terminal.enter("1", "evaluated:");
  terminal.type("(+ 1 2)\rline\r");
  await terminal.ends('(3 "line")', TOP);
  await terminal.enter(
    '(ext:run-program "sh" \'("-c" "printf ask; read x; echo got $x") :input t :output t) 1',
    "\nask",
  );
  expect(await terminal.enter("child", "\n1", TOP)).toContain("got child");
});

terminalTest(
  "warnings start their own line, and a definition warns of undefined names",
  async () => {
    const terminal = await start();
    await terminal.enter('(progn (princ "part") (warn "w"))', "\npart", "WARNING: w", "NIL", TOP);
    await terminal.enter(
      "(defun f () typo)",
      "1:13: warning: The variable TYPO is undefined.",
      "F",
      TOP,
    );
  },
);

terminalTest("callbacks run at the prompt, above the entry", async () => {
  const terminal = await start();
  const poll =
    '(lambda () (when (probe-file "go") (delete-file "go") (princ "tick") (error "late")))';
  await terminal.enter(`(progn (funcall (js:global "setInterval") ${poll} 20) 1)`, "1", TOP);
  terminal.type("'half");
  await terminal.ends("CL-USER> 'half");
  writeFileSync(join(folder, "go"), "");
  await terminal.shows(/\n1\ntick\ncleat: late\n[^]*CL-USER> 'half$/);
  await terminal.enter("-done", "HALF-DONE", TOP);
  await terminal.enter("(quit)", "status 0");
});

terminalTest("-i enters the REPL after the options, also on a dumb terminal", async () => {
  const terminal = await start({ args: ["-i", "-e", "(defvar *x* 5)"], env: ["TERM=dumb"] });
  await terminal.enter("(+ *x*\r1)", "6", TOP);
  terminal.keys("C-d");
  await terminal.ends("status 0");
});

terminalTest("a wrapped entry is drawn once after the terminal is resized", async () => {
  const terminal = await start({ columns: 40, rows: 20 });
  await terminal.enter('(format t "~10%")', "NIL", TOP);
  const entry = `'${"abcdefghi-".repeat(9)}z`;
  const rows = (width) => `${TOP} ${entry}`.match(new RegExp(`.{1,${width}}`, "g"));
  terminal.type(entry);
  for (const width of [40, 23, 70, 31]) {
    terminal.resize(width);
    await terminal.ends("NIL", ...rows(width));
  }
});

terminalTest("a keyword is completed from those of the call", async () => {
  const terminal = await start();
  await terminal.enter("(defclass cup () ((size :initarg :serving)))", TOP);
  for (const [typed, completed] of [
    ["(sort list #'< :k", "(sort list #'< :key"],
    ["(make-instance 'cup :s", "(make-instance 'cup :serving"],
    ['(with-open-file (in "f" :d', '(with-open-file (in "f" :direction'],
  ]) {
    terminal.type(`${typed}\t`);
    await terminal.shows(new RegExp(`> ${completed.replace(/[()]/g, "\\$&")}$`, "m"));
    terminal.keys("C-c");
    await terminal.ends(TOP);
  }
});

terminalTest("JavaScript sees a terminal's size, and can move its cursor", async () => {
  const forms = `(let ((out (js:global "process" "stdout")))
    (princ "wrong") (js:call out :cursor-to 0) (js:call out :clear-line 0)
    (format t "~a~%" (js:get out :columns)))`;
  const terminal = await start({ args: ["-e", forms], columns: 61, prompt: "status 0" });
  expect(terminal.capture()).toBe("61\nstatus 0");
});
