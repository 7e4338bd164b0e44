/** The C text of CLINES and C-INLINE. */
import { simpleError } from "../../interpreter/api.ts";
import type { Signature } from "../signatures.ts";
import type { ForeignType } from "../types.ts";

/** Stands for the function's name, which is made from the rest of its text. */
export const FUNCTION_NAME = "CLEAT_INLINE_FUNCTION";

function cTypeOf(type: ForeignType): string {
  if (type.kind === "record") {
    return simpleError("Inline C takes the structure ~s only through a pointer.", type.name);
  }
  if (type.kind !== "pointer" && type.kind !== "array") return type.cName;
  const target = type.kind === "pointer" ? type.target : type.element;
  return target.kind === "integer" || target.kind === "float" ? `${target.cName} *` : "void *";
}

/** A C function for a C-INLINE. Values after the first are the signature's `:out` parameters. */
export function inlineFunction(signature: Signature, code: string, oneLiner: boolean): string {
  const { result, parameters } = signature;
  const inputs = parameters.filter(({ direction }) => direction === "IN").length;
  const values = result.kind === "void" ? 0 : 1 + parameters.length - inputs;
  const valueName = (index: number): string => {
    if (index >= values) simpleError("~s sets value ~d, but declares ~d.", code, index, values);
    return index === 0 ? "cleat_result" : `(*cleat_${inputs + index - 1})`;
  };
  const body = code
    // ECL's note of the arguments that are used twice. Here each is a variable.
    .replace(/^@[0-9a-z]+;/i, "")
    .replace(/@\(return(?:\s+(\d+))?\s*\)/gi, (_, index = "0") => valueName(Number(index)))
    .replace(/#(?:(\d)|([a-z])\b)/g, (whole, digit, letter) => {
      const index = parseInt(digit ?? letter, 36);
      return index < inputs ? `cleat_${index}` : whole;
    });
  const declared = parameters.map(
    ({ type, direction }, index) =>
      `${cTypeOf(type)} ${direction === "IN" ? "" : "*"}cleat_${index}`,
  );
  const cast = result.kind === "cstring" || result.kind === "pointer" ? `(${cTypeOf(result)})` : "";
  const expression = body.replace(/;\s*$/, "");
  return [
    `${cTypeOf(result)} ${FUNCTION_NAME}(${declared.join(", ") || "void"}) {`,
    values > 0 ? `${cTypeOf(result)} cleat_result = 0;` : "",
    oneLiner && values > 0 ? `cleat_result = ${cast}(${expression}\n);` : `{ ${body}\n;}`,
    values > 0 ? "return cleat_result; }" : "}",
  ].join("\n");
}

const TOKEN =
  /\/\*[^]*?\*\/|\/\/.*|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|^[ \t]*#(?:\\\n|.)*|\w+|[{}()]/gm;

/** Takes `static` off what is defined at top level, so that a later library can share it. */
export function withoutStaticLinkage(text: string): string {
  let depth = 0;
  return text.replace(TOKEN, (token, at: number) => {
    if (token === "{" || token === "(") depth++;
    else if (token === "}" || token === ")") depth--;
    if (token !== "static" || depth > 0) return token;
    const before = /[\w\s]*$/.exec(text.slice(Math.max(0, at - 40), at))?.[0];
    const after = /^[\w\s]*/.exec(text.slice(at, at + 200))?.[0];
    return /\b(__)?inline(__)?\b/.test(`${before}${after}`) ? token : "";
  });
}
