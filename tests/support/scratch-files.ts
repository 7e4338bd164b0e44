import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** An empty folder that lasts as long as the test file. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "cleat-test-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Lisp that makes the folder the default, and defines ways to write and read whole files. */
export function fileSetup(folder: string) {
  return `
    (setf *default-pathname-defaults* (pathname ${JSON.stringify(`${folder}/`)}))
    (defun put-octets (file &rest octets)
      (with-open-file (out file :direction :output :element-type '(unsigned-byte 8)
                                :if-exists :supersede)
        (write-sequence octets out))
      file)
    (defun octets (file)
      (with-open-file (in file :element-type '(unsigned-byte 8))
        (loop for octet = (read-byte in nil) while octet collect octet)))
    (defun put (file text &rest options)
      (with-open-stream (out (apply #'open file :direction :output
                                    (append options '(:if-exists :supersede))))
        (write-string text out))
      file)
    (defun stream-lines (in)
      (loop for line = (read-line in nil) while line collect line))
    (defun lines (file &rest options)
      (with-open-stream (in (apply #'open file options))
        (stream-lines in)))`;
}
