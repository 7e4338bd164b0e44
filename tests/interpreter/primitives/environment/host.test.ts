import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { evaluate, expectLisp, kernel, signals } from "../../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();

test.each([
  '(open "a")',
  '(load "a")',
  '(probe-file "a")',
  '(truename "a")',
  '(directory "*")',
  '(delete-file "a")',
  '(rename-file "a" "b")',
  '(file-write-date "a")',
  '(file-author "a")',
  '(ensure-directories-exist "d/")',
  '(ext:run-program "true" nil)',
])("%s needs allow.files", (form) => {
  const { allow } = kernel().api.host;
  evaluate(`(setf *default-pathname-defaults* #p"${folder}/")`);
  allow.files = false;
  try {
    expectLisp(form, signals("error", "allow.files"));
  } finally {
    allow.files = true;
  }
});

test("the host's functions give input and take output", () => {
  const { host } = kernel().api;
  const events: string[] = [];
  const replies = ["é", "1\n"];
  host.stdout = (text) => events.push(text);
  host.stdin = () => (events.push("read"), replies.shift() ?? "");
  expect(evaluate('(write-line "😀") (princ "? ") (read-line)')).toBe('"é1", NIL');
  expect(events).toEqual(["😀\n", "? ", "read", "read"]);
});

test("a time limit ends the wait for a program", () => {
  const { api } = kernel();
  evaluate('(defun nap () (ext:run-program "sleep" (list "600")))');
  const nap = api.lispSymbol("cl-user::nap");
  expect(() => api.withTimeLimit(300, () => nap.fn())).toThrow(api.TimeLimitExceeded);
});

test("shutting down completes open files, but for abandoned replacements", () => {
  evaluate(`${fileSetup(folder)}
            (princ "new" (open (put "kept" "old") :direction :output :if-exists :supersede))
            (princ "log" (open "log" :direction :output))`);
  kernel().streams.abandonReplacements();
  kernel().api.shutDown();
  expect(["kept", "log"].map((name) => readFileSync(`${folder}/${name}`, "utf8"))).toEqual([
    "old",
    "log",
  ]);
});
