/** What a program can learn about the implementation, the machine and its environment. */
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { checkString, stringDesignator } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { requireCapability } from "../../runtime/host.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { version } from "../../../package.json";
import { nodeModule } from "../../runtime/node-modules.ts";

const MACHINE_TYPES: Record<string, string | undefined> = { x64: "X86-64", ia32: "X86" };

function defineFact(name: string, find: () => string | undefined): void {
  defineFunction(name, "", () => {
    const text = find();
    return text === undefined ? null : makeString(text);
  });
}

defineFact("lisp-implementation-type", () => "Cleat");
defineFact("lisp-implementation-version", () => version);
defineFact("machine-type", () => MACHINE_TYPES[process.arch] ?? process.arch.toUpperCase());
defineFact("machine-version", () => nodeModule("node:os").cpus().at(0)?.model);
defineFact("machine-instance", () => nodeModule("node:os").hostname());
defineFact("software-type", () => nodeModule("node:os").type());
defineFact("software-version", () => nodeModule("node:os").release());
defineFact("short-site-name", () => undefined);
defineFact("long-site-name", () => undefined);

defineFunction(
  "ext:getenv",
  "name",
  (name: Value) => {
    const text: unknown = process.env[stringDesignator(name)];
    return typeof text === "string" ? makeString(text) : null;
  },
  { documentation: "The value of an environment variable, or NIL if it is not set." },
);

defineFunction(
  "(setf ext:getenv)",
  "value name",
  (value: Value, given: Value) => {
    // The environment is the host's, and decides what its children run and load.
    requireCapability("files");
    const name = stringDesignator(given);
    const text = value === null ? undefined : checkString(value);
    if (!/^[^=\0]+$/.test(name) || text?.includes("\0") === true) {
      simpleError("The environment cannot hold a variable ~s with the value ~s.", name, value);
    }
    if (text === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = text;
    return value;
  },
  { documentation: "Sets an environment variable for programs run from now on. NIL removes it." },
);
