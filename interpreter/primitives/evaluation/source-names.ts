import { isAbsolute, relative } from "node:path";

/** A file as messages name it: from the working directory, if it is inside that. */
export function displayName(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith("..") || isAbsolute(short) ? path : short;
}
