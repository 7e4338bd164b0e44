/** Compiled control strings by their text, for the calls whose control string is no literal. */
import type { Value } from "../../objects/value.ts";
import { checkString } from "../../runtime/checks.ts";
import { defineFunction } from "../../runtime/primitives.ts";

const MOST_ENTRIES = 1024;
const MOST_CHARACTERS = 1 << 18;

const steps = new Map<string, Value>();
let characters = 0;

defineFunction(
  "cached-control-step",
  "control",
  (control: Value) => steps.get(checkString(control)) ?? null,
);

defineFunction("(setf cached-control-step)", "step control", (step: Value, control: Value) => {
  const text = checkString(control);
  if (text.length > MOST_CHARACTERS) return step;
  characters += text.length;
  if (steps.size >= MOST_ENTRIES || characters > MOST_CHARACTERS) {
    steps.clear();
    characters = text.length;
  }
  steps.set(text, step);
  return step;
});
