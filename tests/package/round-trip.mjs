// tests/package.sh runs this beside the installed package.
import { equal } from "node:assert/strict";
import { createRequire } from "node:module";
import { createLisp } from "cleat-lisp";

// Only `require` looks in NODE_PATH.
const { assert, jsonValue, property } = createRequire(import.meta.url)("fast-check");

const lisp = createLisp({ convert: "json", allow: { js: false } });
assert(
  property(jsonValue(), (value) => {
    const text = JSON.stringify(value);
    equal(JSON.stringify(lisp.call("identity", JSON.parse(text))), text);
  }),
  { numRuns: 2000 },
);
