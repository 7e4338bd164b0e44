import { expect, test } from "vitest";
import { scratchFolder } from "../../../support/scratch-files.ts";
import { runAsUser, writeFiles } from "../../../support/systems.ts";

const home = scratchFolder();

test("a script gets its arguments, and loads neither ASDF nor CLOS for them", async () => {
  writeFiles(home, {
    "script.lisp": `(prin1 (list (uiop:command-line-arguments) uiop:*command-line-arguments*
                                 (find :asdf *features*) (cleat-core::module-loaded-p "clos")))`,
  });
  const { stdout } = await runAsUser(home, ["script.lisp", "--help", "a b"]);
  expect(stdout).toBe(`(("--help" "a b") ("--help" "a b") NIL NIL)`);
});

test("DIE reports, and exits with its code", async () => {
  expect(await runAsUser(home, ["-e", `(uiop:die 7 "No ~a." "luck")`])).toEqual({
    status: 7,
    stdout: "",
    stderr: "No luck.\n",
  });
});
