/**
 * Makes `instanceof` quick for the class. Code that V8 has not yet optimised finds the test at once,
 * and optimised code puts it inline only if there is one to find.
 */
export function speedInstanceTest(Class: object): void {
  Object.setPrototypeOf(Class, null);
  Object.defineProperty(Class, Symbol.hasInstance, { value: Object[Symbol.hasInstance] });
}

/**
 * Ends the chain of prototypes at this class's. Type tests are `instanceof`, and one that fails
 * walks the whole chain, which is then a step shorter.
 */
export function makeRoot(root: { prototype: object }): void {
  const { prototype } = root;
  for (const name of ["toString", "valueOf"] as const) {
    const value: unknown = prototype[name];
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
  Object.setPrototypeOf(prototype, null);
  speedInstanceTest(root);
}
