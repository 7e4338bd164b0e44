/** Unpacking an archive. Only plain files and folders are made, so nothing can lead outside. */
import { copyFileSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { gunzipSync } from "node:zlib";
import { Parser } from "tar";
import { InstallError, type Release, staysInside } from "../store.ts";

const LARGEST_UNPACKED = 1 << 30;

interface Entry {
  readonly path: string;
  readonly type: string;
  readonly linkpath: string | undefined;
  readonly executable: boolean;
  readonly chunks: Buffer[];
}

function entriesOf(archive: Buffer): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    const parser = new Parser({
      strict: true,
      onReadEntry(entry) {
        const { path, type, linkpath, mode = 0 } = entry;
        const chunks: Buffer[] = [];
        entries.push({ path, type, linkpath, executable: (mode & 0o100) !== 0, chunks });
        entry.on("data", (chunk) => chunks.push(chunk));
      },
    });
    parser.on("error", reject);
    parser.on("end", () => resolve(entries));
    parser.end(gunzipSync(archive, { maxOutputLength: LARGEST_UNPACKED }));
  });
}

/** The path under the release's folder, if the entry is in that. */
function within(prefix: string, path: string): string | undefined {
  const [first, ...rest] = path.split("/").filter((part) => part !== "" && part !== ".");
  return staysInside(path) && first === prefix ? rest.join("/") : undefined;
}

/** A link to a file of the archive becomes a copy of that. Other links are left out. */
function copyLink({ path, type, linkpath = "" }: Entry, prefix: string, folder: string): void {
  const relative = type === "SymbolicLink" && !linkpath.startsWith("/");
  const source = within(prefix, relative ? posix.join(posix.dirname(path), linkpath) : linkpath);
  const [from, to] = [join(folder, source ?? ""), join(folder, within(prefix, path) ?? "")];
  if (!statSync(from, { throwIfNoEntry: false })?.isFile()) return;
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to);
}

export async function unpack(
  archive: Buffer,
  { url, prefix }: Release,
  folder: string,
): Promise<void> {
  const entries = await entriesOf(archive).catch((thrown: Error) => {
    throw new InstallError(`${url} cannot be unpacked: ${thrown.message}.`);
  });
  for (const { path, type, executable, chunks } of entries) {
    if (path === "./" || path === ".") continue;
    const name = within(prefix, path);
    if (name === undefined)
      throw new InstallError(`${url} was refused: ${path} is outside its folder ${prefix}.`);
    const target = join(folder, name);
    mkdirSync(type === "Directory" ? target : dirname(target), { recursive: true });
    if (type.endsWith("File"))
      writeFileSync(target, Buffer.concat(chunks), { mode: executable ? 0o755 : 0o644 });
  }
  for (const entry of entries) if (entry.type.endsWith("Link")) copyLink(entry, prefix, folder);
}
