/** What an instance throws. Like `instance.ts`, this is outside the kernel's bundle. */
import type { ErrorParts } from "../extensions/js/boundary.ts";
import type * as Public from "./public.d.ts";

export class LispError extends Error implements Public.LispError {
  override readonly name = "LispError";
  readonly type: string;
  readonly backtrace: string[];
  readonly frames: string[] = [];
  declare readonly condition?: Public.LispObject;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;

  constructor(message: string, type: string, backtrace: string[], options?: ErrorOptions) {
    super(message, options);
    this.type = type;
    this.backtrace = backtrace;
  }
}

function known<Properties extends object>(properties: Properties): Partial<Properties> {
  const entries = Object.entries(properties).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<Properties>;
}

export function makeError({
  message,
  type,
  backtrace = [],
  origin,
  ...rest
}: ErrorParts): LispError {
  return Object.assign(new LispError(message, type, backtrace, origin), known(rest));
}

export function makeWarning({
  message,
  type,
  condition,
  file,
  line,
  column,
}: ErrorParts): Public.LispWarning {
  return { message, type, ...known({ condition, file, line, column }) };
}
