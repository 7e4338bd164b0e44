/** Turning the operating system's refusals into conditions. */
import { getSystemErrorMap } from "node:util";
import type { Value } from "../../objects/value.ts";
import { errorOfType } from "../../runtime/errors.ts";

export interface SystemError {
  readonly code: string;
  readonly errno: number;
}

/** The system's error, if that is what was thrown. Anything else is thrown again. */
export function systemErrorOf(thrown: unknown): SystemError {
  if (typeof thrown === "object" && thrown !== null && "code" in thrown && "errno" in thrown) {
    return { code: String(thrown.code), errno: Number(thrown.errno) };
  }
  throw thrown;
}

/** Such as "no space left on device". */
export function describeSystemError({ code, errno }: SystemError): string {
  return getSystemErrorMap().get(errno)?.[1] ?? code;
}

/** `action` reads "open" or "delete". */
export function fileError(action: string, pathname: Value, reason: string): never {
  return errorOfType("file-error", { pathname }, "Cannot ~a ~a: ~a.", action, pathname, reason);
}

/** Runs a call of the system, whose failure is a FILE-ERROR. */
export function onFile<Result>(action: string, pathname: Value, call: () => Result): Result {
  try {
    return call();
  } catch (thrown) {
    return fileError(action, pathname, describeSystemError(systemErrorOf(thrown)));
  }
}

/** Runs a call of the system, whose failure gives `undefined`. */
export function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (thrown) {
    systemErrorOf(thrown);
    return undefined;
  }
}
