/**
 * Ends the chain of prototypes at this class's. Type tests are `instanceof`, and one that fails
 * walks the whole chain, which is then a step shorter. The class itself loses its prototype too, so
 * that code which V8 has not yet optimised finds no `Symbol.hasInstance` to call.
 */
export function makeRoot(root: { prototype: object }): void {
  const { prototype } = root;
  for (const name of ["toString", "valueOf"] as const) {
    const value: unknown = prototype[name];
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
  Object.setPrototypeOf(prototype, null);
  Object.setPrototypeOf(root, null);
}
