import { existsSync, lstatSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lispCases, signals } from "../../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();
writeFileSync(`${folder}/private`, "old", { mode: 0o640 });
symlinkSync("private", `${folder}/link`);

lispCases(
  "opening files",
  [
    ['(open "missing")', signals("file-error")],
    ['(open "missing" :if-does-not-exist nil)', "NIL"],
    ['(open "missing" :direction :probe)', "NIL"],
    ['(open "missing" :direction :output :if-exists :append)', signals("file-error")],
    ['(open "*.x")', signals("file-error")],
    ['(open (put "a" "x") :direction :output)', signals("file-error")],
    ['(open (put "a" "x") :direction :output :if-exists nil)', "NIL"],
    ['(open "a" :direction :sideways)', signals("error")],
    ['(lines (put (put "a" "abc") "x" :if-exists :append))', '("abcx")'],
    ['(lines (put (put "a" "abc") "x" :if-exists :overwrite))', '("xbc")'],
    ['(list (lines (put (put "a" "1") "2" :if-exists :rename)) (lines "a.bak"))', '(("2") ("1"))'],
    [
      `(with-open-file (s (put "a" "abcdef") :direction :io :if-exists :overwrite)
         (read-char s) (peek-char nil s) (write-char #\\X s)
         (list (read-char s) (file-position s) (file-length s)
               (file-position s :start) (read-line s)))`,
      '(#\\c 3 6 T "aXcdef")',
    ],
    [
      `(let ((long (make-string 200000 :initial-element #\\é)))
         (equal (lines (put "a" (format nil "x~%~a~%~%~a" long long))) (list "x" long "" long)))`,
      "T",
    ],
  ],
  fileSetup(folder),
);

lispCases("superseding", [
  [
    `(progn (put "kept" "old")
            (ignore-errors
              (with-open-file (s "kept" :direction :output :if-exists :supersede)
                (write-line "new" s) (finish-output s) (error "stop")))
            (list (lines "kept") (directory ".cleat*.*")))`,
    '(("old") NIL)',
  ],
  [
    `(with-open-file (s (put "kept" "old") :direction :output :if-exists :supersede)
       (write-line "new" s) (finish-output s) (lines "kept"))`,
    '("old")',
  ],
  [
    `(progn (ignore-errors (with-open-file (s "never" :direction :output) (error "stop")))
            (probe-file "never"))`,
    "NIL",
  ],
  ['(progn (put "link" "new") (lines "private"))', '("new")'],
]);

test("superseding keeps links and permissions", () => {
  expect(lstatSync(`${folder}/link`).isSymbolicLink()).toBe(true);
  expect(statSync(`${folder}/private`).mode & 0o777).toBe(0o640);
});

if (existsSync("/dev/full")) {
  lispCases("a full disk", [
    ['(put "/dev/full" "x" :if-exists :append)', signals("stream-error")],
    [
      `(let ((count 0))
         (ignore-errors
           (handler-bind ((error (lambda (e) (declare (ignore e)) (incf count))))
             (with-open-file (s "/dev/full" :direction :output :if-exists :append)
               (princ 1 s) (finish-output s))))
         count)`,
      "1",
    ],
    [
      `(let ((s (open "/dev/full" :direction :output :if-exists :append)))
         (princ 1 s)
         (list (handler-case (close s) (error (e) (princ-to-string e))) (open-stream-p s)))`,
      '("Cannot write to /dev/full: no space left on device." NIL)',
    ],
  ]);
}

lispCases(
  "binary files",
  [
    ["(round-trip '(unsigned-byte 8) 0 255)", "((0 255) 2)"],
    ["(round-trip '(signed-byte 8) -128 127)", "((-128 127) 2)"],
    ["(round-trip 'bit 1 0 1)", "((1 0 1) 3)"],
    ["(round-trip '(integer -5 70000) -5 70000)", "((-5 70000) 2)"],
    ["(round-trip '(unsigned-byte 64) 1 (1- (expt 2 64)))", "((1 18446744073709551615) 2)"],
    ["(round-trip '(signed-byte 100) -1 (expt 2 70))", "((-1 1180591620717411303424) 2)"],
    ['(progn (round-trip \'(unsigned-byte 16) 258) (octets "bytes"))', "(2 1)"],
    ["(round-trip '(unsigned-byte 8) 256)", signals("type-error")],
    ["(round-trip '(unsigned-byte 64) -1)", signals("type-error")],
    ["(round-trip 'float)", signals("error")],
    [
      `(with-open-file (s (put-octets "bytes" 1 2 3) :element-type '(unsigned-byte 8))
         (let ((buffer (make-array 5 :element-type '(unsigned-byte 8) :initial-element 9)))
           (list (read-sequence buffer s :start 1) buffer)))`,
      "(4 #(9 1 2 3 9))",
    ],
    [
      `(with-open-file (s (put "a" "éb") :element-type :default)
         (peek-char nil s) (list (read-byte s) (read-byte s) (read-char s)))`,
      "(195 169 #\\b)",
    ],
  ],
  `(defun round-trip (type &rest integers)
     (with-open-file (s "bytes" :direction :io :element-type type :if-exists :supersede)
       (dolist (integer integers) (write-byte integer s))
       (file-position s 0)
       (list (loop for integer = (read-byte s nil) while integer collect integer)
             (file-length s))))`,
);

lispCases("whole vectors of integers", [
  ...["(signed-byte 8)", "(signed-byte 16)", "(unsigned-byte 32)", "(signed-byte 64)"].map(
    (type) => [
      `(let* ((type '${type})
            (numbers (loop for i below 70000 collect (- (mod (* i 7) 128) ${type.startsWith("(s") ? 64 : 0})))
            (back (make-array 70001 :element-type type :initial-element 1)))
       (with-open-file (s "v" :direction :output :element-type type :if-exists :supersede)
         (write-byte 5 s)
         (write-sequence (coerce numbers \`(vector ,type)) s :start 1))
       (with-open-file (s "v" :element-type type)
         (list (read-sequence back s :start 1)
               (equal (coerce back 'list) (list* 1 5 (rest numbers)))
               (progn (file-position s 1) (eql (read-byte s) (second numbers))))))`,
      "(70001 T T)",
    ],
  ),
  [
    `(with-open-file (s (put-octets "v" 1 1 2) :element-type '(unsigned-byte 16))
       (let ((back (make-array 2 :element-type '(unsigned-byte 16))))
         (list (read-sequence back s) back)))`,
    "(1 #(257 0))",
  ],
]);

lispCases(
  "descriptors",
  [
    ["(mapcar #'ext:file-stream-fd (list *standard-input* *standard-output*))", "(0 1)"],
    [
      `(with-open-file (in (put "d" "skipé"))
         (seek (ext:file-stream-fd in) 4 0)
         (with-open-stream (copy (ext:make-stream-from-fd (dup (ext:file-stream-fd in)) :input))
           (values (read-line copy))))`,
      '"é"',
    ],
    ["(ext:make-stream-from-fd 99999 :input)", signals("file-error")],
    ["(ext:file-stream-fd (make-broadcast-stream))", signals("stream-error")],
  ],
  `(uffi:def-function "dup" ((descriptor :int)) :returning :int)
   (uffi:def-function ("lseek" seek) ((descriptor :int) (offset :long) (whence :int)))`,
);
