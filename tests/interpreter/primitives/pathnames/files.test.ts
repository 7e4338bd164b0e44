import { mkdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { lispCases, signals } from "../../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();
mkdirSync(`${folder}/d/e`, { recursive: true });
for (const name of ["f", "g.x", "e/h[1].x"]) writeFileSync(`${folder}/d/${name}`, name);
symlinkSync("..", `${folder}/d/e/up`);
symlinkSync("d/g.x", `${folder}/link`);
utimesSync(`${folder}/d/f`, 1000, 1000);

lispCases(
  "files",
  [
    ['(enough-namestring (truename "link"))', '"d/g.x"'],
    ['(enough-namestring (probe-file "d"))', '"d/"'],
    ['(probe-file "d/f/g")', "NIL"],
    ['(truename "missing")', signals("file-error")],
    ['(delete-file "missing")', signals("file-error")],
    ['(probe-file (format nil "a~cb" (code-char 0)))', signals("file-error")],
    ['(file-write-date "d/f")', "2208989800"],
    ['(list (delete-file (put "a" "")) (probe-file "a"))', "(T NIL)"],
    [
      `(mapcar #'enough-namestring (multiple-value-list (rename-file (put "a.x" "") "b")))`,
      '("b.x" "a.x" "b.x")',
    ],
    ['(ensure-directories-exist "p/q/r")', '"p/q/r", T'],
    ['(ensure-directories-exist "p/q/r")', '"p/q/r", NIL'],
    ['(ensure-directories-exist "d/f/g/")', signals("file-error")],
    ['(listing "d/*")', '("d/e/" "d/f")'],
    ['(listing "d/*.*")', '("d/e/" "d/f" "d/g.x")'],
    ['(listing "d/*/")', '("d/e/")'],
    ['(listing "d/**/../")', signals("file-error")],
    ['(listing "missing/*.*")', "NIL"],
    [`(mapcar #'lines (directory "d/**/*.x"))`, '(("e/h[1].x") ("g.x"))'],
    ['(listing "l*" :resolve-symlinks nil)', '("link")'],
    ['(listing "d/e/u*" :resolve-symlinks nil)', '("d/e/up/")'],
    ['(listing "d/e/up/*.x" :resolve-symlinks nil)', '("d/e/up/g.x")'],
  ],
  `${fileSetup(folder)}
   (defun listing (&rest arguments) (mapcar #'enough-namestring (apply #'directory arguments)))`,
);
