/** Runs the text of a compiled file, with V8's code for it where that has been kept. */
import { closeSync, fstatSync, openSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { codeCachePath, compileWithCache, createCodeCache } from "../../runtime/code-cache.ts";
import { decodeText } from "../../runtime/distribution.ts";
import { host } from "../../runtime/host.ts";
import { withGlobalSupport } from "./globals.ts";
import { evaluateScript, type ScriptFunction } from "./link.ts";
import { runCompiledFile, splitCompiledFile } from "./restore.ts";

export interface CodeStore {
  readonly code: Buffer | undefined;
  /** Called after the file has run, so that the code holds every function that ran. */
  keep?(code: Buffer): void;
}

export function runCompiledText(text: string, store?: CodeStore): void {
  const { header, script: source } = splitCompiledFile(text);
  if (store === undefined) return runCompiledFile(header, evaluateScript(source));
  const adapted = withGlobalSupport(source);
  const script = host.compileModule("", () => compileWithCache(adapted, store.code));
  runCompiledFile(header, script.runInThisContext() as ScriptFunction);
  if (store.keep === undefined || script.cachedDataRejected === false) return;
  store.keep(host.compileModule("", () => createCodeCache(script)));
}

/** V8 checks only the length of the source, so the code begins with the identity of its file. */
function storeBeside(path: string, identity: Buffer): CodeStore {
  const file = codeCachePath(path);
  let kept: Buffer | undefined;
  try {
    kept = readFileSync(file);
  } catch {
    kept = undefined;
  }
  const isCurrent = kept?.subarray(0, identity.length).equals(identity);
  return {
    code: isCurrent ? kept?.subarray(identity.length) : undefined,
    keep(code) {
      const draft = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
      try {
        writeFileSync(draft, Buffer.concat([identity, code]));
        renameSync(draft, file);
      } catch {
        // Without the code, the next load is only slower.
      }
    },
  };
}

/** With `keepsCode`, the code is kept in a file beside it. */
export function readCompiledFile(
  path: string,
  keepsCode: boolean,
): { text: string; store?: CodeStore } {
  const descriptor = openSync(path, "r");
  try {
    const { ino, size, ctimeMs } = fstatSync(descriptor);
    const variant = Number(host.ownsGlobalScope);
    // Its length keeps the code aligned, which saves V8 a copy.
    const identity = Buffer.from(Float64Array.of(ino, size, ctimeMs, variant).buffer);
    const text = decodeText(readFileSync(descriptor));
    return { text, store: keepsCode ? storeBeside(path, identity) : undefined };
  } finally {
    closeSync(descriptor);
  }
}
