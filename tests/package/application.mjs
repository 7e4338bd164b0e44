// tests/package.sh bundles this, and runs it where no package is installed.
import { createLisp } from "cleat-lisp";

const lisp = createLisp({ convert: "json" });
const squares = lisp.eval("(loop for n from 1 to 3 collect (* n n))");
console.log(JSON.stringify({ squares, words: lisp.call("format", false, "~r", 3) }));
