/** What npm runs on installing the package. Cleat works, though with less, if either step fails. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { folderDistribution } from "../interpreter/embedding/folder.ts";
import { kernelScript } from "../interpreter/embedding/instance.ts";
import { NATIVE_BUILDER } from "../interpreter/runtime/native.ts";
import { saveCodeCaches } from "./code-caches.ts";

spawnSync(process.execPath, [join(__dirname, NATIVE_BUILDER), "--optional"], { stdio: "inherit" });
// The package's caches suit only the version of Node that built it.
if (kernelScript(folderDistribution(__dirname)).cachedDataRejected !== false)
  saveCodeCaches(__dirname);
