/**
 * Calls from a lower folder of the kernel to a higher one (the order is in docs/architecture.md).
 * The lower folder calls `hooks.name(…)`, and the higher one assigns it as the kernel starts.
 */
export interface Hooks {
  /** For PEEK-CHAR, from `reader/`: whether the current readtable makes this whitespace. */
  isWhitespace: (code: number) => boolean;
  /** For MAKE-PACKAGE, from `compiler/`: records the form that defines the object. */
  noteDefinition: (owner: object, namespace: string) => void;
  /** From `extensions/memory/`: these signal, if a limit on the heap or on bindings is passed. */
  checkHeap: () => void;
  overflowBindings: () => void;
}

function unset(): never {
  throw new Error("A hook was called before the kernel had started");
}

export const hooks: Hooks = {
  checkHeap: unset,
  overflowBindings: unset,
  isWhitespace: unset,
  noteDefinition: unset,
};
