/**
 * Where installed libraries are kept, and the lock file that ties a project to some of them.
 *
 *     releases/PREFIX-DIGEST/   one unpacked archive, which never changes
 *     systems/NAME.txt          the path, under `releases/`, of the NAME.asd installed last
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";

/** A failure whose message is all that the user needs. */
export class InstallError extends Error {}

/** One version of one project. */
export interface Release {
  readonly url: string;
  readonly size: number;
  readonly md5: string;
  /** Of the archive as it was first installed. A dist's index has none. */
  readonly sha256?: string;
  /** The folder that the archive holds. */
  readonly prefix: string;
  /** Its `.asd` files, under that folder. */
  readonly systemFiles: readonly string[];
}

export interface Lock {
  readonly version: typeof LOCK_VERSION;
  /** The description of the version of the dist that further systems come from. */
  readonly dist: string;
  /** By project. */
  readonly releases: Readonly<Record<string, Release>>;
}

export const LOCK_VERSION = 1;
export const LOCK_NAME = "cleat.lock";

/** The version of the store's layout is in its name. */
export function storeFolder(home: string): string {
  const given = process.env.XDG_DATA_HOME;
  const data = given !== undefined && isAbsolute(given) ? given : join(home, ".local", "share");
  return join(data, "cleat", "installed-1");
}

export function releaseName({ prefix, md5 }: Release): string {
  return `${prefix}-${md5.slice(0, 12)}`;
}

/** The name of the system that a file defines first. */
export function systemName(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1).replace(/\.asd$/, "");
}

/** Whether a relative path stays under the folder that it starts from. */
export function staysInside(path: string): boolean {
  return !/[\\\0]|^\/|^[a-z]:/i.test(path) && !path.split("/").includes("..");
}

export function isRelease(value: unknown): value is Release {
  const { url, size, md5, prefix, systemFiles }: Partial<Release> = Object(value);
  return (
    typeof url === "string" &&
    Number.isSafeInteger(size) &&
    /^[\da-f]{32}$/.test(String(md5)) &&
    typeof prefix === "string" &&
    /^[^./][^/]*$/.test(prefix) &&
    Array.isArray(systemFiles) &&
    [prefix, ...systemFiles].every((path) => typeof path === "string" && staysInside(path))
  );
}

/** The lock file in the nearest folder that is, or holds, the path. */
export function findLock(path: string): string | undefined {
  const file = join(path, LOCK_NAME);
  if (existsSync(file)) return file;
  return dirname(path) === path ? undefined : findLock(dirname(path));
}

export function readLock(file: string): Lock {
  let lock: Partial<Lock>;
  try {
    lock = Object(JSON.parse(readFileSync(file, "utf8").replace(/^\ufeff/, "")));
  } catch (thrown) {
    throw new InstallError(`${file} cannot be read: ${Object(thrown).message}`);
  }
  const { version, dist, releases } = lock;
  if (typeof version === "number" && version > LOCK_VERSION)
    throw new InstallError(`${file} has version ${version}, which needs a newer Cleat.`);
  if (version !== LOCK_VERSION || typeof dist !== "string" || Object(releases) !== releases)
    throw new InstallError(`${file} is not a lock file of Cleat's.`);
  for (const [project, release] of Object.entries(releases ?? {}))
    if (!isRelease(release))
      throw new InstallError(`The entry for ${project} in ${file} is damaged.`);
  return { version, dist, releases: releases ?? {} };
}
