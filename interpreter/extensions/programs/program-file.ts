/**
 * A standalone program is one file that both `sh` and Node can run:
 *
 *     #!/bin/sh
 *     ':' //; exec node -e 'LOADER' -- "$0" "$@"
 *     LOADER
 *     a comment that holds the launcher in base 64, a table of contents, and the files
 *
 * By way of `sh`, Node reads only the parts that it needs. The loader runs the launcher, which is
 * `repl/program.ts`. The file holds the very code that reads it, so the format needs no version.
 */
import { openSync, readSync } from "node:fs";
import { join } from "node:path";
import type { Distribution } from "../../runtime/distribution.ts";
import { unpacker } from "../../runtime/archive.ts";
import { nodeModule } from "../../runtime/node-modules.ts";

/** Where the table of contents is. */
export interface ProgramLocation {
  readonly path: string;
  readonly start: number;
  readonly length: number;
}

/** A file's start counts from the table's end. A zero stands for each slash that would end the comment. */
type Entry = [start: number, length: number, slashes: number[]];

interface Contents {
  readonly id: string;
  readonly files: Record<string, Entry>;
}

const [SLASH, END_OF_COMMENT] = [0x2f, "*/"];
/** Numbers are padded to this, so that the head's length does not depend on them. */
const DIGITS = 10;

function head(launcherStart: number, launcherLength: number, tableLength: number): string {
  const [start, length, table] = [launcherStart, launcherLength, tableLength].map((number) =>
    String(number).padStart(DIGITS),
  );
  const loader = `{
    const load = process.getBuiltinModule ?? require, fs = load("node:fs"), text = Buffer.alloc(${length});
    const path = fs.realpathSync(process.argv[1]), file = fs.openSync(path);
    fs.readSync(file, text, 0, text.length, ${start});
    fs.closeSync(file);
    load("node:vm").runInThisContext(Buffer.from(text.toString(), "base64").toString(), path)(
      load, { path, start: ${start} + text.length, length: ${table} });
  }`.replace(/\n */g, " ");
  return `#!/bin/sh\n':' //; exec node -e '${loader}' -- "$0" "$@"\n${loader}\n/*\n`;
}

/** The pieces of the file. `id` is a digest of the files. */
export function programPieces(launcher: string, id: string, files: Map<string, Buffer>): Buffer[] {
  const contents: Contents = { id, files: {} };
  const bodies: Buffer[] = [];
  let start = 0;
  for (const [name, original] of files) {
    // The line's end keeps the last byte apart from the next file's first.
    const body = Buffer.concat([original, Buffer.from("\n")]);
    const slashes: number[] = [];
    for (let at = body.indexOf(END_OF_COMMENT); at >= 0; at = body.indexOf(END_OF_COMMENT, at)) {
      slashes.push(at + 1);
      body[at + 1] = 0;
    }
    contents.files[name] = [start, original.length, slashes];
    bodies.push(body);
    start += body.length;
  }
  const code = Buffer.from(`(function (require, PROGRAM) {${launcher}\n})`).toString("base64");
  const table = Buffer.from(JSON.stringify(contents).replaceAll(END_OF_COMMENT, "*\\/"));
  const opening = head(head(0, 0, 0).length, code.length, table.length) + code;
  return [Buffer.from(opening), table, ...bodies, Buffer.from(`${END_OF_COMMENT}\n`)];
}

export function programDistribution({ path, start, length }: ProgramLocation): Distribution {
  const descriptor = openSync(path, "r");
  const bytes = (from: number, count: number): Buffer => {
    const buffer = Buffer.allocUnsafeSlow(count);
    if (readSync(descriptor, buffer, 0, count, from) < count)
      throw new Error(`${path} is cut short`);
    return buffer;
  };
  const { id, files }: Contents = JSON.parse(bytes(start, length).toString());
  const read = (name: string): Buffer | undefined => {
    if (!Object.hasOwn(files, name)) return undefined;
    const [offset, size, slashes] = files[name];
    const contents = bytes(start + length + offset, size);
    for (const at of slashes) contents[at] = SLASH;
    return contents;
  };
  const file = unpacker({ id, names: Object.keys(files), read });
  const { createRequire, isBuiltin } = nodeModule("node:module");
  const beside = createRequire(path);
  const load = (name: string): unknown =>
    isBuiltin(name)
      ? beside(name)
      : createRequire(join(file("node_modules"), "..", "main.js"))(name);
  return { root: path, packaging: "program", read, file, require: Object.assign(load, beside) };
}
