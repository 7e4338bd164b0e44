import { execFileSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { project, serveDist, startCleat } from "./dist.ts";

let root, dist;

beforeEach(async () => {
  root = mkdtempSync(join(tmpdir(), "cleat-install-"));
  for (const name of ["home", "work", "elsewhere"]) mkdirSync(join(root, name));
  dist = await serveDist();
  dist.publish(1, [project("rope", 1), project("knot", 1, ["rope", "uiop"]), project("sail", 1)]);
});

afterEach(() => {
  dist.close();
  rmSync(root, { recursive: true });
});

const cleat = (args, { cwd = "work", home = "home", env = {}, from = dist } = {}) =>
  startCleat(join(root, cwd), join(root, home), from, args, env);
const versionOf = async (name, options?) => {
  const forms = `(ql:quickload :${name}) ${name}::*version*`;
  const { stdout, stderr } = await cleat(["-p", forms], options);
  return stdout.trim() + stderr;
};
const stored = (folder) => {
  const path = join(root, "home/.local/share/cleat/installed-1", folder);
  return existsSync(path) ? readdirSync(path) : [];
};
const LOCK = () => join(root, "work/cleat.lock");
const lockedProjects = () => Object.keys(JSON.parse(readFileSync(LOCK(), "utf8")).releases);

test("a system is installed with what it needs, and loads from any folder", async () => {
  expect(await cleat(["--install", "knot", "clsql"])).toEqual({
    status: 0,
    stdout: "clsql is built into Cleat.\nInstalled rope-1\nInstalled knot-1\n",
    stderr: "",
  });
  expect(await versionOf("knot", { cwd: "elsewhere" })).toBe("1");
  expect((await cleat(["--install", "knot"])).stdout).toBe("Everything is installed already.\n");
});

test("quickload downloads only by its restart", async () => {
  expect(await versionOf("knot")).toContain("cleat --install knot");
  expect(dist.requests).toEqual([]);
  const forms = `(handler-bind ((asdf:missing-component (lambda (c) (invoke-restart (find-restart 'ql:install c)))))
                   (ql:quickload :knot))
                 rope::*version*`;
  expect((await cleat(["-p", forms])).stdout).toMatch(/\n1\n$/);
  expect(existsSync(LOCK())).toBe(false);
});

test("a lock file gives the same versions again, beside newer ones", async () => {
  await cleat(["--install", "knot"]);
  dist.publish(2, [project("rope", 2), project("knot", 2, ["rope"]), project("sail", 2)]);
  await cleat(["--install", "rope"], { cwd: "elsewhere", home: "other" });
  expect(await versionOf("rope", { home: "other" })).toMatch(/cleat\.lock names is not installed/);
  expect((await cleat(["--install"], { home: "other" })).status).toBe(0);
  expect(await versionOf("rope", { home: "other" })).toBe("1");
  expect(await versionOf("rope", { cwd: "elsewhere", home: "other" })).toBe("2");
  writeFileSync(join(root, "work/s.lisp"), "(ql:quickload :rope) (princ rope::*version*)");
  expect((await cleat(["../work/s.lisp"], { cwd: "elsewhere", home: "other" })).stdout).toBe("1");
  // The lock names the loopback dist, so the default is not reached.
  expect(JSON.parse(readFileSync(LOCK(), "utf8")).dist).toBe(dist.url.replace("dist.", "1/dist."));
  const added = await cleat(["--install", "sail"], { env: { CLEAT_DIST: "" } });
  expect(added.stdout).toBe("Installed sail-1\n");
});

test.each([
  [(text) => text.replace('"version": 1', '"version": 2'), /needs a newer Cleat/],
  [(text) => text.slice(0, 50), /cannot be read/],
  [(text) => text.replace('"prefix": "rope-1"', '"prefix": "../x"'), /entry for rope .* damaged/],
  [(text) => text.replace(/"sha256": "./, '"sha256": "x'), /sha256 checksum/],
])("a changed lock file is refused (%#)", async (change, message) => {
  await cleat(["--install", "rope"]);
  writeFileSync(LOCK(), change(readFileSync(LOCK(), "utf8")));
  const { status, stderr } = await cleat(["--install"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test.each([
  [
    "altered",
    (response, bytes) => response.end(Buffer.from(bytes).fill(0, 4, 8).fill(1, 4, 5)),
    /md5 checksum/,
  ],
  ["short", (response, bytes) => response.end(bytes.subarray(9)), /bytes, where \d+ are expected/],
  ["long", (response, bytes) => response.end(Buffer.concat([bytes, bytes])), /has more than/],
  ["absent", (response) => response.writeHead(404).end(), /answered 404/],
  [
    "cut off",
    (response) => response.write("x", () => response.destroy()),
    /could not be downloaded/,
  ],
])("an archive that is %s leaves nothing installed", async (_, answer, message) => {
  dist.intercept = (path, ...rest) => path === "/knot-1.tgz" && (answer(...rest), true);
  const { status, stderr } = await cleat(["--install", "knot"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect([...stored("releases"), ...stored("staging"), existsSync(LOCK())]).toEqual([false]);
});

test("an interrupted install leaves nothing, and can be repeated", async () => {
  const running = cleat(["--install", "knot"]);
  dist.intercept = (path) => path === "/knot-1.tgz" && running.child.kill("SIGINT");
  expect((await running).status).toBe(130);
  await expect.poll(() => stored("staging"), { timeout: 30_000 }).toEqual([]);
  expect(stored("releases")).toEqual([]);
  dist.intercept = undefined;
  expect((await cleat(["--install", "knot"])).status).toBe(0);
});

test("installs at the same time all succeed", async () => {
  const results = await Promise.all(
    ["knot", "sail", "knot"].map((name) => cleat(["--install", name])),
  );
  expect(results.map(({ status, stderr }) => [status, stderr])).toEqual(Array(3).fill([0, ""]));
  expect(lockedProjects()).toEqual(["knot", "rope", "sail"]);
});

test("an archive cannot write outside its folder", async () => {
  const outside = join(root, "elsewhere");
  dist.publish(3, [
    project("up", 1, [], [{ path: "up-1/../../escaped", text: "x" }]),
    project("absolute", 1, [], [{ path: `${outside}/escaped`, text: "x" }]),
    project(
      "linked",
      1,
      [],
      [
        { path: "linked-1/out", type: "SymbolicLink", linkpath: outside },
        { path: "linked-1/out/escaped", text: "x" },
        { path: "linked-1/twin.lisp", type: "SymbolicLink", linkpath: "main.lisp" },
      ],
    ),
  ]);
  for (const name of ["up", "absolute"])
    expect((await cleat(["--install", name])).stderr).toMatch(/is outside its folder/);
  expect((await cleat(["--install", "linked"])).status).toBe(0);
  expect(readdirSync(outside)).toEqual([]);
  expect(stored(`releases/${stored("releases")[0]}`)).toContain("twin.lisp");
});

test("an unknown system, or none, is an error that says what to do", async () => {
  expect((await cleat(["--install", "kno"])).stderr).toMatch(/no system "kno"\. It has knot\./);
  expect((await cleat(["--install"])).stderr).toMatch(/Name a system/);
});

test("a dist over HTTPS is reached through a proxy, and its certificate is checked", async () => {
  const [key, cert] = [join(root, "key.pem"), join(root, "cert.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
  const rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert];
  execFileSync("openssl", [...request.split(" "), ...rest], { stdio: "ignore" });
  const secure = await serveDist({ key: readFileSync(key), cert: readFileSync(cert) });
  secure.publish(1, [project("rope", 1)]);
  let tunnels = 0;
  const proxy = createServer().on("connect", (_, client) => {
    tunnels++;
    const server = connect(secure.port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    for (const socket of [client, server]) socket.on("error", () => undefined);
    client.pipe(server).pipe(client);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  try {
    expect((await cleat(["--install", "rope"], { from: secure })).stderr).toMatch(/certificate/);
    const env = {
      NODE_EXTRA_CA_CERTS: cert,
      HTTPS_PROXY: `http://127.0.0.1:${proxy.address().port}`,
    };
    const { stdout, stderr } = await cleat(["--install", "rope"], { from: secure, env });
    expect([stdout, stderr, tunnels > 0]).toEqual(["Installed rope-1\n", "", true]);
  } finally {
    secure.close();
    proxy.close();
  }
});
