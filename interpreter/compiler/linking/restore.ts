/** Runs a compiled file. */
import {
  type ElementKind,
  elementKinds,
  isArray,
  LispArray,
  rowMajorSet,
} from "../../objects/array.ts";
import { character } from "../../objects/character.ts";
import { Cons } from "../../objects/cons.ts";
import {
  setStructureSlot,
  type Structure,
  type StructureConstructor,
} from "../../objects/instance.ts";
import {
  Complex,
  DoubleFloat,
  type Integer,
  Ratio,
  type Real,
  SingleFloat,
} from "../../objects/number.ts";
import { Package } from "../../objects/package.ts";
import { makeString, stringOfCharacters } from "../../objects/string.ts";
import { LispSymbol, recordToSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { errorOfType } from "../../runtime/errors.ts";
import { findGlobalPackage } from "../../runtime/packages.ts";
import { compilation } from "../compilation.ts";
import type { Header, Reference, Step } from "./file-format.ts";
import {
  instantiate,
  linkPrimitive,
  linkStructure,
  linkTypePredicate,
  type ScriptFunction,
} from "./link.ts";
import type { UnitFunction } from "./unit.ts";

/** The parts after the stamp line, which the caller has checked. */
export function splitCompiledFile(text: string): { header: Header; script: string } {
  const headerStart = text.indexOf("\n") + 1;
  const scriptStart = text.indexOf("\n", headerStart) + 1;
  return {
    header: JSON.parse(text.slice(headerStart, scriptStart)) as Header,
    script: text.slice(scriptStart),
  };
}

export function runCompiledFile({ support, steps, file }: Header, script: ScriptFunction): void {
  const restorer = new Restorer(instantiate(script, support));
  const state = compilation;
  const { origin } = state;
  try {
    for (const step of steps) {
      if (step[0] !== "origin") restorer.perform(step);
      else
        state.origin = { file, position: { line: step[1], column: step[2] }, references: step[3] };
    }
  } finally {
    state.origin = origin;
  }
}

const KINDS: Record<string, ElementKind> = elementKinds;

function makeArray(kind: ElementKind, dimensions: number[]): Value {
  const data = kind.allocate(dimensions.reduce((size, dimension) => size * dimension, 1));
  if (kind === elementKinds.t && dimensions.length === 1) return data as Value[];
  return new LispArray(kind, dimensions, data, true);
}

function existingPackage(name: string): Package {
  const message = "Compiled code needs the package ~a, which does not exist.";
  return findGlobalPackage(name) ?? errorOfType("package-error", { package: name }, message, name);
}

class Restorer {
  /** Besides Lisp objects it holds the linked primitives and constructors. */
  private readonly table: unknown[] = [];
  private readonly units: UnitFunction[];

  constructor(units: UnitFunction[]) {
    this.units = units;
  }

  private readonly get = (reference: Reference): Value => {
    if (typeof reference === "number") return this.table[reference] as Value;
    return reference === null ? null : reference[0];
  };

  perform(step: Step): void {
    const { table } = this;
    if (step[0] === "fill") this.fill(step[1], step[2].map(this.get));
    else if (step[0] === "run") this.units[step[1]](...step[2].map(this.get));
    else if (step[0] === "conses")
      for (let count = step[1]; count > 0; count--) table.push(new Cons(null, null));
    else table.push(this.make(step));
  }

  private make(step: Step): unknown {
    const { get } = this;
    switch (step[0]) {
      case "symbol": {
        const home = get(step[1]);
        return home instanceof Package
          ? recordToSymbol(home.intern(step[2]))
          : new LispSymbol(step[2]);
      }
      case "package":
        return existingPackage(step[1]);
      case "string":
        return makeString(step[1]);
      case "characters":
        return stringOfCharacters(step[1].map(character));
      case "character":
        return character(step[1]);
      case "bignum":
        return step[1].startsWith("-") ? -BigInt(`0x${step[1].slice(1)}`) : BigInt(`0x${step[1]}`);
      case "double":
        return new DoubleFloat(Number(step[1]));
      case "single":
        return new SingleFloat(Number(step[1]));
      case "ratio":
        return new Ratio(get(step[1]) as Integer, get(step[2]) as Integer);
      case "complex":
        return new Complex(get(step[1]) as Real, get(step[2]) as Real);
      case "array":
        return makeArray(KINDS[step[1]], step[2]);
      case "structure":
        return new (linkStructure(checkSymbol(get(step[1]))) as StructureConstructor)();
      case "record":
        return checkSymbol(get(step[1]));
      case "primitive":
        return linkPrimitive(checkSymbol(get(step[1])), step[2], step[3]);
      case "constructor":
        return linkStructure(checkSymbol(get(step[1])));
      case "predicate":
        return linkTypePredicate(get(step[1]));
      case "value":
        return this.units[step[1]](...step[2].map(get));
      default:
        throw new Error(`A compiled file has the unknown step ${step[0]}`);
    }
  }

  private fill(place: number, contents: Value[]): void {
    const target = this.get(place);
    if (target instanceof Cons) {
      const last = contents.length - 2;
      for (let index = 0; index <= last; index++) {
        const cons = this.table[place + index] as Cons;
        cons.car = contents[index];
        cons.cdr = index === last ? contents[index + 1] : this.get(place + index + 1);
      }
    } else if (isArray(target)) contents.forEach((item, index) => rowMajorSet(target, index, item));
    else contents.forEach((item, index) => setStructureSlot(target as Structure, index, item));
  }
}
