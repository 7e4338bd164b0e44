/** Colour, where the terminal and the user want it. */
const CODES = {
  bold: "1",
  dim: "2",
  match: "1;7",
  red: "1;31",
  green: "32",
  prompt: "1;32",
  magenta: "35",
  cyan: "36",
} as const;

export type Style = keyof typeof CODES;
export type Painter = (style: Style | undefined, text: string) => string;

export function painterFor(terminal: boolean): Painter {
  const wanted = terminal && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (style, text) =>
    wanted && style !== undefined && text !== "" ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}
