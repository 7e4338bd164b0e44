import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("comparison", [
  [
    "(list (char= #\\a #\\a #\\a) (char/= #\\a #\\b #\\a) (char< #\\a #\\b #\\c) (char>= #\\b #\\b #\\a))",
    "(T NIL T T)",
  ],
  [
    "(list (char-equal #\\é #\\É) (char-lessp #\\a #\\B) (char-not-equal #\\a #\\A) (char-lessp #\\_ #\\A))",
    "(T T NIL T)",
  ],
  ['(char= #\\a "a")', signals("type-error")],
  ["(char< 1)", signals("type-error")],
]);

lispCases("case needs a mapping in both directions", [
  ["(map 'string #'char-upcase \"aé1λяÿßµς\")", '"AÉ1ΛЯŸßµς"'],
  ["(map 'string #'char-downcase \"AÉΣİ𐐀\")", '"aéσİ𐐨"'],
  ["(map 'list #'both-case-p \"aß中ı\")", "(T NIL NIL NIL)"],
  [
    "(list (upper-case-p #\\Ж) (lower-case-p #\\Ж) (alpha-char-p #\\中) (alphanumericp #\\٣) (alpha-char-p #\\[))",
    "(T NIL T T NIL)",
  ],
  [
    "(mapcar (lambda (code) (graphic-char-p (code-char code))) '(10 32 127 159 160))",
    "(NIL T NIL NIL T)",
  ],
  ["(list (standard-char-p #\\Newline) (standard-char-p #\\Tab))", "(T NIL)"],
]);

lispCases("digits", [
  [
    "(list (digit-char-p #\\7) (digit-char-p #\\a) (digit-char-p #\\z 36) (digit-char-p #\\2 2) (digit-char-p #\\٣))",
    "(7 NIL 35 NIL 3)",
  ],
  ["(list (digit-char 7) (digit-char 11 16) (digit-char 10))", "(#\\7 #\\B NIL)"],
  ["(digit-char-p #\\1 1)", signals("type-error")],
  ["(digit-char -1)", signals("type-error")],
]);

lispCases("names and codes", [
  [
    "(mapcar (lambda (code) (char-name (code-char code))) '(0 10 27 32 127 133 160))",
    '("Nul" "Newline" "Esc" "Space" "Rubout" "Next-Line" "NO-BREAK_SPACE")',
  ],
  [
    "(mapcar (lambda (code) (char-name (code-char code))) '(97 955 #x1F600))",
    '("LATIN_SMALL_LETTER_A" "GREEK_SMALL_LETTER_LAMDA" "GRINNING_FACE")',
  ],
  [
    "(mapcar (lambda (code) (char-name (code-char code))) '(#x4E00 #xD55C #xF900))",
    '("U4E00" "HANGUL_SYLLABLE_HAN" "CJK_COMPATIBILITY_IDEOGRAPH-F900")',
  ],
  [
    '(mapcar (lambda (name) (char-code (name-char name))) \'("null" linefeed "Escape" "U+3BB" "snowman"))',
    "(0 10 27 955 9731)",
  ],
  ['(list (name-char "no such name") (name-char ""))', "(NIL NIL)"],
  ['(name-char "U+110000")', "NIL"],
  [
    `(loop for code below 70000 for char = (code-char code) always (eql char (name-char
       (char-name char))))`,
    "T",
  ],
  [
    '(list (character "a") (character \'b) (char-int #\\A) char-code-limit)',
    "(#\\a #\\B 65 1114112)",
  ],
  ['(character "ab")', signals("type-error")],
  ["(code-char -1)", signals("type-error")],
]);
