/** Running the system's C compiler, with its output cached by content. */
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { requireCapability, simpleError } from "../../interpreter/api.ts";

export function digest(...parts: string[]): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}

function cacheFolder(): string {
  const given = process.env.XDG_CACHE_HOME;
  const root = given !== undefined && isAbsolute(given) ? given : join(homedir(), ".cache");
  const folder = join(root, "cleat", "inline-c");
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (thrown) {
    const reason = thrown instanceof Error ? thrown.message : String(thrown);
    simpleError("Inline C has no cache folder (~a). Set XDG_CACHE_HOME.", reason);
  }
  // What is found here is run, so no one else may be able to put it there.
  const { uid, mode } = statSync(folder);
  if (process.getuid !== undefined && (uid !== process.getuid() || (mode & 0o022) !== 0)) {
    simpleError("The cache folder ~a must belong to you, and be writable by no one else.", folder);
  }
  return folder;
}

function words(variable: string, fallback: string): string[] {
  return (process.env[variable] || fallback).split(/\s+/).filter((word) => word !== "");
}

const LINKING =
  process.platform === "darwin"
    ? ["-shared", "-flat_namespace", "-undefined", "dynamic_lookup"]
    : ["-shared", "-fsemantic-interposition"];

/** The path of the output, or what the compiler said against the source. */
export type Outcome = { readonly file: string } | { readonly complaint: string };

/** Whether the source includes a file of the user's, which may change while the text does not. */
function includesOwnHeaders(source: string): boolean {
  return /^\s*#\s*include\s*("|<[./])/m.test(source) || /(^|\s)-I/.test(process.env.CFLAGS ?? "");
}

/** Makes assembly text or a shared library. `#include "..."` looks in `headerFolder`. */
export function compile(source: string, product: "s" | "so", headerFolder: string): Outcome {
  requireCapability("ffi");
  requireCapability("files");
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const [program, ...common] = [
    ...words("CC", "cc"),
    ...["-fPIC", "-fno-common", "-Werror=implicit-function-declaration"],
    ...(product === "so" ? ["-O2", ...LINKING] : []),
    ...words("CFLAGS", ""),
  ];
  // No shell sees these, and the source arrives on standard input.
  const run = (options: string[]): { output: string; complaint?: string } => {
    const args = [...common, "-iquote", headerFolder, "-x", "c", "-", "-x", "none", ...options];
    const done = spawnSync(program, args, { input: source, encoding: "utf8", maxBuffer: 2 ** 28 });
    if (done.status === null && done.signal === null) {
      const message = "Inline C needs the C compiler ~s, which could not be run (~a). ~a";
      simpleError(message, program, done.error?.message ?? "", "Install one, or name it in CC.");
    }
    const complaint = done.stderr.trim() || `${program} ended with ${done.status ?? done.signal}.`;
    return { output: done.stdout, complaint: done.status === 0 ? undefined : complaint };
  };
  const options = product === "s" ? ["-S"] : [...words("LDFLAGS", ""), "-lm"];
  const content = includesOwnHeaders(source) ? run(["-E", "-P"]) : { output: source };
  if (content.complaint !== undefined) return { complaint: content.complaint };
  const key = digest(process.platform, process.arch, ...common, ...options, content.output);
  const folder = cacheFolder();
  const file = join(folder, `${key}.${product}`);
  if (existsSync(file)) return { file };
  // Another process may be making the same file. Each renames a whole one into place.
  const scratch = mkdtempSync(join(folder, "building-"));
  try {
    const { complaint } = run([...options, "-o", join(scratch, "output")]);
    if (complaint !== undefined) return { complaint };
    renameSync(join(scratch, "output"), file);
    return { file };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
