import { expect, test } from "vitest";
import { splitAtPlaceholders, splitStatements } from "../../sql/drivers/lexer.ts";

test.each([
  ["sqlite3", "? '?''?' \"?\" [?] `?` -- ?\n /* ? */ ?3 ?", false, [1, 3, 4]],
  ["postgresql", "$2 $$?$$ $a$ $1 $a$ E'\\'?' /* /* */ ? */ a$1 x ? 'key'", false, [2]],
  ["postgresql", "x[?] = ?", false, [1, 2]],
  ["postgresql", "'\\' ?", false, [1]],
  ["mysql", "'\\'?' # ?\n 1--? -- ?", true, [1]],
  ["mysql", "'unfinished ?", true, []],
])("placeholders for %s in %s", (dialect, text, backslashes, positions) => {
  const parts = splitAtPlaceholders(text, dialect, backslashes);
  expect(parts.filter((part) => typeof part === "number")).toEqual(positions);
});

test.each([
  [";; a ';' ; -- c;\n b", ["a ';' ", "b"]],
  ["create temp trigger t begin x; y; end; z", ["create temp trigger t begin x; y; end", "z"]],
  ["/* only */", []],
])("the statements of %s", (text, statements) => {
  expect(splitStatements(text)).toEqual(statements);
});
