import { writeFileSync } from "node:fs";
import { lispCases, signals } from "../../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();

lispCases(
  "encodings",
  [
    ['(octets (put "a" "é€😀"))', "(195 169 226 130 172 240 159 152 128)"],
    ['(octets (put "a" "é" :external-format :latin-1))', "(233)"],
    ['(octets (put "a" "€é" :external-format :cp1252))', "(128 233)"],
    ['(octets (put "a" "a😀" :external-format :utf-16be))', "(0 97 216 61 222 0)"],
    ['(octets (put "a" "a" :external-format :utf-16))', "(255 254 97 0)"],
    ['(lines (put-octets "a" 147 128 148) :external-format :windows-1252)', '("“€”")'],
    ['(lines (put "a" "a😀" :external-format :utf-16le) :external-format :utf-16le)', '("a😀")'],
    [
      '(lines (put (put-octets "a" 254 255 0 97) "b" :external-format :utf-16 :if-exists :append))',
      '("ab")',
    ],
    [
      `(octets (put "a" (format nil "a~%") :external-format '(:utf-8 :newline :crlf)))`,
      "(97 13 10)",
    ],
    [`(lines (put-octets "a" 97 13 10) :external-format :crlf)`, '("a")'],
    [`(lines (put-octets "a" 233 13 10) :external-format '(:crlf :latin-1))`, '("é")'],
    [`(lines (put-octets "a" 97 13 10 98 13 10) :external-format '(:utf-8 :crlf))`, '("a" "b")'],
    ['(length (first (lines (put-octets "a" 97 13 10))))', "2"],
    ['(with-open-file (s "b" :direction :output) (file-string-length s "é€"))', "5"],
    ...[
      ["cp1251", "ж№", "230 185"],
      ["koi8-r", "ж", "214"],
      ["koi8-u", "ї╝", "167 174"],
      ["cp866", "ж", "166"],
      ["cp437", "é░", "130 176"],
      ["cp852", "ł", "136"],
      ["dos-cp855", "ж", "233"],
      ["iso-8859-2", "ł", "179"],
      ["iso-8859-5", "ж", "214"],
      ["latin-5", "ğ", "240"],
      ["latin-9", "€", "164"],
      ["iso-8859-16", "ș", "186"],
      ["shift_jis", "表\\\\ｱ", "149 92 92 177"],
      ["euc-jp", "本ｱ丂", "203 220 142 177 143 176 161"],
      ["euc-kr", "한", "199 209"],
      ["gbk", "本a", "177 190 97"],
      ["big5", "本", "165 187"],
      ["utf-32be", "😀", "0 1 246 0"],
    ].map(([name, text, octets]) => [
      `(values (octets (put "a" "${text}" :external-format :${name}))
               (lines "a" :external-format :${name})
               (uffi:with-foreign-string (p "${text}" :${name})
                 (uffi:convert-from-foreign-string p :encoding :${name}))
               (uffi:string-to-octets "${text}" :encoding :${name}))`,
      `(${octets}), ("${text}"), "${text}", #(${octets})`,
    ]),
    ['(put "a" "é" :external-format :koi8-r)', signals("ext:character-encoding-error")],
    [
      '(lines (put-octets "a" 150) :external-format :sjis)',
      signals("ext:character-decoding-error"),
    ],
    [
      `(with-open-file (s (put-octets "a" 97 10 230))
         (list (read-line s) (setf (stream-external-format s) :cp1251) (read-char s)
               (stream-external-format s)))`,
      '("a" :CP1251 #\\CYRILLIC_SMALL_LETTER_ZHE :WINDOWS-1251)',
    ],
    ["(setf (stream-external-format (make-broadcast-stream)) :gbk)", signals("stream-error")],
    ['(open "a" :external-format :klingon)', signals("error")],
  ],
  fileSetup(folder),
);

lispCases("byte-order marks", [
  ['(lines (put-octets "a" 239 187 191 97 10 98))', '("a" "b")'],
  ['(lines (put-octets "a" 239 187 191))', "NIL"],
  ['(lines (put-octets "a" 255 254 97 0 10 0 98 0))', '("a" "b")'],
  ['(lines (put-octets "a" 254 255 0 97))', '("a")'],
  ['(lines (put-octets "a" 239 187 191) :external-format :latin-1)', '("ï»¿")'],
  [
    `(with-open-file (s (put-octets "a" 239 187 191 97))
       (list (read-char s) (file-position s 0) (read-char s)))`,
    "(#\\a T #\\a)",
  ],
]);

lispCases(
  "text that does not fit its format",
  [
    ['(lines (put-octets "a" 192 128))', signals("ext:character-decoding-error")],
    ['(lines (put-octets "a" 237 160 128 10))', signals("ext:character-decoding-error")],
    ['(lines (put-octets "a" 226 130))', signals("ext:character-decoding-error")],
    ['(lines (put-octets "a" 200 10) :external-format :ascii)', signals("stream-error")],
    [
      `(handler-case (lines (put-octets "bad.txt" 97 10 233 98 10))
         (error (e) (search "bad.txt, line 2: the byte #xE9 is not valid UTF-8. Name the encoding with :external-format"
                            (princ-to-string e))))`,
      `${folder.length + 1}`,
    ],
    ["(recovering 'use-value #\\?)", '("a?b" "?")'],
    ["(recovering 'continue)", '("ab" "")'],
    ["(recovering 'ext:use-external-format :cp1252)", '("aéb" "€")'],
    [`(lines (put-octets "a" 97 233) :external-format '(:utf-8 :replacement #\\?))`, '("a?")'],
    ['(put "a" "€" :external-format :latin-1)', signals("ext:character-encoding-error")],
    ['(put "a" (string (code-char #xd800)))', signals("ext:character-encoding-error")],
    [
      `(handler-bind ((error (lambda (e) (use-value #\\E e))))
         (lines (put "a" "1€2" :external-format :ascii)))`,
      '("1E2")',
    ],
  ],
  `(defun recovering (&rest restart)
     (handler-bind ((error (lambda (e) (declare (ignore e)) (apply #'invoke-restart restart))))
       (lines (put-octets "a" 97 233 98 10 128 10))))`,
);

const source = '#!/usr/bin/env cleat\n; é\n(setf (get :source :text) "é\nb")';
const savings = {
  plain: Buffer.from(source),
  marked: Buffer.from(`\ufeff${source}`),
  crlf: Buffer.from(source.replaceAll("\n", "\r\n")),
  cr: Buffer.from(source.replaceAll("\n", "\r")),
  little: Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le"),
  big: Buffer.from(`\ufeff${source}`, "utf16le").swap16(),
  unmarked: Buffer.from(source, "utf16le"),
};

lispCases(
  "source files, however they were saved",
  Object.entries(savings).map(([name, octets]): [string, string] => {
    writeFileSync(`${folder}/${name} é.lisp`, octets);
    const form = `(progn (remprop :source :text) (load "${name} é.lisp")
                         (map 'list #'char-code (get :source :text)))`;
    return [form, "(233 10 98)"];
  }),
);
