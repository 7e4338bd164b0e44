import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("characters and lines", [
  ['(format nil "~c~:c~@c~:c~:@c" #\\a #\\Space #\\b #\\c #\\Tab)', '"aSpace#\\\\bcTab"'],
  ['(format nil "a~2%b~0%~&~&c~3&~2~")', '"a\n\nb\nc\n\n\n~~"'],
  [`(map 'list #'char-code (format nil "~2|"))`, "(12 12)"],
  ['(format nil "~c" 1)', signals("type-error")],
  ['(format nil (format nil "a~~~%   b~~:~%  c~~@~%  d"))', '"ab  c\nd"'],
]);

lispCases("printer operations", [
  ['(format nil "~a ~s ~w" "x" "x" "x")', '"x \\"x\\" \\"x\\""'],
  [`(format nil "~5a|~5@a|~:a|~:s|~a" 'ab 'ab nil nil nil)`, '"AB   |   AB|()|()|NIL"'],
  [`(format nil "~7,3,2,'*a|~,,2s" "abc" 1 2)`, '"abc*****|1  "'],
  ['(format nil "~v,,,va|~#a|" 4 #\\. 1 2 3 4)', '"1...|2  |"'],
  ['(format nil "~va" nil 1)', '"1"'],
  ['(format nil "~4a|" (string (code-char #x1F600)))', '"😀   |"'],
  [`(let ((*print-length* 1)) (format nil "~w ~@w" '(1 2) '(1 2)))`, '"(1 ...) (1 2)"'],
  [`(format nil "~:w" ''a)`, `"'A"`],
  ['(format nil "~va|~vd" -99999999999999999999 1 -99999999999999999999 2)', '"1|2"'],
]);

lispCases("plurals", [
  ['(format nil "~d tr~:@p, ~d win~:p, ~p~@p" 1 2 1.0 7)', '"1 try, 2 wins, sies"'],
]);

lispCases("tabulation", [
  ['(format nil "ab~6tc~2,4td~3@te~1,8@tf~0,0tg")', '"ab    c   d   e fg"'],
  ['(format nil "~%ab~4tc")', '"\nab  c"'],
  ['(with-output-to-string (out) (princ "abc" out) (format out "~5tx"))', '"abc  x"'],
]);

lispCases("integers", [
  ['(format nil "~d ~b ~o ~x ~36r ~3r" 10 10 10 255 35 -5)', '"10 1010 12 FF Z -12"'],
  [
    `(format nil "~5d|~5,'0d|~@d|~@d|~:d|~:d" 12 -3 0 -1 123 -1234567)`,
    '"   12|000-3|+0|-1|123|-1,234,567"',
  ],
  [`(format nil "~,,'.,4:b ~3,12,'_,' ,2:@r" 255 100)`, '"1111.1111 ____+1 02 01"'],
  [
    '(format nil "~:d ~x" (expt 10 20) (- (expt 2 70)))',
    '"100,000,000,000,000,000,000 -400000000000000000"',
  ],
  [`(format nil "~d ~x ~d" 1/2 '(17) "s")`, '"1/2 (11) s"'],
  ['(let ((*print-base* 2) (*print-radix* t)) (format nil "~d" 5))', '"5"'],
  ['(format nil "~37r" 1)', signals("type-error")],
  ['(format nil "~,,,0:d" 1)', signals("type-error")],
]);

lispCases("numerals", [
  [
    `(format nil "~{~r~^, ~}" '(0 -1 19 40 42 100 1001 2000300))`,
    '"zero, negative one, nineteen, forty, forty-two, one hundred, one thousand one, two million three hundred"',
  ],
  [
    `(format nil "~{~:r~^, ~}" '(0 1 2 3 5 8 9 12 20 21 100 1000000))`,
    '"zeroth, first, second, third, fifth, eighth, ninth, twelfth, twentieth, twenty-first, one hundredth, one millionth"',
  ],
  ['(format nil "~r" (expt 10 63))', '"one vigintillion"'],
  [
    '(format nil "~@r ~@r ~:@r ~vr" 1994 3999 1994 nil 7)',
    '"MCMXCIV MMMCMXCIX MDCCCCLXXXXIIII seven"',
  ],
  ['(format nil "~@r" 0)', signals("error")],
  ['(format nil "~r" (expt 10 66))', signals("error")],
  ['(format nil "~r" 1.5)', signals("type-error")],
]);
