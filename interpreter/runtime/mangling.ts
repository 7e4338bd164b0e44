/**
 * The one way from a Lisp name to a JavaScript identifier. Upper-case letters become lower-case,
 * a hyphen becomes an underscore, and anything else but a digit becomes `$hex$`.
 */
export function mangle(name: string): string {
  return name.replace(/[^0-9]/gu, (letter) => {
    if (letter >= "A" && letter <= "Z") return letter.toLowerCase();
    return letter === "-" ? "_" : `$${(letter.codePointAt(0) ?? 0).toString(16)}$`;
  });
}

/** Marks a JavaScript function as a Lisp one, and keeps its name clear of reserved words. */
const FUNCTION_PREFIX = "L_";

export function mangleFunctionName(name: string): string {
  return FUNCTION_PREFIX + mangle(name);
}

/** The Lisp name, or `undefined` for a function that is not a Lisp function. */
export function demangleFunctionName(identifier: string): string | undefined {
  if (!identifier.startsWith(FUNCTION_PREFIX)) return undefined;
  return identifier
    .slice(FUNCTION_PREFIX.length)
    .replace(/\$([0-9a-f]+)\$|./g, (letter, code?: string) => {
      if (code !== undefined) return String.fromCodePoint(parseInt(code, 16));
      return letter === "_" ? "-" : letter.toUpperCase();
    });
}
