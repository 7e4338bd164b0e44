/**
 * Numbers that stand for all others. The bounds and members that some types mention cut the real
 * line into stretches on which those types are constant, so one number from each stretch decides.
 */
import { Complex, isFloat, isReal, type Rational, type Real } from "../objects/number.ts";
import {
  DOUBLE,
  type FloatFormat,
  nearestDouble,
  nextFloat,
  SINGLE,
  toRational,
} from "../primitives/numbers/formats.ts";
import { addIntegers, integerQuotient, multiplyIntegers } from "../primitives/numbers/integers.ts";
import {
  addRationals,
  denominatorOf,
  numeratorOf,
  reducedRatio,
  subtractRationals,
} from "../primitives/numbers/rationals.ts";
import { Domain, domainOf, RATIONALS, type Type } from "./model.ts";

function collectCuts(type: Type, cuts: Real[]): void {
  if (type.kind === "range") {
    for (const bound of [type.low, type.high]) if (bound !== undefined) cuts.push(bound.value);
  } else if (type.kind === "member") {
    for (const object of type.objects) {
      if (object instanceof Complex) cuts.push(object.real, object.imaginary);
      else if (isReal(object)) cuts.push(object);
    }
  } else if (type.kind === "and" || type.kind === "or") {
    for (const part of type.parts) collectCuts(part, cuts);
  } else if (type.kind === "not" || type.kind === "complex") collectCuts(type.part, cuts);
}

function exactCuts(cuts: Real[]): Rational[] {
  return cuts.filter((cut) => !isFloat(cut) || Number.isFinite(cut.value)).map(toRational);
}

function integerSamples(cuts: Real[]): Real[] {
  return exactCuts(cuts).flatMap((cut) => {
    const whole = integerQuotient(numeratorOf(cut), denominatorOf(cut));
    return [addIntegers(whole, -1), whole, addIntegers(whole, 1)];
  });
}

function ratioSamples(cuts: Real[]): Real[] {
  const exact = exactCuts(cuts);
  const finest = exact.map(denominatorOf).reduce((most, next) => (next > most ? next : most), 1);
  // Less than the distance from any cut to another, or to an integer.
  const step = reducedRatio(1, multiplyIntegers(2, multiplyIntegers(finest, finest)));
  return exact
    .flatMap((cut) => [subtractRationals(cut, step), cut, addRationals(cut, step)])
    .filter((sample) => domainOf(sample) === Domain.ratio);
}

function floatSamples(cuts: Real[], format: FloatFormat): Real[] {
  const { largest, round, box } = format;
  const near = cuts.map((cut) => round(Math.max(-largest, Math.min(nearestDouble(cut), largest))));
  const around = near.flatMap((at) => [-nextFloat(-at, format), at, nextFloat(at, format)]);
  return [-0, ...around].map(box);
}

function realSamples(domain: number, cuts: Real[]): Real[] {
  if (domain === RATIONALS) return [...integerSamples(cuts), ...ratioSamples(cuts)];
  if (domain === Domain.integer) return integerSamples(cuts);
  if (domain === Domain.ratio) return ratioSamples(cuts);
  return floatSamples(cuts, domain === Domain.single ? SINGLE : DOUBLE);
}

/** Numbers of one domain, among which is a witness for any combination of the types that has one. */
export function* numberSamples(domain: number, types: readonly Type[]): Iterable<Real | Complex> {
  const cuts: Real[] = [0];
  for (const type of types) collectCuts(type, cuts);
  if (domain !== Domain.complex) {
    yield* realSamples(domain, cuts);
    return;
  }
  for (const partDomain of [RATIONALS, Domain.single, Domain.double]) {
    const parts = realSamples(partDomain, cuts);
    for (const real of parts) {
      for (const imaginary of parts) if (imaginary !== 0) yield new Complex(real, imaginary);
    }
  }
}
