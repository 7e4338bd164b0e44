/** The package's entry. Like `instance.ts`, it is outside the kernel's bundle. */
import { ownDistribution } from "./bundled.ts";
import { startInstance } from "./instance.ts";
import type * as Public from "./public.d.ts";

export class LispError extends Error implements Public.LispError {
  override readonly name = "LispError";
  readonly type: string;
  readonly backtrace: string[];

  constructor(message: string, type: string, backtrace: string[]) {
    super(message);
    this.type = type;
    this.backtrace = backtrace;
  }
}

const CAPABILITIES = ["files", "ffi", "sql", "js"] as const;

/** A misspelt switch would otherwise leave something allowed without a word. */
function checkKeys(object: object, known: readonly string[], what: string): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${what} has no "${unknown}"; it takes ${known.join(", ")}`);
}

export const createLisp: typeof Public.createLisp = (options = {}) => {
  const { stdout, stderr, timeoutMs, allow = {} } = options;
  checkKeys(options, ["stdout", "stderr", "timeoutMs", "allow"], "createLisp");
  checkKeys(allow, CAPABILITIES, "allow");
  if (timeoutMs !== undefined && !(timeoutMs > 0))
    throw new RangeError("timeoutMs must be above 0");
  const { api, boundary, operations } = startInstance(ownDistribution());
  api.host.stdout = stdout ?? ((text) => void process.stdout.write(text));
  api.host.stderr = stderr ?? ((text) => void process.stderr.write(text));
  for (const capability of CAPABILITIES) api.host.allow[capability] = allow[capability] ?? true;
  boundary.timeoutMs = timeoutMs;
  boundary.makeError = (message, type, backtrace) => new LispError(message, type, backtrace);
  return operations;
};
