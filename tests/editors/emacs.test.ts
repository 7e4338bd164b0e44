import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { CLEAT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { homeEnvironment, runAsUser } from "../support/systems.ts";

const SESSION = join(import.meta.dirname, "session.el");
const CHECKS = [...readFileSync(SESSION, "utf8").matchAll(/^\(check "(.*)"/gm)].map(
  ([, name]) => name,
);
const LONG = 900_000;

const ELPA = "/usr/share/emacs/site-lisp/elpa";
const debianSlime = existsSync(ELPA) && readdirSync(ELPA).find((name) => name.startsWith("slime-"));
const installed = debianSlime && spawnSync("emacs", ["--version"]).status === 0;
if (!installed && process.env.CLEAT_TEST_ALL === "1")
  throw new Error("These tests need Emacs and SLIME");

const home = scratchFolder();
const env = { ...process.env, ...homeEnvironment(home) };

/** What session.el prints: a line for each check. */
async function session(editor: string, folder: string, variables = {}) {
  copyFileSync(join(import.meta.dirname, "program.lisp"), join(home, "program.lisp"));
  const emacs = spawn("emacs", ["--batch", "-L", folder, "-l", SESSION, "-f", "run-checks"], {
    cwd: home,
    env: {
      ...env,
      EDITOR_NAME: editor,
      CLEAT_PROGRAM: `${process.execPath} ${CLEAT}`,
      ...variables,
    },
    timeout: LONG - 10_000,
  });
  const output = { stdout: "", stderr: "" };
  emacs.stdout.on("data", (data) => (output.stdout += data));
  emacs.stderr.on("data", (data) => (output.stderr += data));
  const [status] = await once(emacs, "close");
  expect(status, output.stdout + output.stderr.slice(-3000)).toBe(0);
  return output.stdout;
}

// Debian has no SLY. These variables name a copy of SLY, or of another version of SLIME, to try too.
const editors = [
  ["slime", join(ELPA, String(debianSlime))],
  ["slime", process.env.CLEAT_TEST_SLIME],
  ["sly", process.env.CLEAT_TEST_SLY],
].filter(([, folder]) => folder);

describe.skipIf(!installed).each(editors)("M-x %s from %s", (editor, folder) => {
  let output;
  beforeAll(async () => void (output = await session(editor, folder)), LONG);
  test.each(CHECKS)("%s", (name) => expect(output).toContain(`ok ${name}\n`));
});

describe.skipIf(!installed)("a server that Emacs did not start", () => {
  const START =
    "(require :asdf) (asdf:load-system :swank) (swank:create-server :port 0) (sleep 900)";
  test.each([
    ["--swank", ["--swank", "0"]],
    ["create-server", ["-e", START]],
  ])(
    "by %s",
    async (_, args) => {
      const server = spawn(process.execPath, [CLEAT, ...args], { cwd: home, env });
      const closed = once(server, "close");
      try {
        let said = "";
        const port = await new Promise((found, failed) => {
          const hear = (data) => {
            const match = /started at port: (\d+)\./.exec((said += data));
            if (match) found(match[1]);
          };
          for (const stream of [server.stdout, server.stderr]) stream.on("data", hear);
          void closed.then(() => failed(new Error(said)));
        });
        const variables = { SERVER_PORT: port, CHECKS: "it is Cleat\\|^the REPL" };
        expect(await session("slime", editors[0][1], variables)).toBe(
          "ok it is Cleat\nok the REPL\n",
        );
        expect(await closed).toEqual([0, null]);
      } finally {
        server.kill();
      }
    },
    LONG,
  );
});

test("--swank says what it lacks", async () => {
  const { status, stderr } = await runAsUser(home, ["--swank", "0"], {
    CL_SOURCE_REGISTRY: "(:source-registry :ignore-inherited-configuration)",
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining("cleat --install swank")]);
  expect((await runAsUser(home, ["--swank", "70000"])).status).toBe(2);
});
