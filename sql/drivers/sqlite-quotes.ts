/**
 * A system SQLite takes a double-quoted word that names no column for a string, and programs rely
 * on it. This build refuses while it compiles the statement, so those words are requoted here.
 */
import { quoteString, replaceTokens, type Token, tokens, unquote } from "./lexer.ts";

/** The word that an error of SQLite's complains of, if it is such a word. */
export function refusedWord(thrown: unknown): string | undefined {
  const message = thrown instanceof Error ? thrown.message : "";
  return /no such column: "(.*)" - should this be a string/s.exec(message)?.[1];
}

export function storedQuotesMessage(word: string): string {
  return (
    `no such column: "${word}". A stored view, trigger, index or constraint has this word in ` +
    "double quotes. Some builds of SQLite take that for a string, and this one does not: " +
    `define it again with ${quoteString(word)}.`
  );
}

/** Those after VALUES in a plain INSERT, where no column can be named. */
function certainStrings(all: readonly Token[]): Token[] {
  const words = all.map((token) => token.text.toUpperCase());
  const plain = /^(INSERT|REPLACE)$/.test(words[0]) && words.includes("VALUES");
  if (!plain || words.some((word) => /^(SELECT|ON|RETURNING|IN)$/.test(word))) return [];
  return all.slice(words.indexOf("VALUES")).filter((token) => token.text.startsWith('"'));
}

/** The columns of ON CONFLICT (...). As strings they would give another error, and hide this one. */
function conflictTargets(all: readonly Token[]): Token[] {
  return all.flatMap((token, index) => {
    if (token.text.toUpperCase() !== "CONFLICT" || all[index + 1]?.text !== "(") return [];
    const end = all.findIndex((each, at) => at > index && /^(\)|where|do)$/i.test(each.text));
    return all.slice(index, end);
  });
}

/** `text` with single quotes around exactly the words that SQLite finds no column for. */
export function requoted(text: string, compile: (text: string) => unknown): string {
  const all = [...tokens(text, "sqlite3")];
  const names = conflictTargets(all);
  const quoted = all.filter((token) => token.text.startsWith('"') && !names.includes(token));
  const strings = new Set(certainStrings(all));
  const current = (): string =>
    replaceTokens(text, quoted, (token) =>
      strings.has(token) ? quoteString(unquote(token)) : token.text,
    );
  const refused = (): string | undefined => {
    try {
      return void compile(current());
    } catch (thrown) {
      return refusedWord(thrown);
    }
  };
  // SQLite names the word and not its place. So all its places become strings, and then each in
  // turn is a name again, and stays one unless that is refused.
  const doubtful: Token[] = [];
  for (let word = refused(); word !== undefined; word = refused()) {
    const places = quoted.filter((token) => !strings.has(token) && unquote(token) === word);
    if (places.length === 0) return current();
    for (const place of places) strings.add(place);
    if (places.length > 1) doubtful.push(...places);
  }
  for (const place of doubtful) {
    strings.delete(place);
    if (refused() !== undefined) strings.add(place);
  }
  return current();
}
