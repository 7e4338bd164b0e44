import javascript from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import { kernelOrder } from "./scripts/kernel-order.mjs";

/** Keeps the import directions that docs/architecture.md states. */
function forbidImports(files, regex) {
  const message = "docs/architecture.md does not allow an import in this direction.";
  return {
    files,
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
}

const KERNEL_INTERNALS = "/interpreter/(?!api\\.ts$)";

export default defineConfig(
  { ignores: ["dist/", ".cache/"] },
  javascript.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-undef": "off",
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["tests/"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  { files: ["tests/**"], rules: { "@typescript-eslint/explicit-function-return-type": "off" } },
  {
    files: ["interpreter/**"],
    plugins: { cleat: { rules: { "kernel-order": kernelOrder } } },
    rules: { "cleat/kernel-order": "error" },
  },
  forbidImports(["ffi/**"], `${KERNEL_INTERNALS}|\\.\\./(sql|repl|scripts)/`),
  forbidImports(["sql/**"], `${KERNEL_INTERNALS}|\\.\\./(repl|scripts)/`),
  forbidImports(["repl/**"], "\\.\\./(ffi|sql|scripts)/"),
);
