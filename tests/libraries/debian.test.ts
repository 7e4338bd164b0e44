import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { describeIfPresent } from "../sql/support/requirements.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { runAsUser } from "../support/systems.ts";

const home = scratchFolder();

/** Runs the forms with Debian's packages where apt puts them, and checks what they print. */
function withPackages(title: string, packages: string[], forms: string, check) {
  const present = packages.every((name) => existsSync(`/var/lib/dpkg/info/${name}.list`));
  describeIfPresent(title, present, packages.join(", "), () => {
    test("unchanged", { timeout: 300_000 }, async () => {
      const { status, stdout, stderr } = await runAsUser(home, ["-p", forms]);
      expect(status, stderr).toBe(0);
      check(stdout);
    });
  });
}

withPackages(
  "Alexandria passes its suite, evaluated and compiled",
  ["cl-alexandria", "cl-rt"],
  "(asdf:test-system :alexandria)",
  (output) => {
    expect(output.match(/Doing 2\d\d pending tests/g)).toHaveLength(2);
    expect(output.match(/No tests failed/g)).toHaveLength(2);
  },
);

withPackages(
  "CL-PPCRE passes its suite",
  ["cl-ppcre", "cl-flexi-streams"],
  "(asdf:test-system :cl-ppcre)",
  (output) => expect(output).toContain("All tests passed."),
);

withPackages(
  "SPLIT-SEQUENCE, FiveAM and FLEXI-STREAMS load and work",
  ["cl-split-sequence", "cl-fiveam", "cl-flexi-streams"],
  `(asdf:load-systems :split-sequence :fiveam :flexi-streams)
   (fiveam:test both
     (fiveam:is (equal '("a" "b") (split-sequence:split-sequence #\\, "a,b")))
     (fiveam:is (equalp #(195 169) (flex:string-to-octets "é" :external-format :utf-8))))
   (fiveam:run! 'both)`,
  (output) => expect(output).toMatch(/Pass: 2 \(100%\)/),
);
