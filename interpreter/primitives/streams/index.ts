import "./descriptor-streams.ts";
import "./operations.ts";
import "./generic-operations.ts";
import "./string-streams.ts";
import "./composite-streams.ts";
import "./opening.ts";
import "./variables.ts";

export { findStream, inputStream, outputStream, streamObject } from "./designators.ts";
export { abandonReplacements } from "./file-stream.ts";
export { openSourceFile } from "./opening.ts";
export { beginSource } from "./source-text.ts";
export {
  flushStandardStreams,
  standardError,
  standardInput,
  standardOutput,
} from "./standard-streams.ts";
export { stringInputStream, StringOutputStream } from "./string-streams.ts";
