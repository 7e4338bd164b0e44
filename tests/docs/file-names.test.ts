/** No comment or page may name a file or folder of the project that does not exist. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/lisp.ts";

const NOT_SOURCE = new Set(["node_modules", "dist", ".cache", ".git"]);

/** Folders end in a slash. */
function pathsUnder(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    if (NOT_SOURCE.has(entry.name)) return [];
    const path = folder + entry.name;
    return entry.isDirectory() ? [`${path}/`, ...pathsUnder(`${path}/`)] : [path];
  });
}

const PATHS = pathsUnder("");
const TOP_FOLDERS = new Set(PATHS.filter((path) => /^[^/]+\/$/.test(path)));
const SOURCE_FOLDERS = new Set(
  PATHS.filter((path) => path.endsWith("/") && !/^(tests|examples|bench)\/./.test(path)).map(
    (path) => `${posix.basename(path)}/`,
  ),
);

function proseOf(file: string, text: string): string {
  if (file.endsWith(".md")) return text;
  const comment = file.endsWith(".lisp")
    ? /(?:^|\s);.*/gm
    : /\.(m?[jt]s|cc|h)$/.test(file)
      ? /^\s*\/\*[^]*?\*\/|(?:^|\s)\/\/.*/gm
      : /^\s*#.*/gm;
  return text.match(comment)?.join("\n") ?? "";
}

/** Other names, such as `app.lisp` or `src/`, are those of a user's files. */
function isProjectName(name: string, file: string): boolean {
  const first = name.slice(0, name.indexOf("/") + 1);
  if (TOP_FOLDERS.has(first)) return /\/$|\.\w+$/.test(name);
  if (/\.md$/.test(name)) return true;
  const forUsers = /^(README|docs\/(?!architecture)|examples\/)/.test(file);
  if (/(?<!\.d)\.ts$/.test(name)) return first !== "" ? SOURCE_FOLDERS.has(first) : !forUsers;
  return SOURCE_FOLDERS.has(first) && !forUsers && /\/$|\.lisp$/.test(name);
}

function missingNames(file: string, text: string): string[] {
  const prose = proseOf(file, text);
  const names = prose.match(/(?<![\w./~$<>:@*-])[\w][\w.-]*(?:\/[\w.-]*)*(?![\w/*{<-])/g) ?? [];
  const links = file.endsWith(".md") ? prose.matchAll(/\]\((?!\w+:)([^)#\s]+)[^)\s]*\)/g) : [];
  return [
    ...names
      .map((name) => name.replace(/\.+$/, ""))
      .filter((name) => isProjectName(name, file))
      .filter((name) => !PATHS.some((path) => path === name || path.endsWith(`/${name}`))),
    ...Array.from(links, ([, target]) => target).filter(
      (target) => !existsSync(join(ROOT, dirname(file), target)),
    ),
  ];
}

test("it finds a missing file in each kind of text", () => {
  expect(missingNames("a.ts", "/** `runtime/gone.ts`, `runtime/errors.ts` */")).toEqual([
    "runtime/gone.ts",
  ]);
  expect(missingNames("a.lisp", ";; See gone.ts and stdlib-lisp/gone/.")).toEqual([
    "gone.ts",
    "stdlib-lisp/gone/",
  ]);
  expect(missingNames("docs/a.md", "[x](../gone.txt#y) and app.lisp")).toEqual(["../gone.txt"]);
});

test("every project file that a comment or page names exists", () => {
  const files = PATHS.filter((path) => /\.(md|m?[jt]s|lisp|cc|h|sh)$|^\.ci\/./.test(path));
  expect(files.length).toBeGreaterThan(500);
  const faults = files.flatMap((file) =>
    missingNames(file, readFileSync(join(ROOT, file), "utf8")).map((name) => `${file}: ${name}`),
  );
  expect(faults).toEqual([]);
});
