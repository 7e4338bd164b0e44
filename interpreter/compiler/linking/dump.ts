/** Writes units and their constants in the format of `file-format.ts`. */
import {
  type AnyArray,
  dimensionsOf,
  elementKindOf,
  elementKinds,
  isArray,
  isString,
  isVector,
  rowMajorGet,
  stringText,
  vectorLength,
} from "../../objects/array.ts";
import { Character } from "../../objects/character.ts";
import { Cons } from "../../objects/cons.ts";
import { Structure, structureSlot } from "../../objects/instance.ts";
import { Complex, DoubleFloat, isFloat, Ratio } from "../../objects/number.ts";
import { Package } from "../../objects/package.ts";
import { LispSymbol, recordToSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { isModuleLoaded } from "../../runtime/autoload.ts";
import { callLisp, simpleError } from "../../runtime/errors.ts";
import { extraValue } from "../../runtime/values.ts";
import { compilation } from "../compilation.ts";
import { compilerOptions, compileUnit } from "../compile.ts";
import { NULL_ENVIRONMENT } from "../environment.ts";
import { type Origin, referencesAsText } from "../origins.ts";
import { type Header, type Reference, stampLine, type Step } from "./file-format.ts";
import { assemble } from "./link.ts";
import { withoutMarks, withPositionTable } from "./positions.ts";
import type { Constant, Unit } from "./unit.ts";

export class Dumper {
  private readonly units: Unit[] = [];
  private readonly steps: Step[] = [];
  private readonly places = new Map<Value, number>();
  private readonly sharedSteps = new Map<string, number>();
  private tableSize = 0;
  /** The objects whose creation forms are being dumped, and the initialization forms that wait. */
  private readonly beingCreated = new Set<Value>();
  private readonly initializers: Value[] = [];

  /** Their references are complete only when the whole file has been compiled. */
  private readonly origins: { origin: Origin; step: number }[] = [];

  addTopLevel(unit: Unit): void {
    const { origin } = compilation;
    if (origin?.position && origin !== this.origins.at(-1)?.origin && !compilerOptions.library) {
      this.origins.push({ origin, step: this.steps.push(["origin", 0, 0, ""]) - 1 });
    }
    this.steps.push(["run", ...this.addUnit(unit)]);
  }

  /** `file` is the source's name for backtraces; the library has none. */
  text(file: string | undefined): string {
    const { code, support } = assemble(this.units);
    for (const { origin, step } of this.origins) {
      const { line = 0, column = 0 } = origin.position ?? {};
      this.steps[step] = ["origin", line, column, referencesAsText(origin)];
    }
    const header: Header = { support, steps: this.steps, file };
    const script = file === undefined ? withoutMarks(code) : withPositionTable(code, file);
    return `${stampLine()}\n${JSON.stringify(header)}\n${script}\n`;
  }

  private addUnit(unit: Unit): [number, Reference[]] {
    const constants = unit.constants.map((constant) => this.constant(constant));
    return [this.units.push(unit) - 1, constants];
  }

  private add(step: Step, count = 1): number {
    this.steps.push(step);
    return (this.tableSize += count) - count;
  }

  /** For a step whose result is the same wherever in the file it is needed. */
  private addOnce(step: Step): number {
    const key = JSON.stringify(step);
    let place = this.sharedSteps.get(key);
    if (place === undefined) this.sharedSteps.set(key, (place = this.add(step)));
    return place;
  }

  private valueOfForm(form: Value): number {
    return this.add(["value", ...this.addUnit(compileUnit(form, NULL_ENVIRONMENT))]);
  }

  private constant(constant: Constant): Reference {
    switch (constant.kind) {
      case "object":
        return this.object(constant.value);
      case "symbolRecord":
        return this.object(recordToSymbol(constant.symbol)) ?? this.addOnce(["record", null]);
      case "primitive":
        return this.addOnce([
          "primitive",
          this.object(constant.symbol),
          constant.setf,
          constant.binary,
        ]);
      case "structure":
        return this.add(["constructor", this.object(constant.layout.name)]);
      case "typePredicate":
        return this.add(["predicate", this.object(constant.specifier)]);
      case "loadTime":
        return this.valueOfForm(constant.form);
    }
  }

  private object(value: Value): Reference {
    if (value === null) return null;
    if (typeof value === "number") return [value];
    const known = this.places.get(value);
    if (known !== undefined) return known;
    const step = this.atomStep(value);
    if (step !== undefined) return this.remember(value, this.add(step));
    if (value instanceof Cons) return this.list(value);
    if (isArray(value)) return this.array(value);
    // Without CLOS, no method of MAKE-LOAD-FORM can exist.
    if (value instanceof Structure && !isModuleLoaded("clos")) return this.structure(value);
    return this.viaLoadForm(value);
  }

  private remember(value: Value, place: number): number {
    this.places.set(value, place);
    return place;
  }

  private atomStep(value: Value): Step | undefined {
    if (value instanceof LispSymbol) return ["symbol", this.object(value.home ?? null), value.name];
    if (value instanceof Character) return ["character", value.code];
    if (typeof value === "bigint") return ["bignum", value.toString(16)];
    if (value instanceof Ratio)
      return ["ratio", this.object(value.numerator), this.object(value.denominator)];
    if (value instanceof Complex)
      return ["complex", this.object(value.real), this.object(value.imaginary)];
    if (isFloat(value)) {
      const text = Object.is(value.value, -0) ? "-0" : String(value.value);
      return [value instanceof DoubleFloat ? "double" : "single", text];
    }
    if (value instanceof Package) {
      return [
        "package",
        value.name ?? simpleError("A deleted package cannot go into a compiled file."),
      ];
    }
    if (!isString(value)) return undefined;
    const text = stringText(value);
    if ([...text].length === vectorLength(value)) return ["string", text];
    return [
      "characters",
      this.elements(value).flatMap((item) => (item instanceof Character ? item.code : [])),
    ];
  }

  private fill(place: number, contents: Value[]): number {
    this.steps.push(["fill", place, contents.map((item) => this.object(item))]);
    return place;
  }

  private list(first: Cons): number {
    const contents: Value[] = [];
    let rest: Value = first;
    for (; rest instanceof Cons && !this.places.has(rest); rest = rest.cdr) {
      this.places.set(rest, this.tableSize + contents.push(rest.car) - 1);
    }
    const place = this.add(["conses", contents.length], contents.length);
    contents.push(rest);
    return this.fill(place, contents);
  }

  private dimensions(array: AnyArray): number[] {
    return isVector(array) ? [vectorLength(array)] : [...dimensionsOf(array)];
  }

  private elements(array: AnyArray): Value[] {
    const length = this.dimensions(array).reduce((size, dimension) => size * dimension, 1);
    return Array.from({ length }, (_, index) => rowMajorGet(array, index));
  }

  private array(array: AnyArray): number {
    const [name] = Object.entries(elementKinds).filter(
      ([, kind]) => kind === elementKindOf(array),
    )[0];
    const place = this.remember(array, this.add(["array", name, this.dimensions(array)]));
    return this.fill(place, this.elements(array));
  }

  private structure(structure: Structure): number {
    const { name, slotNames } = structure.layout;
    const place = this.remember(structure, this.add(["structure", this.object(name)]));
    return this.fill(
      place,
      slotNames.map((_, index) => structureSlot(structure, index)),
    );
  }

  private viaLoadForm(value: Value): number {
    if (this.beingCreated.has(value)) {
      simpleError("The creation form of ~s depends on the object itself.", value);
    }
    const creation = callLisp("literal-load-forms", value);
    const initialization = extraValue(1);
    this.beingCreated.add(value);
    const place = this.remember(value, this.valueOfForm(creation));
    this.beingCreated.delete(value);
    if (initialization !== null) this.initializers.push(initialization);
    // An initialization form may refer to an object that is not made yet.
    while (this.beingCreated.size === 0 && this.initializers.length > 0) {
      this.addTopLevel(compileUnit(this.initializers.shift() ?? null, NULL_ENVIRONMENT));
    }
    return place;
  }
}
