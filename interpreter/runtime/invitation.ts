/**
 * How a caller tells a global function that it may return an exit in place of throwing it. The
 * caller names the function here just before the call. A function that can do so looks for itself,
 * and empties the place, before it does anything else. Any other function ignores it.
 */
import type { LispFunction } from "../objects/value.ts";

export const invitation: { callee: LispFunction | undefined } = { callee: undefined };
