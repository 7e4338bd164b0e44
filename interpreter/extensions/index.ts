/** What the kernel has beyond the standard. Importing a part declares its primitives. */
import "./debugging/backtraces.ts";
import "./debugging/editor-support.ts";
import "./debugging/origins.ts";
import "./environments/bindings.ts";
import "./floats/bits.ts";
import "./js/functions.ts";
import "./memory/limits.ts";
import "./memory/usage.ts";
import "./memory/weakness.ts";
import "./processes/run-program.ts";
import "./processes/system-calls.ts";
import "./systems/build-files.ts";
import "./systems/installed.ts";
import "./sockets/functions.ts";
import "./text/octets.ts";
import "./threads/await.ts";
import "./threads/processes.ts";
