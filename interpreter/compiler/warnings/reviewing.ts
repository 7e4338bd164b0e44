/** Starting reviews and compilation units, and reporting what they have found. */
import type { Value } from "../../objects/value.ts";
import { restoreValues, saveValues } from "../../runtime/values.ts";
import { withBinding } from "../../runtime/variables.ts";
import type { Node } from "../tree.ts";
import { currentReview, Expansion, REVIEW, Review } from "./review.ts";
import { CompilationUnit, UNIT } from "./unit.ts";

function keepingValues(result: Value, cleanup: () => void): Value {
  const saved = saveValues();
  cleanup();
  restoreValues(saved);
  return result;
}

/** Reviews the forms that `body` compiles or evaluates, and returns its values. */
export function withReview(depth: "thorough" | "script", body: () => Value): Value {
  const review = new Review(depth === "thorough");
  const result = withBinding(REVIEW, review, body);
  return keepingValues(result, () => review.report(review.unit.takeNotes()));
}

export function withoutReview<Result>(body: () => Result): Result {
  return REVIEW.value === null ? body() : withBinding(REVIEW, null, body);
}

export function withNewUnit(body: () => Value): Value {
  const unit = new CompilationUnit();
  const result = withBinding(UNIT, unit, body);
  return keepingValues(result, () => new Review(true).report(unit.takeNotes()));
}

/** Expands one top-level form by `expand`, and then signals the warnings about it. */
export function reviewExpansion(expand: () => Node): Node {
  const review = currentReview();
  if (review === undefined) return expand();
  const outer = review.expansion;
  const expansion = (review.expansion = new Expansion());
  let tree: Node;
  try {
    tree = expand();
  } finally {
    review.expansion = outer;
  }
  const notes = expansion.notes.flatMap(({ note, holds }) => (holds?.(tree) === false ? [] : note));
  if (outer !== undefined) for (const note of notes) review.add(note);
  // A script may never end, so it cannot wait for its later definitions.
  else review.report(review.thorough ? notes : [...notes, ...review.unit.takeNotes()]);
  return tree;
}
