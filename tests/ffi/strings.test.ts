import { lispCases, signals } from "../support/lisp.ts";

lispCases(
  "foreign strings",
  [
    [
      '(with-foreign-string (p "añ😀") (list (foreign-string-length p) (convert-from-foreign-string p)))',
      '(7 "añ😀")',
    ],
    ['(with-foreign-string (p "abcdef") (convert-from-foreign-string p :length 2))', '"ab"'],
    ['(with-foreign-string (p "ab") (convert-from-foreign-string p :length 50))', '"ab"'],
    [
      `(with-foreign-string (p (coerce '(#\\a #\\Nul #\\b) 'string))
         (map 'list #'char-code (convert-from-foreign-string p :length 3 :null-terminated-p nil)))`,
      "(97 0 98)",
    ],
    [
      '(with-foreign-string (p "ab") (convert-from-foreign-string p :length 50 :null-terminated-p nil))',
      signals("error", /outside/),
    ],
    [
      `(with-foreign-object (p '(:array :char 2))
         (dotimes (i 2) (setf (deref-array p '(:array :char) i) #\\x))
         (convert-from-foreign-string p))`,
      '"xx"',
    ],
    [
      "(with-foreign-string (p nil) (list (null-pointer-p p) (convert-from-foreign-string p)))",
      "(T NIL)",
    ],
    ["(convert-to-foreign-string 5)", signals("type-error")],
    ['(convert-from-foreign-string (with-foreign-string (p "a") p))', signals("error", /freed/)],
    ['(with-foreign-string (p "ab") (convert-from-foreign-usb8 p 3))', "#(97 98 0)"],
    [
      `(with-foreign-string (p (make-string 3000000 :initial-element #\\é))
         (count #\\é (convert-from-foreign-string p)))`,
      "3000000",
    ],
    ['(with-cstrings ((a "x") (b a)) (declare (string a b)) (list a b))', '("x" "x")'],
    [
      `(loop for encoding in *foreign-encodings*
             always (with-foreign-string (p "text" encoding)
                      (equal (convert-from-foreign-string p :encoding encoding) "text")))`,
      "T",
    ],
    ['(string-to-octets "é" :encoding :latin-1)', "#(233)"],
    ['(string-to-octets "é" :encoding :ucs-2 :null-terminate t)', "#(233 0 0 0)"],
    ['(string-to-octets "日本" :encoding :sjis)', "#(147 250 150 123)"],
    ['(string-to-octets "日本" :encoding :gbk)', "#(200 213 177 190)"],
    ["(octets-to-string #(147 250 150 123) :encoding :sjis)", '"日本"'],
    ['(let ((*default-foreign-encoding* :latin-1)) (foreign-encoded-octet-count "éé"))', "2"],
    ['(string-to-octets "é" :encoding :ascii)', signals("error", /ASCII has no character U\+00E9/)],
    ['(string-to-octets "😀" :encoding :ucs-2)', signals("error", /U\+1F600/)],
    ["(string-to-octets (string (code-char #xd800)))", signals("error", /U\+D800/)],
    ['(string-to-octets "a" :encoding :morse)', signals("error", /MORSE/)],
    ["(octets-to-string #(255))", signals("error", /not valid UTF-8/)],
    ["(octets-to-string #(256))", signals("type-error")],
    [
      `(def-function "strchr" ((s :cstring) (c :int)) :returning :cstring)
       (length (strchr (make-string 3000000 :initial-element #\\a) 97))`,
      "3000000",
    ],
    ['(with-foreign-string (p "aé" :latin-1) (strchr p 97))', signals("error", /not valid UTF-8/)],
    ["(char-code (char (strchr (coerce (list #\\a (code-char #xfffd)) 'string) 97) 1))", "65533"],
  ],
  "(use-package :uffi)",
);

lispCases(
  "the lifetime of a cstring",
  [
    [
      `(uffi:with-cstrings ((one "a:hello") (two "b:world"))
         (mapcar #'uffi:convert-from-foreign-string (list (find-colon one 58) (find-colon two 58))))`,
      '(":hello" ":world")',
    ],
    [
      `(let* ((text (uffi:convert-to-cstring "left:right"))
              (addresses (loop repeat 2 collect (uffi:pointer-address (find-colon text 58)))))
         (uffi:free-cstring text)
         (list (apply #'= addresses) text))`,
      '(T "left:right")',
    ],
    [
      `(uffi:with-cstring (text "a:b")
         (let ((before (find-colon text 58)))
           (setf (char text 2) #\\z)
           (mapcar #'uffi:convert-from-foreign-string (list (find-colon text 58) before))))`,
      '(":z" ":b")',
    ],
    [
      `(uffi:with-cstring (buffer (make-string 8))
         (copy-text buffer "filled")
         (uffi:convert-from-cstring buffer))`,
      '"filled"',
    ],
    ["(uffi:with-cstring (text nil) (uffi:convert-from-cstring text))", "NIL"],
  ],
  `(uffi:def-function ("strchr" find-colon) ((text :cstring) (wanted :int)) :returning (* :char))
   (uffi:def-function ("strcpy" copy-text) ((to :cstring) (from :cstring)))`,
);
