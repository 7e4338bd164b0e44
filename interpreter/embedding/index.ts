/** The package's entry. Like `instance.ts`, it is outside the kernel's bundle. */
import { ownDistribution } from "./bundled.ts";
import { makeError, makeWarning } from "./errors.ts";
import { startInstance } from "./instance.ts";
import { CAPABILITIES, checkOptions } from "./options.ts";
import type * as Public from "./public.d.ts";

export { LispError } from "./errors.ts";
export { keyword } from "./keyword.ts";

export const createLisp: typeof Public.createLisp = (options = {}) => {
  checkOptions(options);
  const { stdout, stderr, onWarning, timeoutMs, allow = {} } = options;
  const { api, boundary, makeOperations } = startInstance(ownDistribution());
  api.host.stdout = stdout ?? ((text) => void process.stdout.write(text));
  api.host.stderr = stderr ?? ((text) => void process.stderr.write(text));
  for (const capability of CAPABILITIES) api.host.allow[capability] = allow[capability] ?? true;
  api.host.allow.network = allow.network ?? !Object.values(allow).includes(false);
  boundary.timeoutMs = timeoutMs;
  boundary.makeError = makeError;
  boundary.onWarning = onWarning && ((parts) => onWarning(makeWarning(parts)));
  return makeOperations(options);
};
