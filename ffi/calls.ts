/**
 * Lisp functions that call C. Each is generated for its signature, so that its checks are inline
 * and V8 keeps type feedback for it alone. No user's text reaches the generated code.
 */
import {
  DoubleFloat,
  type LispFunction,
  programError,
  registers,
  returnValues,
  simpleError,
  SingleFloat,
  type Value,
} from "../interpreter/api.ts";
import { allocateCollected } from "./allocation.ts";
import { errno } from "./errno.ts";
import { linkage, type Location } from "./libraries.ts";
import { type KoffiType, native, type NativeFunction } from "./native.ts";
import { checkPointer, ForeignPointer } from "./pointers.ts";
import {
  cstringToC,
  fromC,
  incomingType,
  outgoingType,
  type Parameter,
  type Signature,
  toC,
} from "./signatures.ts";
import { parseType } from "./specifiers.ts";
import { DOUBLE, FLOAT, type ForeignType, INT, sizeOf, VOID } from "./types.ts";
import { type Dialect, readValue, writeValue } from "./values.ts";

/** Makes koffi's function for a result type and parameter types. */
export type Binder = (result: KoffiType, parameters: KoffiType[]) => NativeFunction;

/** With `byAddress` its pointers must be numbers, which koffi then passes sooner. */
function bind(binder: Binder, signature: Signature, byAddress: boolean): NativeFunction {
  const parameters = signature.parameters.map(({ type, direction }) =>
    direction !== "IN" || (byAddress && type.kind === "pointer") ? "uintptr_t" : outgoingType(type),
  );
  if (signature.variadic) parameters.push("...");
  return binder(incomingType(signature.result), parameters);
}

/** Types and values in turn, promoted as C promotes them. */
function variadicToC(more: readonly Value[], dialect: Dialect): unknown[] {
  if (more.length % 2 !== 0) {
    programError("The further arguments of a variadic function are pairs of a type and a value.");
  }
  const converted: unknown[] = [];
  for (let index = 0; index < more.length; index += 2) {
    const type = parseType(more[index]);
    const isNarrow = type.kind !== "record" && type.kind !== "array" && sizeOf(type) < sizeOf(INT);
    const promoted: KoffiType = outgoingType(type === FLOAT ? DOUBLE : isNarrow ? INT : type);
    converted.push(promoted, toC(more[index + 1], type, dialect));
  }
  return converted;
}

/** The cell whose address a parameter passes. `value` is absent for `:out`. */
function makeCell(type: ForeignType, dialect: Dialect, value?: Value): ForeignPointer {
  const cell = allocateCollected(type, sizeOf(type));
  if (value !== undefined) writeValue(cell, 0, type, dialect, value);
  return cell;
}

/** `lasting` says that a result may point into a string argument. */
function argumentCode({ type, direction }: Parameter, index: number, lasting: boolean): string {
  const [value, typeName] = [`a${index}`, `type${index}`];
  if (direction === "OUT") return `makeCell(${typeName}, dialect)`;
  if (direction !== "IN") return `makeCell(${typeName}, dialect, ${value})`;
  const general = `toC(${value}, ${typeName}, dialect)`;
  switch (type.kind) {
    case "integer": {
      const fits = `${value} >= ${Number(type.low)} && ${value} <= ${Number(type.high)}`;
      return `typeof ${value} === "number" && ${fits} ? ${value} : ${general}`;
    }
    case "float":
      return `${value}?.constructor === ${boxOf(type)} ? ${value}.value : ${general}`;
    case "cstring":
      return `cstringToC(${value}, ${lasting})`;
    case "pointer": {
      const pointee = `${value}?.pointee`;
      const fits =
        type.target === VOID ? `${pointee} !== undefined` : `${pointee} === target${index}`;
      const address = `(${value}.region.shared = true, ${value}.address)`;
      return `${fits} && ${value}.region.live ? ${address} : ${general}`;
    }
    default:
      return general;
  }
}

function typeCode(index: number): string {
  return `const type${index} = parameters[${index}].type, target${index} = type${index}.target;`;
}

function boxOf(type: ForeignType): string {
  return type === FLOAT ? "SingleFloat" : "DoubleFloat";
}

function resultCode({ result, dialect }: Signature): string {
  const general = "fromC(raw, result, dialect)";
  if (result.kind === "float") return `new ${boxOf(result)}(raw)`;
  if (result.kind === "pointer") {
    return `typeof raw === "number" ? new ForeignPointer(raw, result.target) : ${general}`;
  }
  if (result.kind !== "integer" || (result.holdsCharacters && dialect === "ecl")) return general;
  return `typeof raw === "number" ? raw : ${general}`;
}

/** Keeps the arguments of a call from the garbage collector until its results have been read. */
const held: { values: unknown } = { values: undefined };

function callerSource(signature: Signature): string {
  const { parameters, result, variadic } = signature;
  const indexes = (test: (parameter: Parameter) => boolean): number[] =>
    parameters.flatMap((parameter, index) => (test(parameter) ? [index] : []));
  const outputs = indexes(({ direction }) => direction.endsWith("OUT"));
  const lasting = result.kind === "cstring" || indexes((p) => p.direction !== "IN").length > 0;
  const received = indexes(({ direction }) => direction !== "OUT").map((index) => `a${index}`);
  const passed = parameters.map(({ direction }, index) =>
    direction === "IN" ? `c${index}` : `c${index}.address`,
  );
  const results = [
    ...(result.kind === "void" ? [] : [resultCode(signature)]),
    ...outputs.map((index) => `readValue(c${index}, 0, type${index}, dialect)`),
  ];
  const conversions = parameters.map(
    (each, at) => `const c${at} = ${argumentCode(each, at, lasting)};`,
  );
  const all = [...passed, ...(variadic ? ["...further"] : [])].join(", ");
  const pointers = indexes(({ type, direction }) => type.kind === "pointer" && direction === "IN");
  const areAddresses = pointers.map((index) => `typeof c${index} === "number"`).join(" && ");
  const shortcut = pointers.length > 0 ? `${areAddresses} ? calleeByAddress(${all}) : ` : "";
  const hold = lasting ? `held.values = [${parameters.map((_, index) => `c${index}`)}];` : "";
  return `
    ${parameters.map((_, index) => typeCode(index)).join("\n")}
    let callee, calleeByAddress, generation = -1;
    return function (${[...received, ...(variadic ? ["...more"] : [])]}) {
      ${conversions.join("\n")}
      ${variadic ? "const further = variadicToC(more, dialect);" : ""}
      if (generation !== linkage.generation) {
        callee = link(false);
        ${pointers.length > 0 ? "calleeByAddress = link(true);" : ""}
        generation = linkage.generation;
      }
      const errnoCell = errno.cell ?? errno.findCell(), ownErrno = errno.own;
      errnoCell[0] = ownErrno[0];
      const raw = ${shortcut}callee(${all});
      ownErrno[0] = errnoCell[0];
      ${results.length === 1 ? `const value = ${results[0]};` : `const all = [${results}];`}
      ${hold}
      ${results.length === 1 ? "registers.count = 1; return value;" : "return returnValues(all);"}
    };`;
}

let callersMade = 0;

/** The caller checks the number of arguments. `locate` runs at the first call. */
export function makeCaller(signature: Signature, locate: () => Location): LispFunction {
  return generateCaller(signature, (result, parameters) => {
    const { library, symbol } = locate();
    return library.func(symbol, result, parameters);
  });
}

/** Takes a pointer to the C function, and then its arguments. */
export function makeIndirectCaller(signature: Signature): LispFunction {
  let address = 0;
  const caller = generateCaller(signature, (result, parameters) => {
    const { koffi } = native();
    const prototype = koffi.proto(result, parameters);
    const functions = new Map<number, NativeFunction>();
    return (...args) => {
      let target = functions.get(address);
      if (target === undefined) {
        const made: NativeFunction = koffi.decode(BigInt(address), prototype);
        functions.set(address, (target = made));
      }
      return target(...args);
    };
  });
  return (value: Value, ...args: Value[]) => {
    const pointer = checkPointer(value);
    if (pointer.address === 0) simpleError("There is no C function to call at a NULL pointer.");
    address = pointer.reach(0, 0);
    return caller(...args);
  };
}

function generateCaller(signature: Signature, binder: Binder): LispFunction {
  const { parameters, result, dialect } = signature;
  const link = (byAddress: boolean): NativeFunction => bind(binder, signature, byAddress);
  const scope = {
    ...{ parameters, result, dialect, link },
    ...{ linkage, native, errno, held, registers, returnValues },
    ...{ DoubleFloat, SingleFloat, ForeignPointer },
    ...{ toC, fromC, cstringToC, variadicToC, makeCell, readValue },
  };
  // V8 would share one text's feedback among all the functions made from it.
  const source = `"use strict"; /* ${callersMade++} */${callerSource(signature)}`;
  return new Function(...Object.keys(scope), source)(...Object.values(scope));
}
