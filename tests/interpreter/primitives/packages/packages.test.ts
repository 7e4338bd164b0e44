import { lispCases, signals } from "../../../support/lisp.ts";

const refused = signals("package-error");

lispCases(
  "packages",
  [
    ['(values (package-name :one-nick) (package-nicknames "ONE"))', '"ONE", ("ONE-NICK")'],
    ['(find-symbol "NIL" :cl-user)', "NIL, :INHERITED"],
    ['(intern "NEW" :one)', "ONE::NEW, NIL"],
    ['(intern "NEW" :one)', "ONE::NEW, :INTERNAL"],
    ['(progn (export (intern "NEW" :one) :one) (find-symbol "NEW" :user))', "ONE:NEW, :INHERITED"],
    ['(progn (unexport (intern "NEW" :one) :one) (find-symbol "NEW" :user))', "NIL, NIL"],
    ['(let ((s (intern "NEW" :one))) (values (unintern s :one) s))', "T, #:NEW"],
    ["(let ((s '#:homeless)) (import s :one) s)", "ONE::HOMELESS"],
    ['(find-all-symbols "HOMELESS")', "(ONE::HOMELESS)"],
    ['(intern "A" :no-such-package)', refused],
    ["(make-package :one)", refused],
    ["(make-package :other :nicknames '(:one))", refused],
    ["(rename-package :two :one)", refused],
    ["(export 'elsewhere :one)", refused],
    [
      "(let ((p (rename-package (make-package :old) :young '(:y)))) (list (find-package :old) (eq p (find-package :y))))",
      "(NIL T)",
    ],
    [
      `(let* ((p (make-package :brief)) (s (intern "S" p)))
         (list (delete-package p) (delete-package p) (package-name p) s))`,
      "(T NIL NIL #:S)",
    ],
    ["(delete-package :one)", refused],
  ],
  `(defpackage :one (:use) (:nicknames :one-nick) (:export #:same))
   (defpackage :two (:use) (:export #:same))
   (defpackage :user (:use :one))
   'same`,
);

lispCases("name conflicts", [
  ["(use-package :two :user)", refused],
  ["(import 'two:same :user)", refused],
  ['(progn (intern "MINE" :user) (export (intern "MINE" :one) :one))', refused],
  ["(progn (ignore-errors (make-package :both :use '(:one :two))) (find-package :both))", "NIL"],
  [
    "(progn (shadow '#:same :user) (use-package :two :user) (package-shadowing-symbols :user))",
    "(USER::SAME)",
  ],
  ["(unintern 'user::same :user)", refused],
  ['(progn (shadowing-import \'two:same :user) (find-symbol "SAME" :user))', "TWO:SAME, :INTERNAL"],
  [
    `(handler-bind ((package-error #'continue))
       (values (find-symbol "SAME" (make-package :resolved :use '(:one :two)))))`,
    "TWO:SAME",
  ],
]);

lispCases(
  "local nicknames",
  [
    [`(swapped (read-from-string "one:same"))`, "TWO:SAME"],
    ["(swapped (prin1-to-string '(one:same two:same)))", '"(TWO:SAME ONE:SAME)"'],
    ["(mapcar #'package-name (ext:package-locally-nicknamed-by-list :one))", '("SWAP")'],
    ["(ext:add-package-local-nickname :one :cl :swap)", refused],
    ["(ext:add-package-local-nickname :cl :one :swap)", refused],
    ["(list #1=(ext:remove-package-local-nickname :two :swap) #1#)", "(T NIL)"],
    ["(swapped (prin1-to-string 'one:same))", '"ONE-NICK:SAME"'],
    [
      `(progn (ext:add-package-local-nickname :g (make-package :gone) :swap)
              (delete-package :gone)
              (ext:package-local-nicknames :swap))`,
      '(("ONE" . #<PACKAGE "TWO">))',
    ],
  ],
  `(defpackage :swap (:use) (:local-nicknames (:one :two) (:two :one)))
   (defmacro swapped (form) \`(let ((*package* (find-package :swap))) (values ,form)))`,
);

lispCases(
  "locks",
  [
    ["(mapcar #'ext:package-locked-p '(:cl :cl-user :vault))", "(T NIL T)"],
    ['(intern "NOT-STANDARD" :cl)', refused],
    ["(unintern 'car :cl)", refused],
    ["(delete-package :vault)", refused],
    ["(unexport 'vault:gold :vault)", refused],
    ["(eval '(defun vault:gold ()))", refused],
    ["(export 'vault:gold :vault)", "T"],
    ['(let ((*package* (find-package :vault))) (intern "A"))', "VAULT::A, NIL"],
    ['(ext:without-package-locks (intern "B" :vault))', "VAULT::B, NIL"],
    ['(ext:with-unlocked-packages (:vault) (intern "C" :vault))', "VAULT::C, NIL"],
    ['(intern "D" :vault)', refused],
    [`(handler-bind ((package-error #'continue)) (intern "D" :vault))`, "VAULT::D, NIL"],
    ['(progn (ext:unlock-package :vault) (intern "E" :vault))', "VAULT::E, NIL"],
  ],
  "(defpackage :vault (:use) (:export #:gold) (:lock t))",
);
