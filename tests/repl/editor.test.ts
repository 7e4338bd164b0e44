import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { EditBuffer } from "../../repl/editor/buffer.ts";
import { lambdaListHint } from "../../repl/editor/decoration.ts";
import { History } from "../../repl/editor/history.ts";
import { indentationAfter } from "../../repl/editor/indentation.ts";
import { isComplete } from "../../repl/editor/syntax.ts";
import { displayWidth } from "../../repl/editor/widths.ts";
import { scratchFolder } from "../support/scratch-files.ts";

test.each(["", "a b", '(a #\\( ")" |(|) ; (', '"\\""', "#| #| ( |# |# 1", "(a))", "#\\;", "#'car"])(
  "%s is complete",
  (text) => expect(isComplete(text)).toBe(true),
);

test.each(["(a", "(a #\\)", "(a ; )", '"a\\"', "#| #| |#", "|a", "'", "(a) #'", "#(1"])(
  "%s is not",
  (text) => expect(isComplete(text)).toBe(false),
);

const PARAMETERS = {
  mine: ["a", "&body", "body"],
  find: ["item", "list", "&optional", "start", "&key", "key", "(test #'eql)"],
};

test.each([
  "(defun f (x)\n  (let ((a 1)\n        (b 2))\n    (if a\n        b\n        nil)))",
  "(flet ((f (x)\n         x))\n  (list\n   '(a b\n     c)))",
  "(multiple-value-bind (a b)\n    (floor 1 2)\n  (mine a\n    b))",
  "(loop for a in b\n      do (with-thing (a)\n           b))",
])("indents %s", (text) => {
  for (const { index, 1: spaces } of text.matchAll(/\n( *)/g)) {
    expect(indentationAfter(text.slice(0, index + 1), (name) => PARAMETERS[name])).toBe(
      spaces.length,
    );
  }
});

test.each([
  ["(find", ""],
  ["(find ", "item"],
  ["(find '(1 2) (other ", "list"],
  ["(find 1 2 3", "start"],
  ["(find 1 2 3 :key a :test ", "(test #'eql)"],
  ["(mine 1 2 3 ", "body"],
])("after %s the hint marks %s", (typed, marked) => {
  const { text, styles } = lambdaListHint(typed, typed.length, (name) => PARAMETERS[name]);
  expect(
    [...text]
      .filter((_, index) => styles[index] === "bold")
      .join("")
      .trim(),
  ).toBe(marked);
});

test.each([
  ["e\u0301", 1],
  ["語", 2],
  ["\u1112\u1161\u11ab", 2],
  ["🇳🇴", 2],
  ["👩‍👩‍👧", 2],
  ["❤️", 2],
])("%s is one character, %i columns wide", (cluster, width) => {
  expect(displayWidth(cluster)).toBe(width);
  const buffer = new EditBuffer(`a${cluster}`);
  expect((buffer.cursor = buffer.characterBack())).toBe(1);
  expect(buffer.characterForward()).toBe(1 + cluster.length);
});

describe("the history file", () => {
  const folder = scratchFolder();
  const VERSION_1 = '{"format":"cleat-history","version":1}\n"(a\\n b)"\n"λ"\n';

  test("is written in version 1, for its owner alone, by sessions side by side", () => {
    const path = join(folder, "new");
    const [one, other] = [new History(path), new History(path)];
    for (const entry of ["(a\n b)", "(a\n b)", " secret", ""]) one.add(entry);
    other.add("λ");
    expect(readFileSync(path, "utf8")).toBe(VERSION_1);
    expect(statSync(path).mode & 0o777).toBe(0o600);
  });

  test("of version 1 opens whole, even with a torn last line", () => {
    const path = join(folder, "torn");
    writeFileSync(path, `${VERSION_1}"half`);
    new History(path).add("next");
    expect(new History(path).entries).toEqual(["(a\n b)", "λ", "next"]);
  });

  test("of an unknown version is left alone", () => {
    const [path, text, warnings] = [join(folder, "later"), VERSION_1.replace("1", "99"), []];
    writeFileSync(path, text);
    new History(path, (warning) => warnings.push(warning)).add("new");
    expect(readFileSync(path, "utf8")).toBe(text);
    expect(warnings).toEqual([expect.stringContaining("not being saved")]);
  });
});
