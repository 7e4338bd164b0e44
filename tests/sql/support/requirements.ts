import { describe, test } from "vitest";

/**
 * Tests that need something from outside the project. Without it they are skipped, with a message,
 * unless CLEAT_TEST_ALL=1 makes that a failure.
 */
export function describeIfPresent(title: string, present: boolean, packages: string, body) {
  if (present) return describe(title, body);
  const message = `${title} needs Debian's ${packages}`;
  if (process.env.CLEAT_TEST_ALL === "1") {
    return test(title, () => {
      throw new Error(message);
    });
  }
  process.stderr.write(`Skipped: ${message}.\n`);
  return test.skip(message, () => undefined);
}
