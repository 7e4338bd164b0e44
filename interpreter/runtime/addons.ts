/** Native addons load when first needed, so that plain Lisp runs even where they are broken. */
import { host } from "./host.ts";

/** How to get a working copy of the npm package `name`, which has an addon. */
export function addonAdvice(name: string): string {
  switch (host.distribution.packaging) {
    case "folder":
      return (
        `To repair it, allow its install script and run "npm rebuild ${name}" ` +
        "in the project where Cleat is installed."
      );
    case "bundle":
      return (
        `A bundle cannot hold it: mark it external (with esbuild, --external:${name}), ` +
        "and install it where the bundle runs."
      );
    case "program":
      return (
        "A standalone program holds the addons that its source names, for the version of Node " +
        "and the kind of machine that built it. Build it again here."
      );
  }
}

/** Gives what `load` returns. If that throws, `fail` receives a message that says what to do. */
export function loadAddon<Addon>(
  name: string,
  load: () => Addon,
  fail: (message: string) => never,
): Addon {
  try {
    return load();
  } catch (thrown) {
    const reason = (thrown instanceof Error ? thrown.message : String(thrown)).split("\n")[0];
    return fail(`The native addon ${name} could not be loaded (${reason}). ${addonAdvice(name)}`);
  }
}
