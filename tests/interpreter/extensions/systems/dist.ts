/** A Quicklisp dist on loopback, and a command that reaches no other. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { CLEAT } from "../../../support/lisp.ts";

/** Each entry is `{ path, text }` or `{ path, type, linkpath }`. */
export function tarball(entries) {
  const blocks = entries.flatMap(({ text = "", type = "File", ...fields }) => {
    const [header, size] = [Buffer.alloc(512), Buffer.byteLength(text)];
    new Header({ ...fields, type, size, mode: 0o644, mtime: new Date(0) }).encode(header, 0);
    return [header, Buffer.from(text), Buffer.alloc(-size & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

/** A system whose package has a variable `*version*`. */
export function project(name, version, needs = [], extra = []) {
  const prefix = `${name}-${version}`;
  const dependencies = needs.map((each) => `"${each}"`).join(" ");
  const archive = tarball([
    {
      path: `${prefix}/${name}.asd`,
      text: `(defsystem "${name}" :depends-on (${dependencies}) :components ((:file "main")))`,
    },
    {
      path: `${prefix}/main.lisp`,
      text: `(defpackage :${name} (:use :cl)) (defvar ${name}::*version* ${version})`,
    },
    ...extra,
  ]);
  return { name, prefix, needs, archive };
}

/** `dist.intercept(path, response, contents)` may answer in place of the server, and return true. */
export async function serveDist(tls?) {
  const files = new Map();
  const answer = ({ url }, response) => {
    dist.requests.push(url);
    if (dist.intercept?.(url, response, files.get(url))) return;
    response.writeHead(files.has(url) ? 200 : 404).end(files.get(url));
  };
  const server = tls ? createSecureServer(tls, answer) : createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const base = `http://127.0.0.1:${port}`;
  const dist = {
    port,
    url: `${tls ? "https" : "http"}://127.0.0.1:${port}/dist.txt`,
    requests: [],
    intercept: undefined,
    close: () => (server.closeAllConnections(), server.close()),
    publish(version, projects) {
      const releases = projects.map(({ name, prefix, archive }) => {
        files.set(`/${prefix}.tgz`, archive);
        const md5 = createHash("md5").update(archive).digest("hex");
        return `${name} ${base}/${prefix}.tgz ${archive.length} ${md5} 0 ${prefix} ${name}.asd`;
      });
      const systems = projects.map(({ name, needs }) => [name, name, name, ...needs].join(" "));
      files.set(`/${version}/releases.txt`, ["# project url size", ...releases].join("\n"));
      files.set(`/${version}/systems.txt`, ["# project system-file", ...systems].join("\r\n"));
      const description = `name: test\nversion: ${version}
        system-index-url: ${base}/${version}/systems.txt
        release-index-url: ${base}/${version}/releases.txt
        canonical-distinfo-url: ${base}/${version}/dist.txt\n`;
      for (const path of ["/dist.txt", `/${version}/dist.txt`]) files.set(path, description);
    },
  };
  return dist;
}

/** The environment is made afresh, so no proxy or folder of this machine takes part. */
export function startCleat(cwd, home, dist, args, env = {}) {
  const child = spawn(process.execPath, [CLEAT, ...args], {
    cwd,
    env: { PATH: process.env.PATH, HOME: home, CLEAT_DIST: dist.url, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (data) => (output[name] += data));
  const done = once(child, "close").then(([status]) => ({ status, ...output }));
  return Object.assign(done, { child });
}
