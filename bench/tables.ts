/** Summaries, and tables in Markdown. */
export function geometricMean(numbers: readonly number[]): number {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((left, right) => left - right)[numbers.length >> 1];
}

/** Prints the heading at once, and gives the function that prints a row. */
export function startTable(...headings: string[]): (...cells: string[]) => void {
  return startTableOn(console.log, headings);
}

export function startTableOn(
  print: (line: string) => void,
  headings: readonly string[],
): (...cells: string[]) => void {
  const widths = headings.map((heading, index) => Math.max(heading.length, index === 0 ? 24 : 6));
  const row = (...cells: string[]): void => {
    const padded = widths.map((width, index) =>
      (cells[index] ?? "")[index === 0 ? "padEnd" : "padStart"](width),
    );
    print(`| ${padded.join(" | ")} |`);
  };
  print("");
  row(...headings);
  row(
    ...widths.map((width, index) =>
      index === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`,
    ),
  );
  return row;
}
