/** The product inside another file: a bundled application, or a standalone program. */
import { existsSync, lstatSync, mkdirSync, mkdtempSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { nodeModule } from "./node-modules.ts";

export interface Archive {
  /** A digest of the contents. */
  readonly id: string;
  readonly names: readonly string[];
  read(name: string): Buffer | undefined;
}

/** The archive that bundlers follow. */
export interface PackedFiles {
  readonly id: string;
  /** Each is deflated, and in base 64. */
  readonly files: Readonly<Record<string, string>>;
}

/** A file of `dist/` whose name no application's folder has by accident. */
export const PACKED_NAME = "cleat-packed.js";

/** What is found in it is run, so no one else may be able to put anything there. */
function privateFolder(): string {
  const user = process.getuid?.();
  const folder = join(nodeModule("node:os").tmpdir(), `cleat-${user ?? "files"}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const status = lstatSync(folder);
  const safe = status.isDirectory() && status.uid === user && (status.mode & 0o077) === 0;
  return safe ? folder : mkdtempSync(`${folder}-`);
}

/** Gives `Distribution.file` for an archive. Later runs find the files that an earlier one unpacked. */
export function unpacker(archive: Archive): (name: string) => string {
  let folder: string | undefined;
  return (wanted) => {
    folder ??= join(privateFolder(), archive.id);
    for (const name of archive.names) {
      if (name !== wanted && !name.startsWith(`${wanted}/`)) continue;
      const path = join(folder, name);
      if (existsSync(path)) continue;
      mkdirSync(dirname(path), { recursive: true });
      // Another process may be unpacking too. Each renames a whole file into place.
      const draft = `${path}.${process.pid}.${Math.random().toString(36).slice(2)}`;
      writeFileSync(draft, archive.read(name) ?? "");
      renameSync(draft, path);
    }
    return join(folder, wanted);
  };
}
