/** In a place that can hold no integer, a JavaScript number is free to mean a float of one format. */
import { DoubleFloat, SingleFloat } from "./number.ts";
import type { Value } from "./value.ts";

export type FloatFormat = "double" | "single";

export function bareDouble(value: Value): Value {
  return value instanceof DoubleFloat ? value.value : value;
}

export function bareSingle(value: Value): Value {
  return value instanceof SingleFloat ? value.value : value;
}

export function boxedDouble(value: Value): Value {
  return typeof value === "number" ? new DoubleFloat(value) : value;
}

export function boxedSingle(value: Value): Value {
  return typeof value === "number" ? new SingleFloat(value) : value;
}
