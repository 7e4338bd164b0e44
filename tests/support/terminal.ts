import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, test, vi } from "vitest";
import { CLEAT } from "./lisp.ts";

const HAS_TMUX = spawnSync("tmux", ["-V"]).status === 0;

/** A test that needs tmux. Without it, that is a skip, or with CLEAT_TEST_ALL=1 a failure. */
export function terminalTest(title: string, body: () => Promise<void>) {
  test(title, async ({ skip }) => {
    if (HAS_TMUX) return body();
    if (process.env.CLEAT_TEST_ALL === "1") throw new Error("The terminal tests need tmux");
    console.warn(`Skipped, as tmux is not installed: ${title}`);
    skip("tmux is not installed");
  });
}

/** Gives the function that starts the command on a new terminal, with the folder as its home. */
export function terminals(folder: string) {
  const base = ["-u", "-f", "/dev/null", "-S", join(folder, "tmux.socket")];
  const tmux = (...args: string[]) =>
    execFileSync("tmux", [...base, ...args], { encoding: "utf8" });
  afterAll(() => void spawnSync("tmux", [...base, "kill-server"]));
  let count = 0;
  return async ({ args = [], env = [], columns = 80, rows = 60, prompt = "CL-USER>" } = {}) => {
    const name = `t${count++}`;
    const command = ["env", "-u", "NO_COLOR", `HOME=${folder}`, ...env, process.execPath, CLEAT];
    const shell = ["sh", "-c", 'trap : INT; "$@"; echo "status $?"; read line', "sh"];
    const size = ["-x", `${columns}`, "-y", `${rows}`];
    tmux("new-session", "-d", "-s", name, "-c", folder, ...size, ...shell, ...command, ...args);
    const capture = (...flags: string[]) =>
      tmux("capture-pane", "-p", "-S", "-", "-t", name, ...flags)
        .replace(/ +$/gm, "")
        .trimEnd();
    const until = (holds: (screen: string) => boolean, wanted: unknown, ...flags: string[]) =>
      vi.waitFor(
        () => {
          const screen = capture(...flags);
          if (!holds(screen)) throw new Error(`Wanted:\n${wanted}\nThe screen:\n${screen}`);
          return screen;
        },
        { timeout: 30_000, interval: 25 },
      );
    const terminal = {
      capture,
      keys: (...keys: string[]) => void tmux("send-keys", "-t", name, ...keys),
      type: (text: string) => void tmux("send-keys", "-t", name, "-l", "--", text),
      resize: (width: number) => void tmux("resize-window", "-t", name, "-x", `${width}`),
      paste(text: string) {
        tmux("set-buffer", "--", text);
        tmux("paste-buffer", "-p", "-t", name);
      },
      /** Waits until the screen ends with the lines. */
      ends: (...lines: string[]) =>
        until((screen) => screen.endsWith(lines.join("\n")), lines.join("\n")),
      /** Waits for text anywhere. With "-e" the screen has its colour codes. */
      shows: (pattern: RegExp, ...flags: string[]) =>
        until((screen) => pattern.test(screen), pattern, ...flags),
      /** Types an entry, and waits for the lines that should follow it. */
      enter(text: string, ...lines: string[]) {
        terminal.type(`${text}\r`);
        return terminal.ends(...lines);
      },
    };
    await terminal.ends(prompt);
    return terminal;
  };
}
