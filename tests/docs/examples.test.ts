import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLEAT, ROOT } from "../support/lisp.ts";

// Every page that marks results with an arrow is run, and each marked result is checked.
const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

/** The pages whose examples load one of Debian's libraries. */
const LIBRARIES = { "docs/cffi.md": "cl-cffi" };
const lacksLibrary = (page) =>
  page in LIBRARIES &&
  !process.env.CLEAT_TEST_ALL &&
  !existsSync(`/usr/share/common-lisp/source/${LIBRARIES[page]}`);

function blocks(text, language) {
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(
    ([, code]) => code,
  );
}

function run(args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

for (const page of PAGES) {
  const text = readFileSync(join(ROOT, page), "utf8");
  if (!text.includes("; → ") && !text.includes("// → ")) continue;
  describe.skipIf(lacksLibrary(page))(page, () => {
    blocks(text, "js").forEach((code, index) => {
      test(`JavaScript example ${index + 1}`, () => {
        const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, "deepStrictEqual($1, $2);");
        expect(checked).not.toContain("→");
        // Inside the project, so that the package's own name resolves.
        const file = join(ROOT, ".cache/example.mjs");
        writeFileSync(file, `import { deepStrictEqual } from "node:assert";\n${checked}`);
        run([file]);
      });
    });
    const lisp = blocks(text, "lisp").join("");
    if (lisp === "") return;
    test("Lisp examples", () => {
      // A form starts in the first column, and its result is marked on its last line.
      const forms = lisp.split(/^(?=\()/m).map((chunk) => chunk.split(/; → (.*)/));
      const marked = forms.filter(([, result]) => result !== undefined);
      const source = forms.map(([form, result]) =>
        result ? `(format t "~&→ ~s~%" ${form})` : form,
      );
      const results = run([CLEAT, "-e", source.join("\n")]).match(/(?<=^→ ).*/gm) ?? [];
      expect(results).toEqual(marked.map(([, result]) => result));
    });
  });
}
