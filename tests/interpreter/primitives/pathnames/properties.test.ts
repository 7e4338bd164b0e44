import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../../support/lisp.ts";

const texts = fc.string({ unit: fc.constantFrom(..."ab.*?[]-/\\~;: 😀"), maxLength: 10 });
const options = { seed: 1, numRuns: 400 };

test("any text is a parse error, or a pathname that its namestring gives back", () => {
  evaluate(`(defun survives-p (text)
              (let ((p (handler-case (pathname text) (parse-error () nil))))
                (or (null p) (equal p (pathname (namestring p))))))`);
  const survives = (text) => expect(evaluate(`(survives-p ${JSON.stringify(text)})`)).toBe("T");
  fc.assert(
    fc.property(texts, (text) => void survives(text)),
    options,
  );
});

test("any file name survives being a namestring", () => {
  const names = texts.filter((text) => !text.includes("/"));
  const survives = (name) => {
    const form = `(ext:native-namestring (namestring (ext:parse-native-namestring ${JSON.stringify(name)})))`;
    expect(evaluate(form)).toBe(JSON.stringify(name));
  };
  fc.assert(fc.property(names, survives), { ...options, examples: [["~"]] });
});
