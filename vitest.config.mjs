import { defineConfig } from "vitest/config";

/** For `npm run test:quick`: the language's tests that start no process and search nothing at random. */
const QUICK = {
  include: [
    "tests/interpreter/{compiler,printer,reader,types,primitives}/**/*.test.ts",
    "tests/stdlib-lisp/standard/**/*.test.ts",
  ],
  exclude: ["**/{properties,round-trip,agreement,sequence-loops}.test.ts"],
};

export default defineConfig(({ mode }) => ({
  test: {
    include: ["tests/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ["agent"],
    ...(mode === "quick" && QUICK),
  },
}));
