/** Just enough of SQL's lexical rules to tell code from strings, quoted names and comments. */
export type Dialect = "sqlite3" | "postgresql" | "mysql";

export interface Token {
  readonly text: string;
  readonly start: number;
}

const WORD = /[\w\u0080-\ufefe\uff00-\uffff][\w$\u0080-\uffff]*|[?$]\d+/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
/** MySQL runs what follows this, and its dumps are full of it. */
const EXECUTED_COMMENT = /\/\*M?!\d*/y;
const SPACE = /[ \t\r\n\f\v\ufeff]/;

function matchAt(pattern: RegExp, text: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0];
}

function after(text: string, closer: string, from: number): number {
  const found = text.indexOf(closer, from);
  return found < 0 ? text.length : found + closer.length;
}

function endOfQuoted(text: string, start: number, backslashes: boolean): number {
  const quote = text[start];
  for (let index = start + 1; index < text.length; index++) {
    if (backslashes && text[index] === "\\") index++;
    else if (text[index] === quote && text[++index] !== quote) return index;
  }
  return text.length;
}

function endOfBlockComment(text: string, start: number, nested: boolean): number {
  let depth = 1;
  for (let index = start + 2; index < text.length; index++) {
    if (text.startsWith("*/", index)) {
      if (--depth === 0) return index + 2;
      index++;
    } else if (nested && text.startsWith("/*", index)) {
      depth++;
      index++;
    }
  }
  return text.length;
}

/** The end of the space or comment at `start`, which is `start` itself if there is none. */
function endOfBlank(text: string, start: number, dialect: Dialect): number {
  if (SPACE.test(text[start])) return start + 1;
  const opening = dialect === "mysql" ? matchAt(EXECUTED_COMMENT, text, start) : undefined;
  if (opening !== undefined) return start + opening.length;
  if (text.startsWith("/*", start)) return endOfBlockComment(text, start, dialect === "postgresql");
  const dashes = text.startsWith("--", start);
  const line =
    dialect === "mysql" ? text[start] === "#" || (dashes && SPACE.test(text[start + 2])) : dashes;
  return line ? after(text, "\n", start) : start;
}

function endOfToken(text: string, start: number, dialect: Dialect, backslashes: boolean): number {
  const first = text[start];
  if (first === "'") return endOfQuoted(text, start, backslashes);
  if (first === '"' || (first === "`" && dialect !== "postgresql")) {
    return endOfQuoted(text, start, false);
  }
  if (first === "[" && dialect === "sqlite3") return after(text, "]", start);
  if (dialect === "postgresql") {
    if ((first === "E" || first === "e") && text[start + 1] === "'") {
      return endOfQuoted(text, start + 1, true);
    }
    const tag = matchAt(DOLLAR_TAG, text, start);
    if (tag !== undefined) return after(text, tag, start + tag.length);
  }
  return start + (matchAt(WORD, text, start)?.length ?? 1);
}

export function* tokens(text: string, dialect: Dialect, backslashes = false): Generator<Token> {
  for (let start = 0; start < text.length;) {
    let end = endOfBlank(text, start, dialect);
    if (end === start) {
      end = endOfToken(text, start, dialect, backslashes);
      yield { text: text.slice(start, end), start };
    }
    start = end;
  }
}

/** The text between the placeholders `?`, `?1` and `$1`, and the number of each, in turn. */
export function splitAtPlaceholders(
  text: string,
  dialect: Dialect,
  backslashes: boolean,
): (string | number)[] {
  const parts: (string | number)[] = [];
  let from = 0;
  let highest = 0;
  const all = [...tokens(text, dialect, backslashes)];
  // Beside numbered ones, PostgreSQL's `?` is an operator on JSON.
  const numbered = dialect === "postgresql" && all.some((token) => /^\$\d+$/.test(token.text));
  for (const token of all) {
    if (!(numbered ? /^\$\d+$/ : /^(\?\d*|\$\d+)$/).test(token.text)) continue;
    const position = token.text === "?" ? highest + 1 : Number(token.text.slice(1, 10));
    highest = Math.max(highest, position);
    parts.push(text.slice(from, token.start), position);
    from = token.start + token.text.length;
  }
  return [...parts, text.slice(from)];
}

/** The first word of each statement, in upper case. */
export function leadingWords(text: string, dialect: Dialect): string[] {
  const words: string[] = [];
  let atStart = true;
  for (const token of tokens(text, dialect, dialect === "mysql")) {
    if (atStart && token.text !== ";") words.push(token.text.toUpperCase());
    atStart = token.text === ";";
  }
  return words;
}

/** `text` with other text in place of some of its tokens, which are in order. */
export function replaceTokens(
  text: string,
  places: Iterable<Token>,
  replacement: (token: Token) => string,
): string {
  let result = "";
  let from = 0;
  for (const token of places) {
    result += text.slice(from, token.start) + replacement(token);
    from = token.start + token.text.length;
  }
  return result + text.slice(from);
}

/** What a string literal or a quoted name holds. */
export function unquote({ text }: Token): string {
  return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
}

export function quoteString(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

const TRIGGER = /^(explain (query plan )?)?create (temp |temporary )?trigger /i;

/** SQLite's statements, leaving out empty ones. A trigger's body runs on to `; END`. */
export function splitStatements(text: string): string[] {
  const statements: string[] = [];
  let current: Token[] = [];
  const inTrigger = (): boolean => {
    const opening = current.slice(0, 6).map((token) => `${token.text} `);
    const closing = current.slice(-2).map((token) => token.text.toUpperCase());
    return TRIGGER.test(opening.join("")) && closing.join("") !== ";END";
  };
  for (const token of tokens(text, "sqlite3")) {
    if (token.text !== ";" || inTrigger()) current.push(token);
    else if (current.length > 0) {
      statements.push(text.slice(current[0].start, token.start));
      current = [];
    }
  }
  if (current.length > 0) statements.push(text.slice(current[0].start));
  return statements;
}
