/** The files of Swank and Slynk at which they get their back end: see `ports/swank/loading.lisp`. */
import { parse } from "node:path";
import { packageRegistry } from "../../objects/package.ts";
import { toLispBoolean } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { callLisp } from "../../runtime/errors.ts";
import { single } from "../../runtime/values.ts";

function isServerFile(name: string): boolean {
  if (name === "backend") return packageRegistry.has("SWANK/BACKEND");
  return ["swank-loader", "slynk-loader", "slynk-backend"].includes(name);
}

/** Runs `body`, which loads the file or else compiles it. */
export function adaptingEditorFile(path: string, loading: boolean, body: () => void): void {
  const { name } = parse(path);
  if (!isServerFile(name)) return body();
  callLisp(
    "process-server-file",
    name,
    toLispBoolean(loading),
    (): Value => (body(), single(null)),
  );
}
