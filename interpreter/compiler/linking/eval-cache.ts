/**
 * Since version 14, V8 keeps the code of every `eval` for half a minute or more, where it used to
 * keep only what it had seen twice. That is hundreds of megabytes for a program that makes many
 * functions. It may not keep a text with a tagged template, so each new one gets such a template.
 */
const KEEPS_EVERY_EVAL = parseInt(process.versions.v8) >= 14;
const REMEMBERED = 256;
const LONGEST_REMEMBERED = 10_000;

const seen = new Set<string>();

/** `expression` must have a true value. */
export function uncachedIfNew(expression: string): string {
  if (!KEEPS_EVERY_EVAL || seen.has(expression)) return expression;
  if (seen.size >= REMEMBERED) seen.clear();
  if (expression.length <= LONGEST_REMEMBERED) seen.add(expression);
  return `${expression}\n|| 0\`\``;
}
