/**
 * Ends the chain of prototypes at this class's. Type tests are `instanceof`, and one that fails
 * walks the whole chain, which is then a step shorter.
 */
export function makeRoot({ prototype }: { prototype: object }): void {
  for (const name of ["toString", "valueOf"] as const) {
    const value: unknown = prototype[name];
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
  Object.setPrototypeOf(prototype, null);
}
