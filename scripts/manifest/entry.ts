/** A load unit of the library. Its files may come from several folders. */
export interface ModuleEntry {
  readonly name: string;
  /** A TypeScript entry that declares the module's primitives, and runs before its Lisp. */
  readonly plugin?: string;
  /** The folder of `files`, from the project's root. */
  readonly folder: string;
  /** Lisp sources, without `.lisp`. */
  readonly files: readonly string[];
}
