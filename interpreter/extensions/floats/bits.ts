/** Infinities, NaNs and the bits of floats. */
import { DoubleFloat, SingleFloat } from "../../objects/number.ts";
import type { Value } from "../../objects/value.ts";
import { checkFloat } from "../../primitives/numbers/faults.ts";
import { typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { defineConstant } from "../../runtime/variables.ts";

const FORMATS = { short: SingleFloat, single: SingleFloat, double: DoubleFloat, long: DoubleFloat };

for (const [name, Format] of Object.entries(FORMATS)) {
  defineConstant(`ext:${name}-float-positive-infinity`, new Format(Infinity));
  defineConstant(`ext:${name}-float-negative-infinity`, new Format(-Infinity));
}

definePredicate("ext:float-nan-p", "float", (float: Value) =>
  Number.isNaN(checkFloat(float).value),
);

definePredicate(
  "ext:float-infinity-p",
  "float",
  (float: Value) => Math.abs(checkFloat(float).value) === Infinity,
);

defineFunction("ext:nan", "", () => new DoubleFloat(NaN));

const view = new DataView(new ArrayBuffer(8));

function checkBits(bits: Value, size: number): bigint {
  const integer = typeof bits === "number" ? BigInt(bits) : bits;
  if (typeof integer === "bigint" && BigInt.asUintN(size, integer) === integer) return integer;
  return typeError(bits, `(unsigned-byte ${size})`);
}

defineFunction("ext:single-float-bits", "float", (float: Value) => {
  view.setFloat32(0, float instanceof SingleFloat ? float.value : typeError(float, "single-float"));
  return view.getUint32(0);
});

defineFunction("ext:double-float-bits", "float", (float: Value) => {
  view.setFloat64(0, float instanceof DoubleFloat ? float.value : typeError(float, "double-float"));
  const bits = view.getBigUint64(0);
  return bits <= Number.MAX_SAFE_INTEGER ? Number(bits) : bits;
});

defineFunction("ext:bits-single-float", "bits", (bits: Value) => {
  view.setUint32(0, Number(checkBits(bits, 32)));
  return new SingleFloat(view.getFloat32(0));
});

defineFunction("ext:bits-double-float", "bits", (bits: Value) => {
  view.setBigUint64(0, checkBits(bits, 64));
  return new DoubleFloat(view.getFloat64(0));
});
