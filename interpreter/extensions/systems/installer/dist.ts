/** A Quicklisp dist: a description, which names an index of releases and one of systems. */
import { InstallError, isRelease, type Release } from "../store.ts";
import { download } from "./download.ts";

export const DEFAULT_DIST = "https://beta.quicklisp.org/dist/quicklisp.txt";

const LARGEST_INDEX = 1 << 26;

export interface Dist {
  /** The name and the version. */
  readonly title: string;
  /** Where this very version is described. */
  readonly url: string;
  readonly systems: ReadonlyMap<string, { project: string; dependencies: string[] }>;
  release(project: string): Release;
}

async function linesOf(url: string): Promise<string[]> {
  const contents = await download(url, LARGEST_INDEX, () => undefined);
  if (contents.length > LARGEST_INDEX) throw new InstallError(`${url} is too large for an index.`);
  const lines = contents.toString().split("\n");
  return lines.map((line) => line.trim()).filter((line) => line !== "" && !line.startsWith("#"));
}

async function rowsOf(url: string): Promise<string[][]> {
  return (await linesOf(url)).map((line) => line.split(/\s+/));
}

export async function readDist(url: string): Promise<Dist> {
  const pairs = (await linesOf(url)).map((line) => /^([^:]*):\s*(.*)$/.exec(line)?.slice(1) ?? []);
  const fields = new Map(pairs.map(([key, value]) => [key, value]));
  // Quicklisp serves over HTTPS the files that it names by HTTP.
  const secure = (link: string): string => {
    const upgraded = link.replace(/^http:/, "https:");
    const origin = new URL(url).origin;
    return upgraded.startsWith(`${origin}/`) ? upgraded : link;
  };
  const index = (key: string): Promise<string[][]> => {
    const link = fields.get(key);
    if (link === undefined)
      throw new InstallError(`${url} does not describe a dist: it has no ${key}.`);
    return rowsOf(secure(link));
  };
  const [releases, systems] = await Promise.all(
    ["release-index-url", "system-index-url"].map(index),
  );
  return {
    title: [fields.get("name"), fields.get("version")].filter(Boolean).join(" "),
    url: secure(fields.get("canonical-distinfo-url") ?? url),
    systems: new Map(
      systems.map(([project, , name, ...dependencies]) => [name, { project, dependencies }]),
    ),
    release(project) {
      const [, link = "", size, md5, , prefix, ...systemFiles] =
        releases.find(([name]) => name === project) ?? [];
      const release = {
        url: secure(link),
        size: Number(size),
        md5: md5?.toLowerCase(),
        prefix,
        systemFiles,
      };
      if (isRelease(release)) return release;
      throw new InstallError(`The index of ${url} has no sound entry for the project ${project}.`);
    },
  };
}

/** The projects that hold the systems and all that those depend on, each after what it needs. */
export function projectsFor(dist: Dist, names: readonly string[]): string[] {
  const [seen, projects] = [new Set<string>(), new Set<string>()];
  const visit = (name: string): boolean => {
    const system = dist.systems.get(name) ?? dist.systems.get(name.split("/")[0]);
    if (system === undefined) return false;
    if (seen.has(name)) return true;
    seen.add(name);
    // A dependency that the dist lacks is one that each Lisp has built in.
    system.dependencies.forEach(visit);
    projects.add(system.project);
    return true;
  };
  for (const name of names) {
    if (visit(name)) continue;
    const alike = [...dist.systems.keys()].filter((other) => other.includes(name));
    const shortest = alike.sort((a, b) => a.length - b.length).slice(0, 5);
    const hint = alike.length === 0 ? "" : ` It has ${shortest.join(", ")}.`;
    throw new InstallError(`The dist ${dist.title} has no system "${name}".${hint}`);
  }
  return [...projects];
}
