import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { ROOT } from "../../support/lisp.ts";

const { createLisp } = createRequire(import.meta.url)(ROOT);

function failure(body) {
  try {
    body();
  } catch (error) {
    return error;
  }
  return expect.fail("Nothing was thrown");
}

test("an error has its condition and its place in the text", () => {
  const lisp = createLisp();
  const error = failure(() => lisp.eval("(defun f (x)\n  (list (car x)))\n(f 5)"));
  expect(error).toMatchObject({ type: "TYPE-ERROR", file: "<eval>", line: 2, column: 9 });
  expect(lisp.call("type-error-datum", error.condition)).toBe(5);
  expect("cause" in error).toBe(false);
  expect(failure(() => lisp.eval("1\n (list"))).toMatchObject({ line: 2, column: 2 });
});

test("an exception of the host is the cause, through any number of crossings", () => {
  const lisp = createLisp({ allow: { js: false } });
  const thrown = new RangeError("no such price");
  lisp.define("price", () => {
    throw thrown;
  });
  lisp.define("through", () => lisp.eval("(price)"));
  expect(failure(() => lisp.eval("(price)")).cause).toBe(thrown);
  expect(failure(() => lisp.eval("(through)")).cause).toBe(thrown);
});

test("onWarning receives what would have been printed", () => {
  const [warnings, printed] = [[], []];
  const lisp = createLisp({
    onWarning: (warning) => warnings.push(warning),
    stderr: (text) => printed.push(text),
  });
  expect(lisp.eval('(handler-bind ((warning #\'muffle-warning)) (warn "no")) 1')).toBe(1);
  expect(lisp.eval('(signal \'warning)\n(list (warn "Only ~d left." 2))')).toEqual([null]);
  expect(warnings).toMatchObject([{ message: "Only 2 left.", type: "SIMPLE-WARNING", line: 2 }]);
  expect(printed).toEqual([]);
});

test("Symbol.dispose ends the instance", () => {
  const lisp = createLisp();
  lisp[Symbol.dispose]();
  expect(failure(() => lisp.eval("1")).type).toBe("DISPOSED");
});

test.each([
  [{ allow: false }, /allow must be an object/],
  [{ allow: { files: "false" } }, /allow.files must be true or false/],
  [{ stdout: { write() {} } }, /stdout must be a function/],
])("the options %j are refused", (options, message) => {
  expect(() => createLisp(options)).toThrow(message);
});
