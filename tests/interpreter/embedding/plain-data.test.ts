import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lispCases, ROOT, signals } from "../../support/lisp.ts";

const { createLisp, keyword } = createRequire(import.meta.url)(ROOT);

describe('convert: "json"', () => {
  const lisp = createLisp({ convert: "json", allow: { js: false } });

  test("any JSON value comes back as it went in", () => {
    fc.assert(
      fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
        const text = JSON.stringify(value);
        expect(lisp.call("identity", JSON.parse(text))).toStrictEqual(JSON.parse(text));
      }),
      { seed: 18, numRuns: 500 },
    );
  });

  test.each([
    [true, "T"],
    [false, "NIL"],
    [null, ":NULL"],
    [undefined, "NIL"],
    [[], "#()"],
    [[1, [2.5, "a"], undefined], '#(1 #(2.5d0 "a") :NULL)'],
    [1e300, "1.0d300"],
    [2n ** 70n, "1180591620717411303424"],
    [keyword("max-age"), ":MAX-AGE"],
    [keyword("|id|"), ":|id|"],
  ])("%o goes in as %s", (value, printed) => {
    expect(lisp.call("prin1-to-string", value)).toBe(printed);
  });

  test.each([
    ["(list 1 nil :null (vector))", [1, false, null, []]],
    ["3/2", 1.5],
    ["(make-hash-table :test 'equal)", {}],
    ["(let ((h (make-hash-table))) (setf (gethash 1 h) 1/4) h)", new Map([[1, 0.25]])],
  ])("%s comes out as %o", (source, value) => expect(lisp.eval(source)).toStrictEqual(value));

  test("an object is a table with string keys, from any realm, less what is undefined", () => {
    expect(lisp.call("gethash", "total", { total: 7 })).toBe(7);
    expect(lisp.call("gethash", "total", runInNewContext("({ total: 7 })"))).toBe(7);
    expect(lisp.call("hash-table-count", { absent: undefined })).toBe(0);
  });

  test("__proto__ is a plain key", () => {
    const copy = lisp.call("identity", JSON.parse('{"__proto__": {"admin": true}}'));
    expect([Object.keys(copy), copy.admin]).toEqual([["__proto__"], undefined]);
  });

  test("an instance of a class stays itself", () => {
    const url = new URL("http://localhost/");
    expect(lisp.call("identity", { url }).url).toBe(url);
  });

  test("functions convert their arguments and results likewise", () => {
    lisp.define("swap", ({ a, b }) => ({ a: b, b: a }));
    expect(lisp.eval("#'swap")({ a: [], b: false })).toEqual({ a: false, b: [] });
    expect(lisp.eval("(lambda (x) (swap x))")({ a: [], b: null })).toEqual({ a: null, b: [] });
  });

  test("cycles and excessive depth are refused, and sharing is not", () => {
    const circle = {};
    circle.self = [circle];
    expect(() => lisp.call("identity", circle)).toThrow(/contains itself/);
    expect(() => lisp.eval("'#1=(1 2 . #1#)")).toThrow(/contains itself/);
    expect(() => lisp.eval("'#1=#(1 #1#)")).toThrow(/contains itself/);
    const nested = (depth) => JSON.parse(`${'{"a":['.repeat(depth / 2)}${"]}".repeat(depth / 2)}`);
    expect(JSON.stringify(lisp.call("identity", nested(1000)))).toBe(JSON.stringify(nested(1000)));
    expect(() => lisp.call("identity", nested(1002))).toThrow(/more than 1000 deep/);
    expect(() => lisp.eval("(let (x) (dotimes (i 99999 x) (setq x (list x))))")).toThrow(/deep/);
    expect(lisp.eval("'(#1=(1) #1#)")).toEqual([[1], [1]]);
  });

  test("another value of the option is refused", () => {
    expect(() => createLisp({ convert: "JSON" })).toThrow(/convert must be/);
  });
});

test.each([undefined, "json"])("dates are CLSQL's times on request (convert: %s)", (convert) => {
  const lisp = createLisp({ convert, dates: true });
  const date = new Date("1969-07-20T20:17:40.123Z");
  expect(lisp.call("identity", [date])).toEqual([date]);
  expect(lisp.call("clsql:time-element", date, keyword("hours"))).toBe(20);
  expect(lisp.eval('(clsql:parse-datestring "2024-02-29")')).toEqual(new Date("2024-02-29"));
  expect(String(lisp.eval("(defstruct date) (make-date)"))).toBe("#S(DATE)");
  expect(() => lisp.call("identity", new Date(NaN))).toThrow(/invalid Date/);
  expect(createLisp({ convert }).call("identity", date)).toBe(date);
});

test("a handle to a ratio is a number in arithmetic", () => {
  const average = createLisp().eval("3/2");
  expect([average + 1, String(average)]).toEqual([2.5, "3/2"]);
});

lispCases(
  "plain data in the JS package",
  [
    ['(js:to-lisp (parse "[false, null, [], 1]") :deep t)', "#(NIL :NULL #() 1)"],
    ['(gethash "a" (js:to-lisp (parse "{\\"a\\": [[]]}") :deep t))', "#(#()), T"],
    ['(let ((x (parse "[1, 2]"))) (setf (car x) 5) (js:to-lisp x :deep t))', "#(5 2)"],
    ["(stringify (js:from-lisp (list nil :null #() 1/2)))", '"[false,null,[],0.5]"'],
    ["(stringify (js:from-lisp nil))", '"false"'],
    ['(clsql:time-element (js:to-lisp (js:new "Date" 0) :deep t :dates t) :year)', "1970"],
    ["(js:from-lisp '#1=(1 . #1#))", signals("error", /contains itself/)],
    ['(js:call (js:call (js:global "Buffer") :from "hi") :to-string "base64")', '"aGk="'],
    [
      `(let ((octets (make-array 2 :element-type '(unsigned-byte 8))))
         (js:call octets "writeUInt16BE" 258) octets)`,
      "#(1 2)",
    ],
    [`(js:call (js:require "node:fs") :exists-sync #p"${ROOT}/package.json")`, "T"],
    ['(js:get (js:array #p"a.txt") 0)', '#P"a.txt"'],
  ],
  `(defun parse (text) (js:call (js:global "JSON") :parse text))
   (defun stringify (value) (js:call (js:global "JSON") :stringify value))`,
);
