import "./components.ts";
import "./namestrings.ts";
import "./logical.ts";
import "./files.ts";
import "./directory.ts";

export { mergedPathname, mergePathnames, toPathname } from "./designators.ts";
export { onFile } from "./file-errors.ts";
export { truename } from "./files.ts";
export { nativePath } from "./native.ts";
export { pathnameFromNative } from "./parsing.ts";
export { Pathname } from "./pathname.ts";
