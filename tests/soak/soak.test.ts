/**
 * A hundred clients of the example's service, among which all that is hard on fibers goes on.
 * `npm run soak` runs it for ten minutes. CLEAT_SOAK_SECONDS, CLEAT_SOAK_SEED and CLEAT_SOAK_NODE (the
 * path of another Node, for which the addon is then built) change that.
 */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { describeIfPresent } from "../sql/support/requirements.ts";
import { HAVE_POSTGRESQL, usePostgresql } from "../sql/support/targets.ts";
import { CLEAT, ROOT } from "../support/lisp.ts";
import { homeEnvironment } from "../support/systems.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const { CLEAT_SOAK_SECONDS = "4", CLEAT_SOAK_SEED = "1", CLEAT_SOAK_NODE } = process.env;
const SECONDS = Number(CLEAT_SOAK_SECONDS);
const NODE = CLEAT_SOAK_NODE ?? process.execPath;
const CLIENTS = 100;
const TOTAL = "20000\n";
/** A shorter run is still warming up at its end. */
const SECONDS_TO_JUDGE_MEMORY = 120;

const home = scratchFolder();

function generator(seed: number) {
  return (limit: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** Each kind of request, with its weight: the path, perhaps a body, and the right replies. */
const KINDS = {
  transfer: [
    40,
    (_, random) => [
      "/transfer",
      ["Done.\n", "The balance is too low.\n"],
      `from=${1 + random(20)}&to=${1 + random(20)}&amount=${1 + random(600)}`,
    ],
  ],
  total: [20, () => ["/total", [TOTAL]]],
  fetch: [10, (tag) => [`/fetch?tag=${tag}`, [`${tag} ${tag} ${tag} ${tag}`]]],
  callback: [10, (tag) => [`/callback?tag=${tag}`, [`${tag} GLOBAL:${tag + 1} ${tag}`]]],
  qsort: [10, (tag) => [`/qsort?tag=${tag}`, [`${tag + 49} ${tag}`]]],
  kill: [4, (tag) => [`/kill?tag=${tag}`, [`2 ${tag}`]]],
  define: [4, (tag) => [`/define?tag=${tag}`, [`${tag} ${tag}`]]],
  overflow: [1, (tag) => [`/overflow?tag=${tag}`, [`full ${tag}`]]],
};
const DRAWS = Object.entries(KINDS).flatMap(([name, [weight]]) => Array(weight).fill(name));

function ask(port: number, agent: Agent | false, path: string, body?: string) {
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const method = body === undefined ? "GET" : "POST";
  return new Promise<string>((resolve, reject) =>
    request({ host: "127.0.0.1", port, path, method, headers, agent }, async (reply) =>
      resolve((await reply.setEncoding("utf8").toArray()).join("")),
    )
      .on("error", reject)
      .end(body),
  );
}

async function client(port: number, index: number, end: number, counts) {
  const random = generator(Number(CLEAT_SOAK_SEED) * 1000 + index);
  const agent = new Agent({ keepAlive: true });
  // The first requests make sure that every kind occurs.
  for (let name = Object.keys(KINDS)[index] ?? "transfer"; ; name = DRAWS[random(DRAWS.length)]) {
    const [path, replies, body] = KINDS[name][1](random(1e6), random);
    // Some connections are new, so that threads begin and end.
    expect(replies, path).toContain(await ask(port, random(10) > 0 && agent, path, body));
    counts[name] = (counts[name] ?? 0) + 1;
    if (Date.now() >= end) return agent.destroy();
  }
}

async function soak(entry: string, url: string) {
  // Compiling the libraries takes longer than the short run does.
  const XDG_CACHE_HOME = join(ROOT, ".cache/soak");
  const env = { ...process.env, ...homeEnvironment(home), XDG_CACHE_HOME, PORT: "0" };
  const server = spawn(NODE, [entry, join(ROOT, "tests/soak/server.lisp"), url], { env });
  let log = "";
  server.stderr.on("data", (data) => (log += data));
  const died = once(server, "close").then((how) => {
    throw new Error(`The server ended (${how}):\n${log.slice(-4000)}`);
  });
  died.catch(() => undefined);
  try {
    const listening = new Promise<number>((resolve) =>
      server.stdout.on("data", (data) => /:(\d+)\/$/m.test(data) && resolve(Number(RegExp.$1))),
    );
    const port = await Promise.race([listening, died]);
    log = "";
    const counts = {};
    const memory = [];
    // Memory is measured between rounds, when no request is under way.
    const rounds = SECONDS < SECONDS_TO_JUDGE_MEMORY ? 1 : 6;
    for (let round = 0; round < rounds; round++) {
      const end = Date.now() + (SECONDS * 1000) / rounds;
      const clients = Array.from({ length: CLIENTS }, (_, index) =>
        client(port, round * CLIENTS + index, end, counts),
      );
      await Promise.race([Promise.all(clients), died]).catch((error) => {
        throw Object.assign(error, { message: `${error.message}\n${log.slice(-4000)}` });
      });
      const sizes = (await ask(port, false, "/memory")).split(" ");
      memory.push(sizes.map((bytes) => Math.round(Number(bytes) / 2 ** 20)));
    }
    expect(await ask(port, false, "/total")).toBe(TOTAL);
    expect(Object.keys(counts).sort()).toEqual(Object.keys(KINDS).sort());
    expect(log).toBe("");
    if (rounds === 1) return;
    console.log(JSON.stringify({ node: NODE, entry, counts, residentAndHeapMb: memory }));
    const highest = (from: number, to: number, which: number) =>
      Math.max(...memory.slice(from, to).map((sizes) => sizes[which]));
    for (const which of [0, 1])
      expect(highest(3, 6, which)).toBeLessThan(highest(0, 3, which) * 1.15);
  } finally {
    server.kill("SIGKILL");
  }
}

const present = HAVE_POSTGRESQL && existsSync("/var/lib/dpkg/info/cl-hunchentoot.list");

describeIfPresent("the soak", present, "postgresql, cl-hunchentoot", () => {
  // Each of the threads may hold a connection.
  const database = usePostgresql(["-N", "300"]);
  const url = () => {
    const [host, name, user, password, port] = database.fields;
    return `postgresql://${user}:${encodeURIComponent(password)}@${host}:${port}/${name}`;
  };
  beforeAll(() => {
    if (CLEAT_SOAK_NODE) execFileSync(NODE, [join(ROOT, "dist/build-addon.js")]);
  });
  const options = { timeout: (SECONDS + 900) * 1000 };
  test("the command", options, () => soak(CLEAT, url()));
  test("an embedded instance", options, () => soak(join(ROOT, "tests/soak/embedded.mjs"), url()));
});
