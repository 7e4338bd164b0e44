/** Chapter 17 of the standard, with EVERY and its kin. */
import "./comparing.ts";
import "./copying.ts";
import "./duplicates.ts";
import "./finding.ts";
import "./mapping.ts";
import "./removing.ts";
import "./sorting.ts";
import "./substituting.ts";

export { bounds, sequenceElements, sequenceLength } from "./bounds.ts";
export { concatenate } from "./copying.ts";
