/** Native addons load when first needed, so that plain Lisp runs even where they are broken. */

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
    return fail(
      `The native addon ${name} could not be loaded (${reason}). ` +
        `To repair it, allow its install script and run "npm rebuild ${name}" ` +
        "in the project where Cleat is installed.",
    );
  }
}
