import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

const LANGUAGE =
  /^(interpreter\/(compiler|printer|reader|types|primitives)|stdlib-lisp\/standard)\/.*\.test\.ts$/;
const SLOW_IMPORT = /from "(fast-check|node:child_process|.*\/support\/command\.ts)"/;

/** For `npm run test:quick`: the language's tests that start no process and search nothing at random. */
function quickTests() {
  return readdirSync("tests", { recursive: true, encoding: "utf8" })
    .filter((name) => LANGUAGE.test(name.replaceAll("\\", "/")))
    .map((name) => `tests/${name}`)
    .filter((path) => !/(agreement|sequence-loops)\.test/.test(path))
    .filter((path) => !SLOW_IMPORT.test(readFileSync(path, "utf8")));
}

export default defineConfig(({ mode }) => ({
  test: {
    include: ["tests/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ["agent"],
    ...(mode === "quick" && { include: quickTests() }),
  },
}));
