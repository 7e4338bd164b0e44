import { resolve } from "node:path";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { startInstance } from "../../interpreter/embedding/instance.ts";

export const ROOT = resolve(import.meta.dirname, "../..");
export const CLEAT = resolve(ROOT, "dist/cleat.js");

let instance;

let printed = "";

// What Lisp prints, such as its warnings, is shown only for a test that fails.
beforeEach(({ onTestFailed }) => {
  printed = "";
  onTestFailed(() => void (printed !== "" && console.error(printed)));
});

/** The one instance of the test file. */
export function kernel() {
  if (instance === undefined) {
    instance = startInstance(resolve(ROOT, "dist"));
    const keep = (text: string) => void (printed = (printed + text).slice(-10_000));
    Object.assign(instance.api.host, { stdout: keep, stderr: keep });
  }
  return instance;
}

/** `{ result }`, the printed values of the last form, or `{ failure }`. */
export function tryLisp(source: string) {
  const { api, streams, evaluateStream } = kernel();
  const run = () =>
    evaluateStream(streams.stringInputStream(source), "")
      .map((value) => api.printToText(value, true))
      .join(", ");
  return kernel().attempt(run, false);
}

/** The values of the last form, as PRIN1 prints them, joined by commas. */
export function evaluate(source: string): string {
  const outcome = tryLisp(source);
  if ("result" in outcome) return outcome.result;
  throw new Error(`${outcome.failure.type}: ${outcome.failure.report}`);
}

/** Expects an unhandled condition of the type, whose report matches if a pattern is given. */
export function signals(type: string, report?: string | RegExp) {
  return { type, report };
}

export function expectLisp(source: string, expected: string | ReturnType<typeof signals>) {
  if (typeof expected === "string") return expect(evaluate(source)).toBe(expected);
  const outcome = tryLisp(source);
  if ("result" in outcome) return expect.fail(`${source} returned ${outcome.result}`);
  const { api, evaluateStream, streams } = kernel();
  const [type] = evaluateStream(streams.stringInputStream(`'${expected.type}`), "");
  const { condition, report } = outcome.failure;
  expect(api.typep(condition, type), `${outcome.failure.type}: ${report}`).toBe(true);
  if (expected.report !== undefined) expect(report).toMatch(expected.report);
}

export function lispCases(title: string, cases, setup?: string) {
  describe(title, () => {
    if (setup !== undefined) beforeAll(() => void evaluate(setup));
    for (const [source, expected] of cases) {
      test(source.replace(/\s+/g, " ").slice(0, 200), () => expectLisp(source, expected));
    }
  });
}
