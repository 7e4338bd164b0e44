/**
 * The library, in the order in which it is compiled. At run time each module loads when something
 * that it defines is first needed. While a module compiles it can run only itself and those above
 * it, but its functions may call anything.
 */
import { editors } from "./editors.ts";
import type { ModuleEntry } from "./entry.ts";
import { extensions } from "./extensions.ts";
import { ffi } from "./ffi.ts";
import { otherLisps } from "./other-lisps.ts";
import { ports } from "./ports.ts";
import { programs } from "./programs.ts";
import { repl } from "./repl.ts";
import { sql } from "./sql.ts";
import { standard } from "./standard.ts";
import { systems } from "./systems.ts";

export type { ModuleEntry };

export const manifest: readonly ModuleEntry[] = [
  ...standard,
  ...extensions,
  ...repl,
  ...ffi,
  ...sql,
  ...systems,
  ...programs,
  ...otherLisps,
  ...ports,
  ...editors,
];
