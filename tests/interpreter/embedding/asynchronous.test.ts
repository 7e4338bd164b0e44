import { AsyncLocalStorage } from "node:async_hooks";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { ROOT } from "../../support/lisp.ts";
import { scratchFolder } from "../../support/scratch-files.ts";

const { createLisp, LispError } = createRequire(import.meta.url)(ROOT);
const folder = scratchFolder();

const failure = (promise) => promise.then(expect.fail, (error) => error);

test("a host function's promise is awaited, and a rejection is a condition with its cause", async () => {
  const lisp = createLisp({ convert: "json", allow: { js: false } });
  const reason = new Error("no price");
  lisp.define("price", async (id) => (id === 0 ? Promise.reject(reason) : sleep(1, { id })));
  expect(await lisp.evalAsync("(mapcar #'price '(1 2))")).toEqual([{ id: 1 }, { id: 2 }]);
  expect(await lisp.evalAsync("(handler-case (price 0) (js:error () 5))")).toBe(5);
  const error = await failure(lisp.callAsync("price", 0));
  expect([error instanceof LispError, error.cause]).toEqual([true, reason]);
  expect(lisp.call("price", 1)).toBeInstanceOf(Promise);
});

test("calls overlap, each with its own bindings, arguments and asynchronous context", async () => {
  const [lisp, storage, gate] = [createLisp(), new AsyncLocalStorage(), []];
  lisp.define(
    "meet",
    () => new Promise((open) => gate.push(open) === 3 && gate.forEach((go) => go())),
  );
  lisp.define("context", () => storage.getStore());
  lisp.eval("(defvar *x*) (defun f (*x*) (meet) (list *x* (context)))");
  const argument = [0];
  const calls = [1, 2, 3].map((n) => storage.run(-n, () => lisp.callAsync("f", argument.fill(n))));
  expect(await Promise.all(calls)).toEqual([1, 2, 3].map((n) => [[n], -n]));
});

test("the stack is deep, and the event loop runs beside a busy call", async () => {
  const lisp = createLisp();
  writeFileSync(
    join(folder, "deep.lisp"),
    "(defun depth (n) (if (zerop n) 0 (1+ (depth (1- n)))))",
  );
  await lisp.loadAsync(join(folder, "deep.lisp"));
  expect(await lisp.callAsync("depth", 1_000_000)).toBe(1_000_000);
  lisp.eval("(defvar *stop* nil)");
  setTimeout(() => lisp.eval("(setq *stop* 7)"), 30);
  expect(await lisp.evalAsync("(loop until *stop* finally (return *stop*))")).toBe(7);
});

test("a time limit runs cleanups, and its error says where the call was", async () => {
  const lisp = createLisp();
  lisp.eval("(defvar *cleaned* 0) (defun spin () (unwind-protect (loop) (incf *cleaned*)))");
  const limited = lisp.with({ timeoutMs: 300 });
  const synchronous = await failure((async () => limited.call("spin"))());
  for (const error of [synchronous, await failure(limited.callAsync("spin"))])
    expect(error).toMatchObject({ type: "TIMEOUT", backtrace: ["SPIN"] });
  expect(lisp.eval("*cleaned*")).toBe(2);
});

test("a nested call has its own limit, within the outer one", () => {
  const lisp = createLisp();
  lisp.define("inner", (timeoutMs) => {
    try {
      return lisp.with({ timeoutMs }).eval("(loop)");
    } catch (error) {
      if (error instanceof LispError) return error.type;
      throw error;
    }
  });
  expect(lisp.eval("(inner 10)")).toBe("TIMEOUT");
  expect(() => lisp.with({ timeoutMs: 20 }).eval("(inner 1000000)")).toThrow(/more than 20 ms/);
});

test("a signal ends a call that waits, and one that has not begun", async () => {
  const [lisp, controller] = [createLisp(), new AbortController()];
  lisp.define("forever", () => new Promise(() => setTimeout(() => controller.abort("enough"))));
  const view = lisp.with({ signal: controller.signal });
  for (const source of ["(forever)", "1"])
    expect(await failure(view.evalAsync(source))).toMatchObject({
      type: "ABORTED",
      cause: "enough",
    });
  expect(() => view.eval("1")).toThrow(/aborted/);
  expect(lisp.eval("1")).toBe(1);
  expect(() => lisp.with({ timeout: 1 })).toThrow(/has no "timeout"/);
});

test("disposing ends the calls that are under way", async () => {
  const lisp = createLisp();
  const started = new Promise((resolve) => lisp.define("started", () => resolve()));
  const calls = [failure(lisp.evalAsync("(started) (sleep 1000)"))];
  await started;
  calls.push(failure(lisp.evalAsync("(sleep 1000)")));
  lisp.dispose();
  calls.push(failure(lisp.evalAsync("1")));
  expect((await Promise.all(calls)).map(({ type }) => type)).toEqual(Array(3).fill("DISPOSED"));
});

test("quitting and a bad argument reject the promise", async () => {
  const lisp = createLisp();
  expect((await failure(lisp.evalAsync("(ext:quit 3)"))).type).toBe("QUIT");
  expect(await failure(lisp.evalAsync(5))).toBeInstanceOf(TypeError);
});
