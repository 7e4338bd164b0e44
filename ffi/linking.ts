/** The primitives that tie Lisp names to C's functions and variables. */
import {
  arrayToList,
  checkRange,
  checkString,
  checkSymbol,
  defineFunction,
  errorOfType,
  isString,
  type LispSymbol,
  makeString,
  simpleError,
  returnValues,
  stringText,
  type Value,
} from "../interpreter/api.ts";
import { makeCaller, makeIndirectCaller } from "./calls.ts";
import { errno, errnoPointer } from "./errno.ts";
import { FUNCTION_NAME, inlineFunction } from "./inline-c/source.ts";
import { currentUnit, type Unit } from "./inline-c/units.ts";
import {
  absentLibraries,
  addressOf,
  findSymbol,
  findVariable,
  linkage,
  type Location,
  probeSymbol,
} from "./libraries.ts";
import { ERRNO_FUNCTION } from "./native.ts";
import { ForeignPointer } from "./pointers.ts";
import { checkSignature, type Signature } from "./signatures.ts";
import { parseType } from "./specifiers.ts";
import { type ForeignType, VOID } from "./types.ts";

const C_IDENTIFIER = /^[A-Za-z_]\w*$/;

/** A C name, and where its definition said to look for it. */
class Reference {
  readonly name: string;
  private readonly module: string | undefined;
  private readonly inProcess: boolean;
  readonly unit: Unit = currentUnit();

  /** The module is a string, `:default`, or NIL. */
  constructor(name: Value, module: Value) {
    this.name = checkString(name);
    this.module = isString(module) ? stringText(module) : undefined;
    this.inProcess = module !== null;
    if (this.name.includes("\0")) simpleError("~s cannot be the name of anything in C.", name);
  }

  /** Without a module, what the CLINES of the same file define comes first. */
  locate(find: typeof findSymbol): Location | undefined {
    const { name, unit } = this;
    const inLines = (): Location | undefined =>
      unit.hasLines ? unit.locateDefinition(name) : undefined;
    const inLibraries = (): Location | undefined => find(name, this.module);
    return this.inProcess ? (inLibraries() ?? inLines()) : (inLines() ?? inLibraries());
  }

  /** Whether it could still be a macro, or an inline function from a header. */
  get mayBeInHeader(): boolean {
    return !this.inProcess && this.unit.hasLines && C_IDENTIFIER.test(this.name);
  }

  missing(type: string, what: string, lispName: Value): never {
    const message =
      "The foreign ~a ~s~@[, which ~s stands for,~] is in no library that is loaded." +
      "~{~%LOAD-FOREIGN-LIBRARY returned NIL for ~a, which does not exist.~}";
    const absent = arrayToList([...absentLibraries].map(makeString));
    const name = lispName ?? makeString(this.name);
    return errorOfType(type, { name }, message, what, this.name, lispName, absent);
  }
}

function locateFunction(reference: Reference, signature: Signature, lispName: Value): Location {
  const found = reference.locate(findSymbol);
  if (found !== undefined) return found;
  const { parameters, variadic } = signature;
  if (!reference.mayBeInHeader || variadic || parameters.some((p) => p.direction !== "IN")) {
    return reference.missing("undefined-function", "function", lispName);
  }
  const call = `${reference.name}(${parameters.map((_, index) => `#${index.toString(36)}`)})`;
  return reference.unit.locateFunction(inlineFunction(signature, call, true));
}

defineFunction(
  "make-foreign-function",
  "lisp-name c-name module signature",
  (lispName: Value, name: Value, module: Value, types: Value) => {
    const [reference, signature] = [new Reference(name, module), checkSignature(types)];
    const { result } = signature;
    if (reference.name === ERRNO_FUNCTION && result.kind === "pointer")
      return () => returnValues([errnoPointer(result.target)]);
    return makeCaller(signature, () => locateFunction(reference, signature, lispName));
  },
);

defineFunction("make-indirect-foreign-function", "signature", (types: Value) =>
  makeIndirectCaller(checkSignature(types)),
);

defineFunction("find-foreign-symbol", "c-name module", (name: Value, module: Value) => {
  const text = checkString(name);
  if (text === "errno") return errnoPointer(VOID);
  const within = module === null ? undefined : checkString(module);
  const address = text.includes("\0") ? undefined : probeSymbol(text, within);
  return address === undefined ? null : new ForeignPointer(address, VOID);
});

defineFunction(
  "make-inline-c-function",
  "signature code one-liner",
  (types: Value, code: Value, oneLiner: Value) => {
    const [signature, unit] = [checkSignature(types), currentUnit()];
    const text = inlineFunction(signature, checkString(code), oneLiner !== null);
    unit.addFunction(text);
    return makeCaller(signature, () => unit.locateFunction(text));
  },
);

defineFunction("add-inline-c-lines", "text", (text: Value) => {
  currentUnit().addLines(checkString(text));
  return null;
});

interface Variable {
  readonly reference: Reference;
  readonly type: ForeignType;
  pointer?: ForeignPointer;
  generation?: number;
}

const variables = new Map<LispSymbol, Variable>();

function variableAddress(reference: Reference, lispName: Value): number {
  const found = reference.locate(findVariable);
  const address = found && addressOf(found);
  if (address !== undefined) return address;
  if (!reference.mayBeInHeader) return reference.missing("unbound-variable", "variable", lispName);
  const text = `void *${FUNCTION_NAME}(void) { return (void *) &(${reference.name}); }`;
  const { library, symbol } = reference.unit.locateFunction(text);
  return library.func(symbol, "uintptr_t", [])();
}

defineFunction(
  "define-foreign-variable",
  "lisp-name c-name module type",
  (lispName: Value, name: Value, module: Value, type: Value) => {
    const variable = { reference: new Reference(name, module), type: parseType(type) };
    variables.set(checkSymbol(lispName), variable);
    return lispName;
  },
);

defineFunction("foreign-variable-pointer", "lisp-name", (lispName: Value) => {
  const variable =
    variables.get(checkSymbol(lispName)) ??
    simpleError("The definition of the foreign variable ~s has not been loaded.", lispName);
  if (variable.reference.name === "errno") return errnoPointer(variable.type);
  if (variable.pointer === undefined || variable.generation !== linkage.generation) {
    const address = variableAddress(variable.reference, lispName);
    variable.pointer = new ForeignPointer(address, variable.type);
    variable.generation = linkage.generation;
  }
  return variable.pointer;
});

defineFunction("foreign-errno", "", () => errno.own[0]);
defineFunction(
  "(setf foreign-errno)",
  "value",
  (value: Value) => (errno.own[0] = checkRange(value, -(2 ** 31), 2 ** 31 - 1)),
);
