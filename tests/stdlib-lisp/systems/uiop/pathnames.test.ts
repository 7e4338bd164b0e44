import { lispCases } from "../../../support/lisp.ts";

lispCases(
  "pathnames",
  [
    [`(parts (uiop:parse-unix-namestring "a/./b/../c.tar.gz"))`, `((:RELATIVE "a") "c.tar" "gz")`],
    [
      `(parts (uiop:parse-unix-namestring "/a/b.c" :type "lisp"))`,
      `((:ABSOLUTE "a") "b.c" "lisp")`,
    ],
    [
      `(parts (uiop:parse-unix-namestring "a/b" :type :directory))`,
      `((:RELATIVE "a" "b") NIL NIL)`,
    ],
    [`(parts (uiop:parse-unix-namestring ".hidden"))`, `(NIL ".hidden" :UNSPECIFIC)`],
    [`(uiop:ensure-directory-pathname "/a/b.c")`, `#P"/a/b.c/"`],
    [`(uiop:pathname-parent-directory-pathname #p"/a/b/c.d")`, `#P"/a/"`],
    [`(uiop:pathname-directory-pathname "/a/b/c.d")`, `#P"/a/b/"`],
    [`(uiop:subpathname #p"/a/b.c" "d/e.f")`, `#P"/a/d/e.f"`],
    [`(uiop:subpathname* #p"/a/b" "c/")`, `#P"/a/b/c/"`],
    [
      `(list (uiop:subpathp #p"/a/b/c.d" #p"/a/") (uiop:subpathp #p"/ab/c" #p"/a/"))`,
      `(#P"b/c.d" NIL)`,
    ],
    [`(uiop:enough-pathname #p"/a/b/c" #p"/a/b/")`, `#P"c"`],
    [`(uiop:merge-pathnames* "b/c" #p"/a/x.y")`, `#P"/a/b/c.y"`],
    [
      `(list (uiop:absolute-pathname-p "/a") (uiop:absolute-pathname-p "a")
       (uiop:relative-pathname-p "a"))`,
      `(#P"/a" NIL #P"a")`,
    ],
    [
      `(list (uiop:directory-pathname-p "a/") (uiop:directory-pathname-p "a")
       (uiop:file-pathname-p "a/"))`,
      `(T NIL NIL)`,
    ],
    [`(uiop:pathname-equal "/a/b" #p"/a/b")`, `T`],
    [`(uiop:native-namestring (uiop:parse-native-namestring "/a/[b]*.c"))`, `"/a/[b]*.c"`],
    [`(uiop:unix-namestring #p"a/b.c")`, `"a/b.c"`],
    [
      `(uiop:ensure-pathname "b" :ensure-directory t :ensure-absolute t :defaults #p"/a/")`,
      `#P"/a/b/"`,
    ],
    [`(handler-case (uiop:ensure-pathname "b" :want-absolute t) (error () :refused))`, `:REFUSED`],
    [`(uiop:add-pathname-suffix #p"/a/b.c" "-2")`, `#P"/a/b-2.c"`],
  ],
  `(defun parts (p) (list (pathname-directory p) (pathname-name p) (pathname-type p)))`,
);
