import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { interruptCleat, runCleat } from "../support/command.ts";
import { ROOT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { writeFiles } from "../support/systems.ts";

const folder = scratchFolder();
const SPAWN = '(defun spawn (f) (mp:process-run-function "worker" f))';
const script = (source: string, env = {}) => runCleat(folder, ["-e", SPAWN + source], "", env);
const printing = (stdout: string) => ({ status: 0, stdout, stderr: "" });

describe("a script's threads", () => {
  test("an unhandled error is reported with the name, and ends that thread alone", () => {
    const { status, stdout, stderr } = script(
      '(mp:process-join (spawn (lambda () (error "Oops.")))) (princ :on)',
    );
    expect([status, stdout]).toEqual([0, "ON"]);
    expect(stderr).toMatch(/^The thread "worker" has ended with an error.\n.*Oops\./);
  });

  test("they end with the script, after their cleanups", () => {
    const source = `(spawn (lambda () (unwind-protect (sleep 1000) (princ :cleaned))))
                    (spawn (lambda () (loop))) (sleep 0.02)`;
    expect(script(source)).toEqual(printing("CLEANED"));
    expect(script(`(js:global "Math") ${source}`)).toEqual(printing("CLEANED"));
  });

  test("QUIT in one ends the process, and the script's cleanups run", () => {
    const source = "(spawn (lambda () (ext:quit 7))) (unwind-protect (sleep 1000) (princ :main))";
    expect(script(source)).toEqual({ status: 7, stdout: "MAIN", stderr: "" });
  });

  test("a deadlock says who waits for what", () => {
    const { status, stderr } = script(
      '(mp:process-join (spawn (lambda () (mp:mailbox-read (mp:make-mailbox :name "in")))))',
    );
    expect(status).toBe(1);
    expect(stderr).toMatch(/"main" waits for #<PROCESS "worker".*\n.*"worker" waits for .*"in"/);
  });

  test("a wait that a callback will end is no deadlock", () => {
    const source = `(let ((s (mp:make-semaphore)))
                      (funcall (js:global "setTimeout") (lambda () (mp:signal-semaphore s)) 50)
                      (princ (mp:wait-on-semaphore s)))`;
    expect(script(source)).toEqual(printing("1"));
  });

  test("a thread that C has started calls back while the script sleeps", () => {
    const source = `(defvar *called* nil)
      (ffi:defcallback start :long ((argument :long)) (setf *called* argument))
      (uffi:def-function "pthread_create"
          ((thread :long :out) (options :pointer-void) (start :pointer-void) (argument :long)))
      (pthread-create nil (ffi:callback 'start) 7)
      (loop repeat 5000 until *called* do (sleep 0.01))
      (princ *called*)`;
    expect(script(source)).toEqual(printing("7"));
  });

  test("one may spin for another", () => {
    const source = `(let ((box (mp:make-mailbox :count 1)))
                      (spawn (lambda () (dotimes (i 300) (mp:mailbox-send box i))))
                      (princ (loop repeat 300 sum (loop thereis (mp:mailbox-try-read box)))))`;
    expect(script(source)).toEqual(printing("44850"));
  });

  test("a pair that hands over to each other gets its share beside a busy thread", () => {
    const source = `(let* ((box (mp:make-mailbox :count 1)) (turns 0) (last nil))
                      (spawn (lambda () (loop (unless (eq last :busy) (setf last :busy) (incf turns)))))
                      (spawn (lambda () (dotimes (i 2000) (mp:mailbox-send box i))))
                      (dotimes (i 2000)
                        (loop until (mp:mailbox-try-read box))
                        (setf last :reader))
                      (princ (< turns 1500)))`;
    expect(script(source)).toEqual(printing("T"));
  });

  test("Ctrl-C reaches the script while another thread is busy", async () => {
    const source = `${SPAWN} (handler-case (mp:process-join
                                            (spawn (lambda () (princ "ready") (finish-output) (loop))))
                               (ext:interactive-interrupt () (princ :main)))`;
    expect(await interruptCleat(folder, ["-e", source])).toEqual(printing("readyMAIN"));
  });

  test("at the REPL an error in one enters the debugger", () => {
    const input = `${SPAWN}\n(mp:process-join (spawn (lambda () (cerror "Go on." "Oops.") :on)))\n0\n`;
    const { stdout } = runCleat(folder, ["-i"], input);
    expect(stdout).toMatch(/"worker" has entered the debugger.*Oops.*End the thread.*:ON/s);
  });
});

describe("js:await and js:import", () => {
  const after = (value: string) =>
    `(js:await (js:call (js:require "timers/promises") "setTimeout" 5 ${value}))`;

  test("work inside a macro, inside SORT and in a thread", () => {
    const source = `(defmacro m () ${after("1")})
      (princ (list (m) (sort (list 2 1) (lambda (a b) (< ${after("a")} b)))
                   (mp:process-join (spawn (lambda () ${after("3")})))))`;
    expect(script(source)).toEqual(printing("(1 (1 2) 3)"));
  });

  test("a rejection is a js:error", () => {
    const source = `(handler-case (js:await (js:call (js:global "Promise") "reject" 5))
                      (js:error (e) (princ (js:error-value e))))`;
    expect(script(source)).toEqual(printing("5"));
  });

  test("a module is found from the script's folder", () => {
    writeFiles(folder, {
      "app/node_modules/modern/package.json": '{ "exports": { "import": "./main.mjs" } }',
      "app/node_modules/modern/main.mjs": "export default await Promise.resolve(2);",
      "app/near.mjs": "export const n = 1;",
      "app/main.lisp": `(princ (list (js:get (js:import "./near.mjs") "n")
                                     (js:get (js:import "modern") "default")))`,
    });
    expect(runCleat(folder, ["app/main.lisp"])).toEqual(printing("(1 2)"));
  });

  test.each([
    ['(js:await (js:new "Promise" (lambda (&rest all) all)))', "waits for a promise"],
    [`(js:call (js:array 1) "map" (lambda (&rest all) ${after("all")}))`, "a synchronous call"],
    [
      `(uffi:def-function "qsort" ((a :pointer-void) (n :long) (size :long) (f :pointer-void)))
       (ffi:defcallback f :int () ${after("0")})
       (qsort (uffi:allocate-foreign-object :int 2) 2 4 (ffi:callback 'f))`,
      "a callback from C",
    ],
  ])("an impossible wait is an error: %s", (source, report) => {
    expect(script(source)).toMatchObject({ status: 1, stderr: expect.stringContaining(report) });
  });
});

describe("without the addon", () => {
  const OFF = { CLEAT_THREADS: "0" };

  test("the features say so, and locks work", () => {
    const source = `(princ (list (find :threads *features*) (find :ecl-read-write-lock *features*)
                                 (mp:with-lock ((mp:make-lock)) (sleep 0.001) :held)))`;
    expect(script(source, OFF)).toEqual(printing("(NIL NIL HELD)"));
    expect(script(source)).toEqual(printing("(THREADS ECL-READ-WRITE-LOCK HELD)"));
  });

  test.each(["(spawn #'list)", "(js:await 1)", '(cleat-sockets:open-server "127.0.0.1" 0)'])(
    "%s says what to install",
    (source) => {
      const { stderr } = script(source, { CLEAT_ADDON: `${folder}/missing.node` });
      expect(stderr).toMatch(/need Cleat's native addon.*C\+\+ compiler.*build-addon\.js/);
    },
  );
});

test("the addon is never compiled with the headers of another Node", () => {
  writeFiles(folder, {
    "old/include/node/node.h": "",
    "old/include/node/node_version.h": "#define NODE_MAJOR_VERSION 18",
    "compiler.sh": 'echo "$@" >&2; exit 1',
  });
  const env = { ...process.env, npm_config_nodedir: `${folder}/old`, CXX: "sh compiler.sh" };
  const options = { cwd: folder, env, encoding: "utf8" } as const;
  const { status, stderr } = spawnSync(process.execPath, [`${ROOT}/dist/build-addon.js`], options);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/The compiler failed.*addon\.cc/s)]);
  expect(stderr).not.toContain("/old/");
});

describe("a host", () => {
  const host = (code: string) => {
    const start = `const { createLisp } = require(${JSON.stringify(`${ROOT}/dist/index.js`)});`;
    writeFiles(folder, { "host.cjs": start + code });
    const options = { cwd: folder, encoding: "utf8", timeout: 100_000 } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, ["host.cjs"], options);
    return { status, stdout, stderr };
  };
  const START = JSON.stringify(`${SPAWN} (spawn (lambda () (unwind-protect (sleep 1000) (princ 1))))
                                (spawn (lambda () (loop))) (sleep 0.02)`);

  test("ends once it has disposed of an instance that has threads", () => {
    const code = `const lisp = createLisp(); lisp.eval(${START}); setTimeout(() => lisp.dispose(), 30);`;
    expect(host(code)).toEqual(printing("1"));
  });

  test("can stop a Worker whose threads are running", () => {
    const code = `const { Worker, isMainThread, parentPort } = require("node:worker_threads");
      if (!isMainThread) { createLisp().eval(${START}); parentPort.postMessage(0); }
      else (async () => {
        for (let round = 0; round < 3; round++) {
          const worker = new Worker(__filename);
          await require("node:events").once(worker, "message");
          await worker.terminate();
        }
        console.log("stopped");
      })();`;
    expect(host(code)).toEqual(printing("stopped\n"));
  });

  test("has Unix sockets only if it allows files", () => {
    const code = `try { createLisp({ allow: { files: false, network: true } }).eval('(cleat-sockets:open-server "socket" nil)'); }
                  catch (error) { console.log(/allow.files/.test(error.message)); }`;
    expect(host(code)).toEqual(printing("true\n"));
  });

  test("has the network only if it allows that, or forbids nothing", () => {
    const code = `for (const allow of [{}, { files: false }, { files: false, network: true }, { network: false }])
      try { createLisp({ allow }).eval('(close (cleat-sockets:open-server "127.0.0.1" 0))'); console.log("open"); }
      catch (error) { console.log(/allow.network/.test(error.message) && "shut"); }`;
    expect(host(code)).toEqual(printing("open\nshut\nopen\nshut\n"));
  });
});
