/**
 * Finds the `#+` and `#-` of a source text without reading it. Those that follow each other
 * directly are a chain, which is how a portable program writes one choice among Lisps.
 */

/** A feature's name in lower case, or an operator and its operands. */
export type FeatureExpression = string | FeatureExpression[];

export interface Conditional {
  /** Just after the `#+` or `#-`. */
  readonly offset: number;
  readonly wanted: boolean;
  readonly feature: FeatureExpression;
  /** The tokens of the form, in lower case. */
  readonly parts: Part[];
}

export type Part = string | Conditional;
export type Chain = readonly Conditional[];

const TOKEN =
  /\s+|;.*|#\||#[+-]|"(?:[^"\\]|\\.|\\\n)*"|[()]|#'|#\.|,@|['`,]|(?:\\[^]|\|[^|]*\||[^\s()"';`,])+|[^]/y;
const PREFIX = /^(?:['`,]|,@|#['.]|#\d*[a-z=]?)$/;

class Scanner {
  readonly chains: Conditional[][] = [];
  private readonly text: string;
  private offset = 0;

  constructor(text: string) {
    this.text = text;
  }

  private skipComment(): void {
    const marks = /#\||\|#/g;
    marks.lastIndex = this.offset;
    let depth = 1;
    while (depth > 0) {
      const mark = marks.exec(this.text);
      depth = mark === null ? 0 : depth + (mark[0] === "#|" ? 1 : -1);
      this.offset = mark === null ? this.text.length : marks.lastIndex;
    }
  }

  /** Empty at the end of the text. */
  private next(): string {
    for (;;) {
      TOKEN.lastIndex = this.offset;
      const token = TOKEN.exec(this.text)?.[0] ?? "";
      this.offset += token.length;
      if (token === "#|") this.skipComment();
      else if (!/^[\s;]/.test(token)) return token.toLowerCase();
    }
  }

  private feature(token: string): FeatureExpression {
    if (token === "#.") return [token, this.feature(this.next())];
    if (token !== "(") return token.replace(/^.*:/, "");
    const items: FeatureExpression[] = [];
    for (let item = this.next(); item !== ")" && item !== ""; item = this.next()) {
      items.push(this.feature(item));
    }
    return items;
  }

  /** Scans the form that begins with `token`. Gives its chain, if it is conditional. */
  private form(token: string, parts: Part[], chain?: Conditional[]): Conditional[] | undefined {
    if (token === "#+" || token === "#-") {
      const offset = this.offset;
      const feature = this.feature(this.next());
      const conditional: Conditional = { offset, wanted: token === "#+", feature, parts: [] };
      this.form(this.next(), conditional.parts);
      parts.push(conditional);
      const joined = chain ?? [];
      if (joined.push(conditional) === 1) this.chains.push(joined);
      return joined;
    }
    parts.push(token);
    if (token === "(") this.forms(parts, ")");
    else if (PREFIX.test(token)) this.form(this.next(), parts);
    return undefined;
  }

  forms(parts: Part[], end: string): void {
    let chain: Conditional[] | undefined;
    for (let token = this.next(); token !== end && token !== ""; token = this.next()) {
      chain = this.form(token, parts, chain);
    }
  }
}

export function scanConditionals(text: string): { parts: Part[]; chains: Chain[] } {
  const scanner = new Scanner(text);
  const parts: Part[] = [];
  scanner.forms(parts, "");
  return { parts, chains: scanner.chains };
}

export function namesIn(feature: FeatureExpression): string[] {
  return typeof feature === "string" ? [feature] : feature.flatMap(namesIn);
}

function holds(feature: FeatureExpression, features: ReadonlySet<string>): boolean {
  if (typeof feature === "string") return features.has(feature);
  const [operator, ...operands] = feature;
  const test = (operand: FeatureExpression): boolean => holds(operand, features);
  if (operator === "and") return operands.every(test);
  return operator === "not" ? !operands.some(test) : operands.some(test);
}

export function isSelected(conditional: Conditional, features: ReadonlySet<string>): boolean {
  return holds(conditional.feature, features) === conditional.wanted;
}

/** The tokens that a Lisp with these features would read. */
export function selectedTokens(parts: readonly Part[], features: ReadonlySet<string>): string[] {
  return parts.flatMap((part) => {
    if (typeof part === "string") return part;
    return isSelected(part, features) ? selectedTokens(part.parts, features) : [];
  });
}
