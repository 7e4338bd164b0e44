/**
 * Generated code as people read it. The emitter puts parentheses round every operand, which costs
 * it no thought, and those that are not needed go here.
 */

/** Generated code has no bracket, and no space, in its literals. */
const TOKEN =
  /\s+|\d[\d.]*(?:e[-+]?\d+)?n?|[\w$]+|"[^"]*"|\.\.\.|[=!]==|>>>|>>|<<|&&|\|\||\?\?|\?\.|[<>+-]=|--|\+\+|./g;

const LEVELS = [
  ",",
  "= -= +=",
  "? :",
  "??",
  "||",
  "&&",
  "|",
  "^",
  "&",
  "=== !==",
  "< > <= >= instanceof",
  "<< >> >>>",
  "+ -",
  "* / %",
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index + 1])),
);
const [COMMA, ASSIGNMENT, CONDITIONAL, COALESCING] = [1, 2, 3, 4];
const [UNARY, ATOM] = [LEVELS.length + 1, LEVELS.length + 2];

const PREFIXES = new Set(["!", "~", "-", "typeof", "..."]);
/** After these an expression begins. */
const OPENERS = new Set(["", ";", "return", "throw", "else", "case"]);
/** Few readers know how these bind, so they keep their parentheses among other operators. */
const BITWISE = new Set(["|", "^", "&", "<<"].map((operator) => PRECEDENCE.get(operator)));
const CLOSERS: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}" };

interface Group {
  readonly opener: string;
  readonly items: Item[];
}

type Item = string | Group;

function parse(tokens: Iterator<string>, closer?: string): Item[] {
  const items: Item[] = [];
  for (let next = tokens.next(); !next.done && next.value !== closer; next = tokens.next()) {
    const token = next.value;
    const closing = CLOSERS[token];
    items.push(
      typeof closing === "string" ? { opener: token, items: parse(tokens, closing) } : token,
    );
  }
  return items;
}

function print(item: Item): string {
  return typeof item === "string"
    ? item
    : item.opener + item.items.map(print).join("") + CLOSERS[item.opener];
}

function isSpace(item: Item): boolean {
  return typeof item === "string" && item.trim() === "";
}

function wordOf(item: Item | undefined): string {
  return typeof item === "object" ? item.opener : (item ?? "");
}

/** Whether an operand may follow the item, which is `undefined` at the start of a group. */
function precedesOperand(item: Item | undefined): boolean {
  if (typeof item === "object") return item.opener === "{";
  return OPENERS.has(item ?? "") || PRECEDENCE.has(item ?? "") || PREFIXES.has(item ?? "");
}

function loosest(items: Item[]): number {
  return items.reduce<number>((least, item, index) => {
    if (typeof item !== "string") return least;
    const prefix = PREFIXES.has(item) && precedesOperand(items[index - 1]);
    return Math.min(least, prefix ? UNARY : (PRECEDENCE.get(item) ?? ATOM));
  }, ATOM);
}

/** `before` are the two items that precede the parentheses, nearest first. */
function needsParentheses(
  items: Item[],
  before: (Item | undefined)[],
  after: Item | undefined,
): boolean {
  const [inner, first] = [loosest(items), wordOf(items[0])];
  const [left, right] = [wordOf(before[0]), wordOf(after)];
  if (inner === COMMA || inner === COALESCING || items.length === 0) return true;
  if ([".", "(", "[", "?."].includes(right)) return inner < ATOM || /^\d|^function$/.test(first);
  // These tell V8 to compile the function at once.
  if (first === "function") return true;
  const prefixed = PREFIXES.has(left) && precedesOperand(before[1]);
  if (prefixed && (inner < UNARY || first === "-")) return true;
  const sides = [prefixed ? 0 : (PRECEDENCE.get(left) ?? 0), PRECEDENCE.get(right) ?? 0];
  if (
    inner < UNARY &&
    sides.some(
      (side) => side > CONDITIONAL && side !== inner && (BITWISE.has(side) || BITWISE.has(inner)),
    )
  )
    return true;
  if (right === "?" && inner <= CONDITIONAL) return true;
  if (inner === ASSIGNMENT) return sides.some((side) => side > ASSIGNMENT);
  const regroups = left === "&&" || left === "||" || left === ":";
  return (regroups ? inner < sides[0] : inner <= sides[0]) || inner < sides[1];
}

function simplified(items: Item[]): Item[] {
  const result: Item[] = [];
  const seen: Item[] = [];
  items.forEach((original, index) => {
    const item =
      typeof original === "string" ? original : { ...original, items: simplified(original.items) };
    let kept = [item];
    if (
      typeof item === "object" &&
      item.opener === "(" &&
      (precedesOperand(seen.at(-1)) || seen.at(-2) === "if")
    ) {
      const after = items.slice(index + 1, index + 3).find((next) => !isSpace(next));
      const inner = item.items.filter((part) => !isSpace(part));
      // A statement follows the condition of an `if`.
      const before = seen.at(-2) === "if" ? [";"] : [seen.at(-1), seen.at(-2)];
      if (!needsParentheses(inner, before, after)) kept = item.items;
    }
    for (const part of kept) result.push(part);
    if (!isSpace(item)) seen.push(item);
  });
  return result;
}

function indented(code: string): string {
  let depth = 0;
  const lines = code.replaceAll(/\}\n(?=else|catch|finally)/g, "} ").split("\n");
  return lines
    .filter((line) => line.trim() !== "")
    .map((line) => {
      const outdented = line.startsWith("}") || /^(?:case .*|default):$/.test(line);
      const margin = "  ".repeat(Math.max(0, outdented ? depth - 1 : depth));
      depth += line.split("{").length - line.split("}").length;
      return margin + line.trim();
    })
    .join("\n");
}

function withoutUnusedLabels(code: string): string {
  const used = new Set(code.match(/(?<=\b(?:break|continue) )[\w$]+/g));
  return code.replace(/^([\w$]+): (?=for|try)/gm, (all, label: string) =>
    used.has(label) ? all : "",
  );
}

/** Drops the braces of an `else` round one `if` statement, and of a label round one loop. */
function withoutNeedlessBraces(items: Item[]): Item[] {
  return items.flatMap((item, index) => {
    if (typeof item === "string") return [item];
    const inner = withoutNeedlessBraces(item.items);
    const shape = inner.map(wordOf).join("").replace(/\s/g, "");
    const chains = items[index - 2] === "else" && /^if\(\{(?:elseif\(\{)*(?:else\{)?$/.test(shape);
    const loops = item.opener === "{" && items[index - 2] === ":" && shape === "for({";
    return chains || loops ? inner.slice(1, -1) : [{ ...item, items: inner }];
  });
}

/** Takes off what `linking/globals.ts` adds to names. No other name is letters and then a dollar. */
export function withoutSupportMarks(code: string): string {
  return code.replace(/(?<![\w$])([A-Za-z]+)\$(?![\w$])/g, "$1");
}

/** A function that the compiler did not generate stays as it is. */
export function listingOf(code: string): string {
  if (!code.startsWith("function L_")) return code;
  const items = parse((withoutUnusedLabels(withoutSupportMarks(code)).match(TOKEN) ?? []).values());
  return indented(withoutNeedlessBraces(simplified(items)).map(print).join(""));
}
