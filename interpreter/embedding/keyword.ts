/** A keyword that belongs to no one instance. `extensions/js/handles.ts` knows it by its mark. */
import type * as Public from "./public.d.ts";

const KEYWORD_NAME = Symbol.for("cleat.keyword");

class Keyword implements Public.LispObject {
  readonly [KEYWORD_NAME]: string;

  constructor(name: string) {
    this[KEYWORD_NAME] = name;
  }

  toString(): string {
    return `:${this[KEYWORD_NAME]}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

export const keyword: typeof Public.keyword = (name) => {
  if (typeof name !== "string") throw new TypeError("A keyword's name must be a string");
  const exact = /^:?\|(.*)\|$/s.exec(name);
  return new Keyword(exact?.[1] ?? name.replace(/^:/, "").toUpperCase());
};
