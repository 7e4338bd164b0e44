/** Small questions to the operating system, which other Lisps offer too. */
import { chmodSync, lstatSync, statSync } from "node:fs";
import { arrayToList } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { checkFunction } from "../../primitives/control/calling.ts";
import { attempt, onFile } from "../../primitives/pathnames/file-errors.ts";
import { accessiblePath } from "../../primitives/pathnames/files.ts";
import { mergedPathname } from "../../primitives/pathnames/index.ts";
import { checkRange } from "../../runtime/checks.ts";
import { onShutdown } from "../../runtime/host.ts";
import { defineFunction } from "../../runtime/primitives.ts";

defineFunction("ext:getpid", "", () => process.pid);

defineFunction("call-at-shutdown", "function", (action: Value) => {
  const run = checkFunction(action);
  onShutdown(() => void run());
  return null;
});

defineFunction("ext:environ", "", () =>
  arrayToList(Object.entries(process.env).map(([name, text]) => makeString(`${name}=${text}`))),
);

defineFunction("unix-microseconds", "", () =>
  Math.floor((performance.timeOrigin + performance.now()) * 1000),
);

defineFunction("ext:chmod", "file mode", (file: Value, mode: Value) => {
  const [path, bits] = [accessiblePath(file), checkRange(mode, 0, 0o7777)];
  onFile("change", mergedPathname(file), () => chmodSync(path, bits));
  return null;
});

defineFunction("ext:file-kind", "file follow-links", (file: Value, follow: Value) => {
  const path = accessiblePath(file);
  const status = attempt(() => (follow === null ? lstatSync(path) : statSync(path)));
  if (status === undefined) return null;
  if (status.isSymbolicLink()) return keyword("LINK");
  return keyword(status.isFile() ? "FILE" : status.isDirectory() ? "DIRECTORY" : "SPECIAL");
});
