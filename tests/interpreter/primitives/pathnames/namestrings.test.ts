import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "physical namestrings",
  [
    ['(parts "a/../b/c.d.e")', '((:RELATIVE "a" :UP "b") "c.d" "e")'],
    ['(parts ".emacs")', '(NIL ".emacs" NIL)'],
    ['(parts "a.")', '(NIL "a" "")'],
    ['(parts "~/a")', '((:ABSOLUTE :HOME) "a" NIL)'],
    ['(parts "/**/*.*")', "((:ABSOLUTE :WILD-INFERIORS) :WILD :WILD)"],
    [String.raw`(parts "a\\*b")`, '(NIL "a*b" NIL)'],
    ['(pathname "a[b")', signals("parse-error")],
    ['(parse-namestring "a[b" nil #p"" :junk-allowed t)', "NIL, 1"],
    ['(parse-namestring "xxa.b" nil #p"" :start 2)', '#P"a.b", 5'],
    ["(pathname 1)", signals("type-error")],
    ['(namestring (make-pathname :name "a.b"))', String.raw`"a\\.b"`],
    ['(namestring (make-pathname :type "c"))', signals("error")],
    [`(make-pathname :directory '(:relative "a" :back "b") :name "c")`, '#P"b/c"'],
    ['(make-pathname :name "FOO" :type "Bar" :case :common)', '#P"foo.Bar"'],
    ['(equal #p"a.b" (make-pathname :name "a" :type "b"))', "T"],
    ['(equal #p"a.b" #p"A.b")', "NIL"],
    ['(merge-pathnames "../a" "/x/y/z.l")', '#P"/x/y/../a.l"'],
    [`(merge-pathnames (make-pathname :directory '(:relative :back)) "/x/y/z.l")`, '#P"/x/z.l"'],
    ['(enough-namestring "/a/b/c.d" "/a/")', '"b/c.d"'],
    ['(enough-namestring "/a/b/c.d" "/x/")', '"/a/b/c.d"'],
    ['(ext:native-namestring (ext:parse-native-namestring "/a[1]/*.b"))', '"/a[1]/*.b"'],
  ],
  "(defun parts (p) (list (pathname-directory p) (pathname-name p) (pathname-type p)))",
);

lispCases("wildcards", [
  ['(list (wild-pathname-p "a?/b" :directory) (wild-pathname-p "a?/b" :name))', "(T NIL)"],
  ['(pathname-match-p "/a/b/c/d.e" "/a/**/c/*.e")', "T"],
  ['(pathname-match-p "/a/b/d.e" "/*/d.e")', "NIL"],
  ['(pathname-match-p "abcabd" "*ab[d-f]")', "T"],
  ['(pathname-match-p (make-string 200 :initial-element #\\a) "*a*a*a*a*a*a*a*a*b")', "NIL"],
  ['(translate-pathname "/a/b/foobar.l" "/a/**/foo*.l" "/z/**/x*.m")', '#P"/z/b/xbar.m"'],
  ['(translate-pathname "/a/b/c/d" "/a/*/*/*" "/x/*/")', '#P"/x/b/d"'],
  ['(translate-pathname "a" "b*" "*")', signals("error")],
]);

lispCases(
  "logical pathnames",
  [
    ['(parts "home:;a;b.c.3")', '((:RELATIVE "A") "B" "C")'],
    ['(pathname "home:a;b.c.newest")', '#P"HOME:A;B.C.NEWEST"'],
    ['(typep (pathname "home:a") \'logical-pathname)', "T"],
    ['(translate-logical-pathname "home:src;a;b.lisp")', '#P"/x/a/b.lisp"'],
    ['(translate-logical-pathname "home:q;b")', '#P"/y/q/b"'],
    ['(translate-logical-pathname "home:alias;b.c")', '#P"/x/b.c"'],
    ['(translate-logical-pathname "home:loop;b.c")', signals("file-error")],
    ['(merge-pathnames "a;x" "home:b.c")', '#P"HOME:A;X.C.NEWEST"'],
    ['(logical-pathname "/a")', signals("type-error")],
    ['(pathname "home:a_b")', signals("parse-error")],
    ['(logical-pathname-translations "nowhere")', signals("type-error")],
  ],
  `(setf (logical-pathname-translations "home")
         '(("src;**;*.*.*" "/x/**/*.*") ("alias;*.*" "home:src;*.*")
           ("loop;*.*" "home:loop;*.*") ("**;*.*" "/y/**/")))`,
);
