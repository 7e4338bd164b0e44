/** The entry of the kernel's bundle. Running it makes one instance, and these are its handles. */
import "./primitives/index.ts";
import "./extensions/index.ts";
import * as api from "./api.ts";
import { installLibrary, type Library } from "./compiler/linking/modules.ts";
import type { Distribution } from "./runtime/distribution.ts";
import { host } from "./runtime/host.ts";
import { announceThreads } from "./extensions/threads/processes.ts";

export { api };
export { currentLocation } from "./compiler/compilation.ts";
export { boundary, enterLisp, failureBehind } from "./extensions/js/boundary.ts";
export { attempt, describeFailure, type Failure } from "./extensions/js/failures.ts";
export { framesInside } from "./extensions/debugging/backtraces.ts";
export { runProgramPart } from "./extensions/programs/parts.ts";
export { threadEndings } from "./extensions/threads/processes.ts";
export { sourceNames } from "./extensions/js/text-places.ts";
export { makeOperations } from "./embedding/operations.ts";
export { backtrace, frameLocation, type StackFrame } from "./compiler/linking/backtrace.ts";
export { loadedScripts, type Library } from "./compiler/linking/modules.ts";
export { compileModule } from "./primitives/evaluation/module-compiler.ts";
export { DEBUGGER } from "./primitives/control/calling.ts";
export { evaluateStream, load } from "./primitives/evaluation/index.ts";
export * as streams from "./primitives/streams/index.ts";
export { requireModule } from "./runtime/autoload.ts";

export function start(distribution: Distribution, library: Library): void {
  host.distribution = distribution;
  announceThreads();
  installLibrary(library, { ...api });
}
