/** Loading better-sqlite3, and the names by which it opens files. */
import type BetterSqlite from "better-sqlite3";
import { loadAddon } from "../../interpreter/api.ts";
import { Fault, type Surroundings } from "./driver.ts";
import { quoteString, replaceTokens, type Token, tokens, unquote } from "./lexer.ts";
import { libraryFault } from "./libraries.ts";

let constructor: typeof BetterSqlite | undefined;

export function loadSqlite(): typeof BetterSqlite {
  return (constructor ??= loadAddon(
    "better-sqlite3",
    () => {
      // eslint-disable-next-line @typescript-eslint/no-require-imports
      const Database: typeof BetterSqlite = require("better-sqlite3");
      // The addon loads with the first database, and only then can be told to take URIs.
      const setting = process.env.SQLITE_USE_URI;
      process.env.SQLITE_USE_URI = "1";
      try {
        new Database(":memory:").close();
      } finally {
        if (setting === undefined) delete process.env.SQLITE_USE_URI;
        else process.env.SQLITE_USE_URI = setting;
      }
      return Database;
    },
    libraryFault,
  ));
}

/** Not if the host loaded the addon before us, or if our environment is a Worker's own copy. */
function takesUris(): boolean {
  try {
    new (loadSqlite())("file:/absent/probe?mode=memory", { fileMustExist: true }).close();
    return true;
  } catch {
    return false;
  }
}

const URI = /^file:(?:\/\/(?:localhost)?(?=\/))?([^?#]*)(?:\?([^#]*))?/;

/** The path and the query of a `file:` URI. */
export function parseUri(name: string): { path: string; query: string } | undefined {
  const [whole, path, query = ""] = URI.exec(name) ?? [];
  if (whole === undefined) return undefined;
  const decode = (run: string): string => Buffer.from(run.replaceAll("%", ""), "hex").toString();
  return { path: path.replace(/(%[\da-f]{2})+/gi, decode), query };
}

/** The file that a name or a URI stands for, or `undefined` for a database that has none. */
export function fileOf(name: string): string | undefined {
  const { path, query } = parseUri(name) ?? { path: name, query: "" };
  const inMemory = path === ":memory:" || /(^|&)(mode=memory|vfs=memdb)(&|$)/.test(query);
  return inMemory || path === "" ? undefined : path;
}

/** A name for the same database that does not depend on the current directory. */
export function absoluteName(name: string, surroundings: Surroundings): string {
  const file = fileOf(name);
  const uri = parseUri(name);
  const escape = (path: string): string => path.replace(/[%?#\s]/g, encodeURIComponent);
  if (file === undefined) {
    // This build has no shared cache. Its other way to share a database in memory is a name with a slash.
    const shared = uri !== undefined && uri.path !== "" && /(^|&)cache=shared(&|$)/.test(uri.query);
    return shared ? `file:/${escape(uri.path.replace(/^\/+/, ""))}?vfs=memdb` : name;
  }
  const path = surroundings.resolve(file);
  if (uri === undefined) return path;
  return `file:${escape(path)}${uri.query === "" ? "" : "?"}${uri.query}`;
}

function refuseUri(kind: "connect" | "data"): never {
  throw new Fault(
    kind,
    "better-sqlite3 was loaded without URI file names, so only a plain name or mode=ro, rw " +
      "or rwc can be used. Start the process with SQLITE_USE_URI=1.",
  );
}

export function openDatabase(name: string): BetterSqlite.Database {
  const Database = loadSqlite();
  const uri = parseUri(name);
  if (uri === undefined || takesUris()) return new Database(name, { timeout: 0 });
  const [, mode] = /^(?:mode=(ro|rw|rwc))?$/.exec(uri.query) ?? refuseUri("connect");
  return new Database(uri.path, {
    timeout: 0,
    readonly: mode === "ro",
    fileMustExist: mode === "rw",
  });
}

/** The tokens that give the file of ATTACH or VACUUM INTO, or `undefined` for another statement. */
function fileTokens(statement: string): Token[] | undefined {
  if (!/attach|vacuum/i.test(statement)) return undefined;
  const all = [...tokens(statement, "sqlite3")];
  const words = all.map((token) => token.text.toUpperCase());
  if (words[0] === "ATTACH") {
    return all.slice(words[1] === "DATABASE" ? 2 : 1, words.lastIndexOf("AS"));
  }
  const into = words[0] === "VACUUM" ? words.indexOf("INTO") : -1;
  return into < 0 ? undefined : all.slice(into + 1);
}

/**
 * Checks that a statement may use the file that it names, and makes the name absolute. `evaluate`
 * gives the value of a name that is an expression.
 */
export function withFileResolved(
  statement: string,
  surroundings: Surroundings,
  evaluate: (expression: string) => unknown,
): string {
  const places = fileTokens(statement);
  if (places === undefined || places.length === 0) return statement;
  const last = places[places.length - 1];
  const written = { ...places[0], text: statement.slice(places[0].start, last.start) + last.text };
  let name: unknown = written.text;
  if (places.length > 1) name = evaluate(written.text);
  else if (/^['"]/.test(written.text)) name = unquote(written);
  else if (!/^[a-z_]/i.test(written.text) || /^null$/i.test(written.text)) name = undefined;
  if (name !== ":memory:") surroundings.requireFiles();
  if (typeof name !== "string") return statement;
  if (parseUri(name) !== undefined && !takesUris()) refuseUri("data");
  const absolute = quoteString(absoluteName(name, surroundings));
  return replaceTokens(statement, [written], () => absolute);
}
