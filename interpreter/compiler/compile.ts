/** The pipeline, from one form to one unit. */
import type { Value } from "../objects/value.ts";
import { analyseControlFlow } from "./analyse/control-flow.ts";
import { inferTypes } from "./analyse/infer.ts";
import { mergeLocalFunctions } from "./analyse/local-functions.ts";
import { exposeMasks } from "./analyse/masking-functions.ts";
import { outlineLongRows } from "./analyse/outlining.ts";
import { findReturnedExits } from "./analyse/returned-exits.ts";
import { substituteVariables } from "./analyse/substitution.ts";
import { emitTo } from "./emit/emit.ts";
import { Emitter, joinLines } from "./emit/emitter.ts";
import { RETURN } from "./emit/expression.ts";
import type { Environment } from "./environment.ts";
import "./expand/binding-forms.ts";
import "./expand/bootstrap-macros.ts";
import "./expand/control-forms.ts";
import { deferringErrors } from "./expand/deferred-errors.ts";
import { expand } from "./expand/expand.ts";
import "./optimise/intrinsics.ts";
import { Scopes, type Storage } from "./linking/scopes.ts";
import type { Unit } from "./linking/unit.ts";
import type { Lambda, Node, Variable } from "./tree.ts";

/** In the library an error stops the build, and only loops and recursions poll for interrupts. */
export const compilerOptions: { library: boolean } = { library: false };

function storageOf(out: Emitter, variable: Variable): Storage | undefined {
  const [rest, named] = [out.restArrays.get(variable), out.variables.get(variable)];
  if (named?.pair) return [named.pair.parts.join(" "), `pair ${named.pair.kind}`];
  return rest === undefined ? named && [named.code, named.representation] : [rest, "array"];
}

export function expandUnit(form: Value, env: Environment): Node {
  return compilerOptions.library ? expand(form, env) : deferringErrors(() => expand(form, env));
}

export function compileUnit(form: Value, env: Environment): Unit {
  return compileTree(expandUnit(form, env));
}

export function compileTree(body: Node): Unit {
  const root: Lambda = {
    kind: "lambda",
    name: 0,
    label: "",
    required: [],
    optional: [],
    rest: undefined,
    keys: undefined,
    allowOtherKeys: false,
    compact: false,
    makesCalls: false,
    callsItself: false,
    body,
  };
  mergeLocalFunctions(root);
  substituteVariables(root);
  exposeMasks(root);
  analyseControlFlow(root);
  findReturnedExits(root);
  inferTypes(root);
  const { library } = compilerOptions;
  const scopes = library ? undefined : new Scopes(root);
  outlineLongRows(root);
  const out = new Emitter(root, !library);
  emitTo(out, root.body, RETURN);
  const parameters = [...out.constants.keys()].join(", ");
  // The parentheses tell V8 to compile the function at once.
  const code = `(function (${parameters}) {\nlet t;\n${joinLines(out.frame.lines)}\n})`;
  const table = scopes?.table((variable) => storageOf(out, variable)) ?? "";
  return { code: table + code, constants: [...out.constants.values()] };
}
