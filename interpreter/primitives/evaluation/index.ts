/** Chapters 3 and 24 of the standard, as far as they are functions of the kernel. */
import "./evaluating.ts";
import "./features.ts";
import "./file-compilation.ts";
import "./lambda-lists.ts";
import "./proclaiming.ts";
import "./warnings.ts";

export { evaluateStream, load } from "./loading.ts";
