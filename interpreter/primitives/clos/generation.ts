/** Generated JavaScript for dispatch and construction. */
import type { LispFunction } from "../../objects/value.ts";

let serial = 0;

/**
 * Makes a function that sees `scope` as constants. Its source is unlike any other, because V8
 * shares type feedback between functions with the same source.
 */
export function generateFunction(
  scope: Readonly<Record<string, unknown>>,
  parameters: readonly string[],
  body: string,
): LispFunction {
  const constants = Object.keys(scope).map((name) => `${name} = scope.${name}`);
  const source = `function clos${serial++}(${parameters.join(", ")}) {\n${body}\n}`;
  const make = new Function(
    "scope",
    `"use strict"; const ${constants.join(", ")}; return ${source}`,
  );
  return make(scope) as LispFunction;
}

export function argumentNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `a${index}`);
}

interface Relay {
  readonly target: LispFunction;
}

const relays = new WeakMap<LispFunction, Relay>();

/** A function that keeps its identity while `redirect` changes what it does. */
export function makeRedirectable(target: LispFunction): LispFunction {
  const relay = Object.create({ target }) as Relay;
  const entry = generateFunction({ relay }, ["...args"], "return relay.target(...args);");
  relays.set(entry, relay);
  return entry;
}

/**
 * The target lives on a fresh prototype. V8 then treats it as a constant and inlines it, however
 * many targets there were before, which it would not do for a field that had been assigned.
 */
export function redirect(entry: LispFunction, target: LispFunction): void {
  const relay = relays.get(entry);
  if (relay !== undefined && relay.target !== target) Object.setPrototypeOf(relay, { target });
}

export function targetOf(entry: LispFunction): LispFunction | undefined {
  return relays.get(entry)?.target;
}
