/** Checks of what an embedder passes. A misspelt switch would otherwise leave something allowed. */
import type { Limits, LispOptions } from "./public.d.ts";

export const CAPABILITIES = ["files", "ffi", "sql", "js", "network"] as const;

function checkKeys(object: object, known: readonly string[], what: string): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${what} has no "${unknown}"; it takes ${known.join(", ")}`);
}

function checkTimeLimit(timeoutMs: number | undefined): void {
  if (timeoutMs !== undefined && !(timeoutMs > 0))
    throw new RangeError("timeoutMs must be above 0");
}

export function checkLimits(limits: Limits): void {
  checkKeys(limits, ["timeoutMs", "signal"], "with");
  checkTimeLimit(limits.timeoutMs);
  if (limits.signal !== undefined && typeof limits.signal?.addEventListener !== "function")
    throw new TypeError("signal must be an AbortSignal");
}

/** `allow: false`, and the "false" of an environment variable, would each allow everything. */
function checkSwitches(allow: unknown): void {
  if (typeof allow !== "object" || allow === null)
    throw new TypeError(`allow must be an object of ${CAPABILITIES.join(", ")}`);
  checkKeys(allow, CAPABILITIES, "allow");
  for (const [name, value] of Object.entries(allow))
    if (value && typeof value === "string")
      throw new TypeError(`allow.${name} must be true or false`);
}

export function checkOptions(options: LispOptions): void {
  const known = ["stdout", "stderr", "onWarning", "timeoutMs", "allow", "convert", "dates"];
  checkKeys(options, known, "createLisp");
  checkSwitches(options.allow ?? {});
  for (const name of ["stdout", "stderr", "onWarning"] as const)
    if (options[name] && typeof options[name] !== "function")
      throw new TypeError(`${name} must be a function`);
  checkTimeLimit(options.timeoutMs);
  if (options.convert !== undefined && options.convert !== "json")
    throw new TypeError('convert must be "json", or left out');
}
