import { lispCases, signals } from "../../support/lisp.ts";

const raw = String.raw;
const quote = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
const malformed = signals("reader-error");
const unfinished = signals("end-of-file");

/** Each row is source text, and how the object that it stands for prints. */
function readsAs(title: string, rows: Parameters<typeof lispCases>[1], setup?: string) {
  lispCases(
    title,
    rows.map(([text, expected]) => [`(values (read-from-string ${quote(text)}))`, expected]),
    setup,
  );
}

readsAs("numbers", [
  ["-0", "0"],
  ["+12.", "12"],
  ["9007199254740991", "9007199254740991"],
  ["-9007199254740993", "-9007199254740993"],
  ["-6/4", "-3/2"],
  ["0/5", "0"],
  ["1/0", malformed],
  [".5", "0.5"],
  ["-0.0", "-0.0"],
  ["1.e2", "100.0"],
  ["1s0", "1.0"],
  ["1L-2", "0.01d0"],
  ["1e39", malformed],
  ["1d309", malformed],
  ["1e99999999999999999999", malformed],
  // Just above and just below the point halfway between two singles, which a double cannot tell.
  ["1.00000005960464477539062500000001", "1.0000001"],
  ["1.00000017881393432617187499999999", "1.0000001"],
  ["1.000000059604644775390625", "1.0"],
  ["340282356779733661637539395458142568447.0", "3.4028235e38"],
  ["340282356779733661637539395458142568448.0", malformed],
  ["#xFF", "255"],
  ["#b-101/11", "-5/3"],
  ["#36rZZZZZZZZZZZZZZZZZZZZZZZ", "623673825204293256669089197883129855"],
  ["#b2", malformed],
  ["#37r1", malformed],
  ["#c(1 2.0)", "#C(1.0 2.0)"],
  ["#c(1 0)", "1"],
  ["#c(1)", malformed],
]);

readsAs("symbols", [
  ["1+", "1+"],
  ["+.", "+."],
  ["1/", "|1/|"],
  [raw`\1`, "|1|"],
  [raw`a|b c|\d`, "|Ab cd|"],
  ["||", "||"],
  ["été", "ÉTÉ"],
  ["straße", "STRAßE"],
  ["a#b", "|A#B|"],
  ["cl:car", "CAR"],
  ["cl::nil", "NIL"],
  ["keyword:fresh-one", ":FRESH-ONE"],
  [":||", ":||"],
  ["#:a", "#:A"],
  ["keyword::(a b)", "(:A :B)"],
  ["#:a:b", malformed],
  ["a:b:c", malformed],
  ["cl:::car", malformed],
  ["cl: car", malformed],
  ["...", malformed],
  ["no-such-package:a", signals("package-error")],
  ["no-such-package::a", malformed],
  ["cl-user:not-external", malformed],
  ["cl::not-standard", signals("package-error")],
  ["|a", unfinished],
  ["a\\", unfinished],
]);

readsAs("lists and comments", [
  ["(a . b)", "(A . B)"],
  ["(a . (b . nil))", "(A B)"],
  ["(a .b .5)", "(A .B 0.5)"],
  ["(a . #|x|# b ;y\n)", "(A . B)"],
  ["(a . #+(or) b c #+(or) d)", "(A . C)"],
  ["#| a #| b |# c ||# d", "D"],
  ["'#'a", "(QUOTE (FUNCTION A))"],
  ["(. a)", malformed],
  ["(a .)", malformed],
  ["(a . b c)", malformed],
  ["(a . . b)", malformed],
  [")", malformed],
  ["(a (b)", unfinished],
  ["'", unfinished],
  ["#| a", unfinished],
  ["; only", unfinished],
]);

readsAs("strings and characters", [
  [raw`"a\"b\\c\d"`, raw`"a\"b\\cd"`],
  ['"😀"', '"😀"'],
  ['"a', unfinished],
  [raw`(#\a #\A #\( #\) #\\ #\;)`, raw`(#\a #\A #\( #\) #\\ #\;)`],
  [raw`#\nEwLiNe`, raw`#\Newline`],
  [raw`#\no-such-name`, malformed],
]);

readsAs("arrays", [
  ["#(a 1)", "#(A 1)"],
  ["#3(a b)", "#(A B B)"],
  ["#1(a b)", malformed],
  ["#(a . b)", malformed],
  ["#4*01", "#*0111"],
  ["(#* #0*)", "(#* #*)"],
  ["#*012", malformed],
  ["#2*", malformed],
  ['#2a((1 2) "ab")', raw`#2A((1 2) (#\a #\b))`],
  ["#0a(1)", "#0A(1)"],
  ["#2a()", "#2A()"],
  ["#2a((1) (2 3))", malformed],
  ["#a((2) (unsigned-byte 8) 1 2)", "#(1 2)"],
  ["#99999999999(a)", malformed],
]);

readsAs(
  "the rest of sharpsign",
  [
    ["#.(+ 1 2)", "3"],
    ["(a #.(values) b)", "(A B)"],
    ["#s(spot :y 2 x 1)", "#S(SPOT :X 1 :Y 2)"],
    ["#s(no-such-structure)", malformed],
    ["#s(spot :x)", malformed],
    ['#p"a/b.c"', '#P"a/b.c"'],
    ["(#+common-lisp a #-common-lisp b #+(and) c #+(not (or)) d)", "(A C D)"],
    [raw`(#+(or) (no:such #\nothing #.(error "x") 1/0 #3r9 ,a . . .) b)`, "(B)"],
    ["(#+(or) #+(and) a b)", "(B)"],
    ["(#+(or) #+(or) a b c)", "(C)"],
    ["(#+(or) #_foreign b)", "(B)"],
    ["#+(xor a) b", signals("error")],
    ["#<a>", malformed],
    ["#!", malformed],
    ["#1#", malformed],
    ["#1=#1#", malformed],
    ["(#1=a #1=b)", malformed],
  ],
  "(defstruct spot x y)",
);

lispCases("labels", [
  ["(let ((x '#1=(nil #2=(#1# #3=(#2# #3#))))) (eq x (caar (cadadr x))))", "T"],
  ["(let ((x '#1=(a . #1#))) (eq x (cdr x)))", "T"],
  [
    "(let ((x '#1=#(#2=(#1# #2#)))) (list (eq x (first #3=(aref x 0))) (eq #3# (second #3#))))",
    "(T T)",
  ],
  ["(let ((x '(#1=(#2=#1#) #2#))) (eq (first x) (second x)))", "T"],
  [`(let ((x (read-from-string "#1=#s(spot :x #1#)"))) (eq x (spot-x x)))`, "T"],
]);

lispCases("backquote", [
  ["(let ((x '(b c))) ``(a ,,@x ,@,@x))", "`(A ,B ,C ,@B ,@C)"],
  ["'`(a ,b ,@c ,.d `(e ,,f) #(,g) , @h . ,i)", "`(A ,B ,@C ,.D `(E ,,F) #(,G) , @H . ,I)"],
  ["(let ((x 1)) `(defmacro m (y) `(f ,y ,',x ,,x)))", "(DEFMACRO M (Y) `(F ,Y ,(QUOTE 1) ,1))"],
  [
    "(write-to-string '`(let ,bindings (f ',x . ,more)) :pretty t :right-margin 30)",
    '"`(LET ,BINDINGS\n   (F \',X . ,MORE))"',
  ],
  ["(let ((x '(1 2))) (eval (read-from-string (prin1-to-string ``(a ,,@x)))))", "(A 1 2)"],
  ["(let ((x '())) (eval (read-from-string (prin1-to-string ``(a ,,@x)))))", "(A)"],
  ["(let ((x '(1 2))) (eval ``(#.'a ,,@x)))", "(A 1 2)"],
  ["(let ((b 1) (c '(2 3))) `(a ,b ,@c d ,.(list 4) . ,b))", "(A 1 2 3 D 4 . 1)"],
  ["(let ((c '(2 3))) `#(a ,@c))", "#(A 2 3)"],
  ["`(,@nil . a)", "A"],
  ["`(,nil nil ,@nil)", "(NIL NIL)"],
  ["(let ((c (list 1))) `(,@c 2) c)", "(1)"],
  ["(let ((x '(+ 1 2))) (eval ``(a ,,x ,',x)))", "(A 3 (+ 1 2))"],
  ["(let ((x '(1 2))) (eval ``(a ,,@x b)))", "(A 1 2 B)"],
  ["(let ((x '('(1) '(2)))) (eval ``(a ,@,@x)))", "(A 1 2)"],
  ["(let ((x '(1 2))) (eval (eval ```(a ,,,@x))))", "(A 1 2)"],
  ["(let ((x `(,1 #1=(a . #1#)))) (eq (second x) (cdr (second x))))", "T"],
  ['(read-from-string ",a")', malformed],
  ['(read-from-string "`,@a")', malformed],
  ['(read-from-string "`(a . ,@b)")', malformed],
  ['(read-from-string "`(,,a)")', malformed],
  ['(read-from-string "`#2a((,a))")', malformed],
]);

lispCases("the reading functions and their variables", [
  ['(read-from-string "ab cd")', "AB, 3"],
  ['(read-from-string "ab cd" t nil :preserve-whitespace t)', "AB, 2"],
  ['(read-from-string "😀 abcd" t nil :start 1 :end 4)', "AB, 4"],
  ['(read-from-string " " nil :none)', ":NONE, 1"],
  ['(read-from-string "(a" nil :none)', unfinished],
  ['(read-from-string "a" t nil :start 2)', signals("type-error")],
  ['(with-input-from-string (s "a b] c") (read-delimited-list #\\c s))', "(A B])"],
  [
    '(let ((*read-base* 16)) (values (read-from-string "(ff 10. 1e1 1.5 a/b)")))',
    "(255 10 481 1.5 10/11)",
  ],
  [`(let ((*read-default-float-format* 'double-float)) (read-from-string "0.1"))`, "0.1d0, 3"],
  ['(let ((*read-eval* nil)) (read-from-string "#.1"))', malformed],
  ['(let ((*read-suppress* t)) (read-from-string "(a b)"))', "NIL, 5"],
  [
    "(length (read-from-string (prin1-to-string (make-list 1000000 :initial-element 'a))))",
    "1000000",
  ],
]);
