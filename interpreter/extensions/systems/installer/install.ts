/** Installing releases. Each step is one rename, so an install may stop anywhere, or run beside another. */
import { createHash, randomUUID } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  InstallError,
  type Lock,
  LOCK_VERSION,
  readLock,
  type Release,
  releaseName,
  systemName,
} from "../store.ts";
import { DEFAULT_DIST, projectsFor, readDist } from "./dist.ts";
import { download } from "./download.ts";
import { unpack } from "./unpack.ts";

export type Report = (kind: "progress" | "note", text: string) => void;

/** The file in a release's folder that holds its archive's SHA-256. */
const DIGEST_FILE = ".cleat-sha256";
/** What a killed install left is removed by one that starts this much later. */
const ABANDONED_MS = 24 * 3600 * 1000;
/** Rewriting a lock file takes far less. */
const LONGEST_TURN_MS = 10_000;

function ageOf(path: string): number {
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
}

function replaceFile(path: string, text: string): void {
  const draft = `${path}.${randomUUID()}`;
  writeFileSync(draft, text);
  renameSync(draft, path);
}

/** A folder for this process alone, on the store's file system, which goes when the process does. */
function stagingFolder(store: string): string {
  const all = join(store, "staging");
  const own = join(all, randomUUID());
  mkdirSync(own, { recursive: true });
  const remove = (path: string): void => rmSync(path, { recursive: true, force: true });
  process.on("exit", () => remove(own));
  for (const name of readdirSync(all))
    if (ageOf(join(all, name)) > ABANDONED_MS) remove(join(all, name));
  return own;
}

function checkDigest(release: Release, kind: "md5" | "sha256", found: string): void {
  const wanted = release[kind];
  if (wanted === undefined || wanted === found) return;
  throw new InstallError(
    `${release.url} has the ${kind} checksum ${found}, where ${wanted} is expected.`,
  );
}

async function stage(
  release: Release,
  folder: string,
  onProgress: (bytes: number) => void,
): Promise<void> {
  const { url, size } = release;
  const archive = await download(url, size, onProgress);
  if (archive.length !== size) {
    const found = archive.length > size ? `more than ${size}` : archive.length;
    throw new InstallError(`${url} has ${found} bytes, where ${size} are expected.`);
  }
  const [md5, sha256] = ["md5", "sha256"].map((kind) =>
    createHash(kind).update(archive).digest("hex"),
  );
  checkDigest(release, "md5", md5);
  checkDigest(release, "sha256", sha256);
  mkdirSync(folder);
  await unpack(archive, release, folder);
  replaceFile(join(folder, DIGEST_FILE), sha256);
}

/** Nothing enters the store until every archive has proved sound. */
async function installReleases(
  store: string,
  wanted: [string, Release][],
  report: Report,
): Promise<Lock["releases"]> {
  const home = (release: Release): string => join(store, "releases", releaseName(release));
  const missing = wanted
    .map(([, release]) => release)
    .filter((release) => !existsSync(home(release)));
  const staging = stagingFolder(store);
  for (const [index, release] of missing.entries()) {
    const title = `[${index + 1}/${missing.length}] Downloading ${release.prefix}`;
    report("progress", title);
    await stage(release, join(staging, String(index)), (bytes) =>
      report("progress", `${title} ${Math.min(100, Math.floor((100 * bytes) / release.size))}%`),
    );
  }
  for (const folder of ["releases", "systems"]) mkdirSync(join(store, folder), { recursive: true });
  for (const [index, release] of missing.entries()) {
    try {
      renameSync(join(staging, String(index)), home(release));
    } catch (thrown) {
      if (!existsSync(home(release))) throw thrown;
    }
    report("note", `Installed ${release.prefix}`);
  }
  if (missing.length === 0) report("note", "Everything is installed already.");
  const installed = wanted.map(([project, release]): [string, Release] => {
    const sha256 = readFileSync(join(home(release), DIGEST_FILE), "utf8");
    checkDigest(release, "sha256", sha256);
    for (const file of release.systemFiles) {
      const note = join(store, "systems", `${encodeURIComponent(systemName(file))}.txt`);
      replaceFile(note, `${releaseName(release)}/${file}`);
    }
    return [project, { ...release, sha256 }];
  });
  return Object.fromEntries(installed);
}

/** Adds to what the file holds by now, since another install may have written it meanwhile. */
async function extendLock(file: string, dist: string, added: Lock["releases"]): Promise<void> {
  const turn = `${file}.writing`;
  for (;;) {
    try {
      mkdirSync(turn);
      break;
    } catch (thrown) {
      if (Object(thrown).code !== "EEXIST") throw thrown;
      if (ageOf(turn) > LONGEST_TURN_MS) rmSync(turn, { recursive: true, force: true });
      await sleep(20);
    }
  }
  try {
    const known = existsSync(file) ? readLock(file) : undefined;
    const entries = Object.entries({ ...added, ...known?.releases });
    const releases = Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
    const lock: Lock = { version: LOCK_VERSION, dist: known?.dist ?? dist, releases };
    replaceFile(file, `${JSON.stringify(lock, null, 2)}\n`);
  } finally {
    rmdirSync(turn);
  }
}

/** Installs all that the lock file names, and the systems. `lockFile` need not exist yet. */
export async function install(
  store: string,
  lockFile: string | undefined,
  systems: string[],
  report: Report,
): Promise<void> {
  const lock = lockFile !== undefined && existsSync(lockFile) ? readLock(lockFile) : undefined;
  const locked = new Map(Object.entries(lock?.releases ?? {}));
  if (systems.length === 0) {
    if (lock === undefined)
      throw new InstallError("Name a system to install: there is no cleat.lock here or above.");
    return void (await installReleases(store, [...locked], report));
  }
  const url = process.env.CLEAT_DIST || lock?.dist || DEFAULT_DIST;
  report("progress", `Reading ${url}`);
  const dist = await readDist(url);
  const added = projectsFor(dist, systems)
    .filter((project) => !locked.has(project))
    .map((project): [string, Release] => [project, dist.release(project)]);
  const releases = await installReleases(store, [...locked, ...added], report);
  if (lockFile !== undefined && added.length > 0) await extendLock(lockFile, dist.url, releases);
}
