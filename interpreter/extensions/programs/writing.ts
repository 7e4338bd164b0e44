/** Gathers the files of a standalone program, and writes it. */
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, sep } from "node:path";
import { isModuleLoaded } from "../../runtime/autoload.ts";
import { readText } from "../../runtime/distribution.ts";
import { simpleError } from "../../runtime/errors.ts";
import { host } from "../../runtime/host.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { programPieces } from "./program-file.ts";

/** The entries of `dist/` that a program has no use for. */
const LEFT_OUT = /^(cleat|index|install|program|warm-up)[^/]*$/;
const PACKAGES = `${sep}node_modules${sep}`;

function ownFiles(): [string, Buffer][] {
  const { root } = host.distribution;
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((name) => !LEFT_OUT.test(name) && statSync(join(root, name)).isFile())
    .sort()
    .map((name) => [name.replaceAll(sep, "/"), readFileSync(join(root, name))]);
}

/** Each loads a package and its addon, so that Node can say which files they need. */
const ADDONS: { name: string; modules: string[]; start: string }[] = [
  { name: "koffi", modules: ["uffi", "clsql"], start: "" },
  { name: "better-sqlite3", modules: ["clsql"], start: '(":memory:")' },
];

function addonFiles({ name, start }: (typeof ADDONS)[number]): [string, Buffer][] {
  const program = `require("${name}")${start}; console.log(JSON.stringify(Object.keys(require.cache)))`;
  const options = { cwd: host.distribution.root, encoding: "utf8" } as const;
  const { stdout, status } = nodeModule("node:child_process").spawnSync(
    process.execPath,
    ["-e", program],
    options,
  );
  if (status !== 0)
    simpleError(
      'The program needs the addon ~a, which does not load here. Run "npm rebuild ~:*~a".',
      name,
    );
  const paths = new Set<string>(JSON.parse(stdout));
  for (const path of [...paths])
    for (let folder = dirname(path); folder.includes(PACKAGES); folder = dirname(folder))
      paths.add(join(folder, "package.json"));
  return [...paths]
    .filter((path) => path.includes(PACKAGES) && existsSync(path))
    .map((path) => [
      path.slice(path.lastIndexOf(PACKAGES) + 1).replaceAll(sep, "/"),
      readFileSync(path),
    ]);
}

/** The file is replaced in one step, as a program that is running keeps reading its own. */
export function writeProgram(path: string, parts: ReadonlyMap<string, Buffer>): void {
  const addons = ADDONS.filter(({ modules }) => modules.some(isModuleLoaded));
  const files = new Map([...ownFiles(), ...addons.flatMap(addonFiles), ...parts]);
  const hash = nodeModule("node:crypto").createHash("sha256");
  // Only these are ever unpacked, so programs that differ in their Lisp share them.
  for (const [name, contents] of files)
    if (!/^program\/|\.cache$/.test(name)) hash.update(name).update(contents);
  const launcher = readText(host.distribution, "program.js");
  const pieces = programPieces(launcher, hash.digest("hex").slice(0, 16), files);
  const draft = `${path}.${process.pid}`;
  try {
    writeFileSync(draft, Buffer.concat(pieces), { mode: 0o777 });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
