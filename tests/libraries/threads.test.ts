import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeIfPresent } from "../sql/support/requirements.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { runAsUser } from "../support/systems.ts";

const home = scratchFolder();
const PACKAGES = [
  "bordeaux-threads",
  "lparallel",
  "usocket",
  "hunchentoot",
  "drakma",
  "fiveam",
].map((name) => `cl-${name}`);
const present = PACKAGES.every((name) => existsSync(`/var/lib/dpkg/info/${name}.list`));

async function output(...args: string[]) {
  const { status, stdout, stderr } = await runAsUser(home, args);
  expect(status, stderr).toBe(0);
  return stdout;
}

describeIfPresent(
  "Debian's libraries for threads and sockets",
  present,
  PACKAGES.join(", "),
  () => {
    const options = { timeout: 900_000 };

    test("bordeaux-threads passes its suite", options, async () => {
      expect(await output("-e", "(asdf:test-system :bordeaux-threads)")).toMatch(
        /Pass: \d+ \(100%/,
      );
    });

    test(
      "a timed wait of bordeaux-threads needs no thread, and keeps the lock",
      options,
      async () => {
        const source = `(let ((lock (bt:make-lock)) (start mp:*current-process*))
        (bt:with-lock-held (lock)
          (let ((counter (bt:make-thread (lambda () (length (remove start (bt:all-threads)))))))
            (princ (list (bt:condition-wait (bt:make-condition-variable) lock :timeout 0.05)
                         (mp:holding-lock-p lock) (bt:join-thread counter))))))`;
        expect(await output("-e", "(asdf:load-system :bordeaux-threads)", "-e", source)).toBe(
          "(NIL T 1)",
        );
      },
    );

    test("lparallel maps, and passes errors on", options, async () => {
      const source = `(asdf:load-system :lparallel)
      (setf lparallel:*kernel* (lparallel:make-kernel 4))
      (princ (list (lparallel:pmap 'list #'1+ '(1 2 3)) (lparallel:psort (vector 3 1 2) #'<)
                   (lparallel:task-handler-bind ((error #'lparallel:invoke-transfer-error))
                     (handler-case (lparallel:force (lparallel:future (error "far")))
                       (error (e) e)))))
      (lparallel:end-kernel :wait t)`;
      expect(await output("-e", source)).toBe("((2 3 4) #(1 2 3) far)");
    });

    test(
      "Drakma talks to Hunchentoot, over TLS too, and usocket's other parts work",
      options,
      async () => {
        const request =
          "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem";
        execFileSync("openssl", request.split(" "), { cwd: home, stdio: "ignore" });
        expect((await output(join(import.meta.dirname, "web.lisp"))).split("\n")).toEqual([
          "http => ÜBER 200",
          "large => 300000",
          "https => ÜBER 200",
          "missing => 404",
          "idle => CLOSED",
          "in-use => ADDRESS-IN-USE-ERROR",
          "refused => CONNECTION-REFUSED-ERROR",
          "time-out => TIMEOUT-ERROR",
          "datagram => #(1 2) 2 #(127 0 0 1)",
          "",
        ]);
      },
    );
  },
);
