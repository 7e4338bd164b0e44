/** Node's own modules that are slow to load, and that most programs never need. */

interface NodeModules {
  "node:child_process": typeof import("node:child_process");
  "node:crypto": typeof import("node:crypto");
  "node:inspector": typeof import("node:inspector");
  "node:module": typeof import("node:module");
  "node:os": typeof import("node:os");
  "node:tty": typeof import("node:tty");
  "node:stream": typeof import("node:stream");
  "node:url": typeof import("node:url");
  "node:v8": typeof import("node:v8");
  "node:vm": typeof import("node:vm");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
}

export type NodeModuleLoader = <Name extends keyof NodeModules>(name: Name) => NodeModules[Name];

export const nodeModule: NodeModuleLoader = (name) =>
  // An application's bundle that is an ES module has no `require`.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  process.getBuiltinModule?.(name) ?? require(name);
