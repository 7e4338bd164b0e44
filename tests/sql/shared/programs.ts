/** Whole programs, run by the command against a database. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLEAT, evaluate, ROOT } from "../../support/lisp.ts";
import { describeIfPresent } from "../support/requirements.ts";
import { spec, type Target, useConnection } from "../support/targets.ts";

const DEBIAN = "/usr/share/common-lisp/source";

function file(name: string) {
  return join(ROOT, "tests/sql", name);
}

function defineServer(target: Target) {
  return `(defvar cl-user::*server* '(:${target.type} ${spec(target)}))`;
}

function run(target: Target, command: string, args: string[]) {
  const options = {
    cwd: mkdtempSync(join(target.folder, "run-")),
    env: { ...process.env, LANG: "C.UTF-8" },
    encoding: "utf8",
    timeout: process.env.CLEAT_HUNT_SCALE === undefined ? 280_000 : undefined,
  } as const;
  const { status, stdout, stderr } = spawnSync(command, args, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

function cleat(target: Target, ...args: string[]) {
  return run(target, process.execPath, [CLEAT, ...args]);
}

/** What a file of tests/sql prints. */
export function runProgram(target: Target, name: string, ...args: string[]) {
  return cleat(target, "-e", defineServer(target), file(name), ...args);
}

export function testCase(target: Target, name: string) {
  test(name, { timeout: 300_000 }, () => {
    const loads = ["-e", defineServer(target), "-l", file("cases/show.lisp")];
    const output = cleat(target, ...loads, file(`cases/${name}.lisp`));
    expect(output).toBe(readFileSync(file(`cases/${name}.out`), "utf8"));
  });
}

export function describePrograms(target: Target) {
  describe("programs", () => {
    useConnection(target);
    testCase(target, "clsql-values");
    testCase(target, "threads");
    if (target.type !== "sqlite3") {
      testCase(target, target.type);
      testCase(target, "waiting");
    }

    test("the bookshop example", () => {
      const output = cleat(
        target,
        join(ROOT, "examples/bookshop.lisp"),
        target.type,
        ...target.fields,
      );
      expect(output.split("\n")).toEqual([
        "Sold Emma and Persuasion.",
        "Could not sell L'Œuvre and Persuasion.",
        "Austen, Jane",
        "  Emma (1815): 2 left",
        "  Persuasion (1817): 0 left",
        "Zola, Émile",
        "  L'Œuvre (1886): 2 left",
        "Sold out: 1",
        "",
      ]);
    });

    test("a process that is killed as it commits loses nothing, and leaves no part", async () => {
      evaluate("(create-table [journal] '(([batch] integer) ([line] integer)))");
      for (let round = 0; round < 4; round++) {
        const args = [CLEAT, "-e", defineServer(target), file("programs/committer.lisp")];
        const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
        let output = "";
        child.stdout.on("data", (chunk) => (output += chunk));
        child.stdout.once("data", () =>
          setTimeout(() => child.kill("SIGKILL"), Math.random() * 60),
        );
        expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
        const acknowledged = Number(output.split("\n").at(-2));
        const state = `(let ((sizes (column "select count(*) from JOURNAL group by batch")))
                         (values (remove 10 sizes) (<= 1 (- (length sizes) ${acknowledged}) 2)))`;
        expect(evaluate(state)).toBe("NIL, T");
      }
    });
  });
}

export function describeDebianSuite(target: Target, count: number) {
  const present = existsSync(`${DEBIAN}/clsql-tests`) && existsSync(`${DEBIAN}/rt`);
  describeIfPresent(
    `CLSQL's own suite on ${target.type}`,
    present,
    "cl-sql-tests and cl-rt",
    () => {
      test("passes", { timeout: 300_000 }, () => {
        const inMemory = target.type === "sqlite3" ? { ...target, fields: [":memory:"] } : target;
        const output = cleat(
          target,
          "-e",
          defineServer(inMemory),
          file("programs/debian-suite.lisp"),
        );
        expect(output.trimEnd().split("\n").at(-1), output).toBe(`${count} passed, 0 failed`);
      });
    },
  );
}

/** Debian ships the C part built, and without the Makefile that the system would run. */
const USE_DEBIANS_MYSQL_GLUE = [
  "(asdf:find-system :clsql-mysql)",
  "(defmethod asdf:perform ((o asdf:compile-op) (c clsql-mysql-system::clsql-mysql-source-file)))",
  "(asdf:load-system :clsql)",
  '(clsql:push-library-path #p"/usr/lib/clsql/")',
];

export function describeExchange(target: Target) {
  const system = `clsql-${target.type}`;
  const present = existsSync(`${DEBIAN}/${system}`) && !spawnSync("sbcl", ["--version"]).error;
  const packages = `sbcl, cl-sql-${target.type} and its client library's -dev package`;
  describeIfPresent(`Exchanging a ${target.type} database with 6.7`, present, packages, () => {
    useConnection(target);
    const act = (who: string, action: string) => {
      const forms = [defineServer(target), `(defvar cl-user::*action* :${action})`];
      const load = ["--load", file("programs/exchange.lisp")];
      const evaluations = (all: string[]) => all.flatMap((form) => ["--eval", form]);
      if (who === "Cleat") return cleat(target, ...evaluations(forms), ...load);
      const setUp = evaluations([
        "(require :asdf)",
        ...(target.type === "mysql" ? USE_DEBIANS_MYSQL_GLUE : []),
        `(asdf:load-system :${system})`,
        ...forms,
      ]);
      return run(target, "sbcl", ["--no-userinit", "--non-interactive", ...setUp, ...load]);
    };
    const exchange = (writer: string, reader: string) => {
      evaluate("(truncate-database)");
      act(writer, "write");
      return act(reader, "read").match(/^: .*/gm);
    };
    test("each reads what the other wrote, and adds to it", { timeout: 600_000 }, () => {
      const original = exchange("SBCL", "SBCL");
      expect(original).toHaveLength(8);
      expect(exchange("SBCL", "Cleat")).toEqual(original);
      expect(exchange("Cleat", "SBCL")).toEqual(original);
    });
  });
}
