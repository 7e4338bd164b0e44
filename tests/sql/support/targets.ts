/** The three databases. A server is a throwaway one, in a temporary folder, on loopback. */
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { evaluate, tryLisp } from "../../support/lisp.ts";

export interface Target {
  readonly type: "sqlite3" | "postgresql" | "mysql";
  /** These are set once the tests have begun. */
  folder: string;
  fields: string[];
}

export interface Server extends Target {
  start(): Promise<void>;
  /** As abruptly as a crash. */
  stop(): Promise<void>;
}

export const PASSWORD = "s3cret word";

/** The connection specification, as Lisp source, perhaps with some fields replaced. */
export function spec(target: Target, changes: Record<number, string> = {}) {
  return `(${Object.assign([...target.fields], changes)
    .map((field) => JSON.stringify(field))
    .join(" ")})`;
}

export function connectForm(target: Target, options = "", changes = {}) {
  return `(clsql:connect '${spec(target, changes)} :database-type :${target.type} ${options})`;
}

function withFolder<Kind extends Target>(target: Kind): Kind {
  beforeAll(() => void (target.folder = mkdtempSync(join(tmpdir(), "cleat-sql-"))));
  afterAll(() => rmSync(target.folder, { recursive: true, force: true }));
  return target;
}

export function useSqlite(): Target {
  const target = withFolder<Target>({ type: "sqlite3", folder: "", fields: [] });
  beforeAll(() => void (target.fields = [join(target.folder, "test.db")]));
  return target;
}

function findProgram(name: string, folders: string[]) {
  const path = (process.env.PATH ?? "").split(delimiter);
  return [...folders, ...path].map((folder) => join(folder, name)).find(existsSync);
}

const VERSIONS = "/usr/lib/postgresql";
const postgresFolders = existsSync(VERSIONS)
  ? readdirSync(VERSIONS).map((version) => join(VERSIONS, version, "bin"))
  : [];
const initdb = findProgram("initdb", postgresFolders);
const postgres = findProgram("postgres", postgresFolders);
const installDb = findProgram("mariadb-install-db", []);
const mariadbd = findProgram("mariadbd", ["/usr/sbin"]);

export const HAVE_POSTGRESQL = initdb !== undefined && postgres !== undefined;
export const HAVE_MARIADB = installDb !== undefined && mariadbd !== undefined;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return String(port);
}

interface Recipe {
  install(folder: string): void;
  launch(folder: string, port: string): ChildProcess;
  signal: NodeJS.Signals;
  /** The fields that reach the new server, and what then gives it our user and database. */
  administrator: Record<number, string>;
  setUp: string[];
}

function useServer(type: Target["type"], recipe: Recipe): Server {
  let child: ChildProcess;
  const running = () => child !== undefined && child.exitCode === null && child.signalCode === null;
  const asAdministrator = (statements: string[]) =>
    `(let ((db ${connectForm(server, ":make-default nil :if-exists :new", recipe.administrator)}))
       (dolist (sql '(${statements.map((sql) => JSON.stringify(sql)).join(" ")}))
         (clsql:execute-command sql :database db))
       (clsql:disconnect :database db))`;
  const server: Server = withFolder({
    type,
    folder: "",
    fields: [],
    async start() {
      child = recipe.launch(server.folder, server.fields[4]);
      while ("failure" in tryLisp(asAdministrator([]))) {
        await new Promise((resolve) => setTimeout(resolve, 100));
        if (!running()) throw new Error(`The ${type} server did not start`);
      }
    },
    async stop() {
      if (!running()) return;
      child.kill(recipe.signal);
      await once(child, "exit");
    },
  });
  beforeAll(async () => {
    usePackage();
    evaluate(`(clsql:initialize-database-type :database-type :${type})`);
    server.fields = ["127.0.0.1", "cleat", "cleat", PASSWORD, await freePort()];
    recipe.install(server.folder);
    await server.start();
    evaluate(asAdministrator(recipe.setUp));
  }, 300_000);
  afterAll(() => server.stop());
  return server;
}

/** PostgreSQL refuses to run as root. */
function unprivileged() {
  if (process.getuid?.() !== 0) return {};
  const id = (option: string) => Number(spawnSync("id", [option, "nobody"]).stdout);
  return { uid: id("-u"), gid: id("-g") };
}

export function usePostgresql(settings: string[] = []): Server {
  const user = unprivileged();
  return useServer("postgresql", {
    install(folder) {
      if (user.uid !== undefined) chownSync(folder, user.uid, user.gid);
      const options = ["-N", "-U", "admin", "-A", "trust", "-E", "UTF8", "--locale=C"];
      execFileSync(initdb, ["-D", "data", ...options], { cwd: folder, ...user });
      const access = "host all admin 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 password\n";
      writeFileSync(join(folder, "data", "pg_hba.conf"), access);
    },
    launch: (folder, port) =>
      spawn(postgres, ["-D", "data", "-h", "127.0.0.1", "-p", port, "-k", "", "-F", ...settings], {
        cwd: folder,
        stdio: "ignore",
        ...user,
      }),
    signal: "SIGQUIT",
    administrator: { 1: "postgres", 2: "admin" },
    setUp: [
      `CREATE USER cleat CREATEDB PASSWORD '${PASSWORD}'`,
      "CREATE DATABASE cleat OWNER cleat",
    ],
  });
}

const pgbouncer = findProgram("pgbouncer", ["/usr/sbin"]);
export const HAVE_PGBOUNCER = HAVE_POSTGRESQL && pgbouncer !== undefined;

/** PostgreSQL behind a pooler that hands a session to another client after each transaction. */
export function usePgbouncer(): Server {
  const behind = usePostgresql();
  const user = unprivileged();
  return useServer("postgresql", {
    install(folder) {
      if (user.uid !== undefined) chownSync(folder, user.uid, user.gid);
      writeFileSync(join(folder, "users"), `"cleat" "${PASSWORD}"\n`);
    },
    launch(folder, port) {
      const settings = `[databases]
cleat = host=127.0.0.1 port=${behind.fields[4]}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = plain
auth_file = users
pool_mode = transaction
`;
      writeFileSync(join(folder, "settings"), settings);
      return spawn(pgbouncer, ["settings"], { cwd: folder, stdio: "ignore", ...user });
    },
    signal: "SIGKILL",
    administrator: {},
    setUp: [],
  });
}

export function useMariadb(): Server {
  const common = (folder: string) => [
    "--no-defaults",
    `--datadir=${join(folder, "data")}`,
    `--user=${userInfo().username}`,
    "--innodb-log-file-size=8M",
    "--innodb-flush-log-at-trx-commit=2",
    "--innodb-flush-method=nosync",
    "--debug-no-sync",
  ];
  return useServer("mysql", {
    install(folder) {
      const options = ["--auth-root-authentication-method=normal", "--skip-test-db"];
      execFileSync(installDb, [...common(folder), ...options], { stdio: "pipe" });
    },
    launch: (folder, port) =>
      spawn(
        mariadbd,
        [
          ...common(folder),
          "--bind-address=127.0.0.1",
          `--port=${port}`,
          `--socket=${join(folder, "socket")}`,
          "--character-set-server=utf8mb4",
        ],
        { stdio: "ignore" },
      ),
    signal: "SIGKILL",
    administrator: { 1: "mysql", 2: "root", 3: "" },
    setUp: [
      "CREATE DATABASE cleat",
      `GRANT ALL ON *.* TO cleat@'127.0.0.1' IDENTIFIED BY '${PASSWORD}'`,
    ],
  });
}

/** Makes an empty database the default, in a CL-USER that has CLSQL, its syntax and these helpers. */
export function useConnection(target: Target) {
  beforeAll(() => {
    usePackage();
    evaluate(`(mapc (lambda (db) (disconnect :database db)) (connected-databases))
              (defun another (&rest options)
                (apply #'connect '${spec(target)} :database-type :${target.type}
                       (append options '(:if-exists :new :make-default nil))))
              (setf *default-database* (another))
              (truncate-database)`);
    if (target.type === "sqlite3") evaluate(`(execute-command "PRAGMA synchronous = OFF")`);
  });
  afterAll(() => void evaluate("(disconnect-pooled) (disconnect)"));
}

export function usePackage() {
  evaluate(`(use-package :clsql)
            (enable-sql-reader-syntax)
            (defun column (query &optional (database *default-database*))
              (values (query query :flatp t :database database)))
            (defmacro caught (&body body)
              \`(handler-case (progn ,@body nil) (error (condition) condition)))`);
}
