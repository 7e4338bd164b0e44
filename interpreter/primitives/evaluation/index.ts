/** Chapters 3, 5 and 24 of the standard, as far as they are functions of the kernel. */
import "./calling.ts";
import "./evaluating.ts";
import "./features.ts";
import "./file-compilation.ts";
import "./function-names.ts";
import "./proclaiming.ts";
import "./variable-names.ts";

export { evaluateStream, load } from "./loading.ts";
