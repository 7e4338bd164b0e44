import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CLEAT } from "./lisp.ts";

/** Writes each text to its path under the folder. */
export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** The variables of a user who lives in the folder, and has configured nothing. */
export function homeEnvironment(home: string) {
  return {
    HOME: home,
    XDG_CACHE_HOME: join(home, "cache"),
    XDG_CONFIG_HOME: "",
    XDG_DATA_HOME: "",
    XDG_DATA_DIRS: "",
    CL_SOURCE_REGISTRY: "",
    ASDF_OUTPUT_TRANSLATIONS: "",
  };
}

/** Runs the command as that user. */
export function runAsUser(home: string, args: string[], variables = {}) {
  const env = { ...process.env, ...homeEnvironment(home), ...variables };
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((done) =>
    execFile(process.execPath, [CLEAT, ...args], { env, cwd: home }, (error, stdout, stderr) =>
      done({ status: error === null ? 0 : (error.code ?? error.signal), stdout, stderr }),
    ),
  );
}
