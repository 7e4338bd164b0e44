/**
 * Compiles the addon for the Node that runs this, from the sources beside it in `dist/addon/`. It
 * downloads nothing. With `--optional`, as at installation, a failure leaves the exit status 0.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { NATIVE_FILE } from "../../../runtime/native.ts";

/** npm's settings may name the headers of another Node than the one that runs this. */
function areOwnHeaders(folder: string): boolean {
  const file = join(folder, "node_version.h");
  const wanted = new RegExp(`define NODE_MAJOR_VERSION ${parseInt(process.versions.node)}\\b`);
  return existsSync(file) && wanted.test(readFileSync(file, "utf8"));
}

/** Beside Node itself, or where npm is told that it is, or where node-gyp keeps what it downloads. */
function findHeaders(): string | undefined {
  const version = process.versions.node;
  return [
    process.env.npm_config_nodedir,
    dirname(dirname(realpathSync(process.execPath))),
    join(homedir(), ".cache", "node-gyp", version),
    join(homedir(), "Library", "Caches", "node-gyp", version),
  ]
    .flatMap((root) => (root ? [join(root, "include", "node")] : []))
    .find(areOwnHeaders);
}

/** Gives the reason if it fails. */
function build(output: string): string | undefined {
  if (process.platform === "win32") return "It does not run on Windows, except under WSL.";
  const headers = findHeaders();
  if (headers === undefined)
    return `The headers of Node ${process.versions.node} are missing. Install them (on Debian, libnode-dev), or set npm_config_nodedir.`;
  const [compiler, ...options] = (process.env.CXX || "c++").split(" ");
  const linking = process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : ["-pthread"];
  const unfinished = `${output}.${process.pid}`;
  const { error, status, stderr } = spawnSync(
    compiler,
    [
      ...[...options, "-std=c++20", "-O1", "-shared", "-fPIC", "-fno-rtti", ...linking],
      ...[`-I${headers}`, join(__dirname, "addon", "addon.cc"), "-o", unfinished],
    ],
    { encoding: "utf8" },
  );
  if (error)
    return `There is no C++ compiler named ${compiler}. Install one (on Debian, g++), or set CXX.`;
  if (status !== 0) return `The compiler failed:\n${stderr}`;
  renameSync(unfinished, output);
  return undefined;
}

const output = join(__dirname, NATIVE_FILE);
const optional = process.argv.includes("--optional");
const failure = build(output);
if (failure !== undefined) {
  console.error(`Cleat's addon is not built, so it has no threads, sockets or await. ${failure}`);
  process.exitCode = optional ? 0 : 1;
} else if (!optional) console.log(`Built ${output}`);
