;;;; Numbers and characters.

(in-package :cleat-core)

(docstrings
 + "The sum of the NUMBERS, or 0 if there are none."
 - "NUMBER less all the others, or its negation if it stands alone."
 * "The product of the NUMBERS, or 1 if there are none."
 / "NUMBER divided by all the others, or its reciprocal if it stands alone. Integers give a ratio."
 1+ "NUMBER plus one."
 1- "NUMBER minus one."
 max "The greatest of the real numbers."
 min "The least of the real numbers."
 minusp "True if NUMBER is less than zero."
 plusp "True if NUMBER is greater than zero."
 zerop "True if NUMBER is a zero of any type."
 evenp "True if the integer is divisible by two."
 oddp "True if the integer is not divisible by two."
 abs "The distance of NUMBER from zero."
 signum "-1, 0 or 1 by the sign of NUMBER, in its type. A complex is scaled to length 1."
 gcd "The greatest common divisor of the INTEGERS, or 0 if there are none."
 lcm "The least common multiple of the INTEGERS, or 1 if there are none."
 mod "The remainder of FLOOR, which has the sign of DIVISOR."
 rem "The remainder of TRUNCATE, which has the sign of NUMBER."
 exp "e to the power NUMBER."
 expt "BASE-NUMBER to the power POWER-NUMBER. A rational to an integer power is exact."
 log "The logarithm of NUMBER to BASE, or the natural one. That of a negative number is complex."
 sqrt "The principal square root of NUMBER. That of a negative number is complex."
 isqrt "The greatest integer whose square is at most NATURAL."
 atan "The arc tangent of NUMBER-1 in radians. With NUMBER-2 as x, the angle of that point."
 cis "The complex number of length 1 at the angle RADIANS."
 complex "The number with these parts. With rational parts and no imaginary one, it is rational."
 conjugate "NUMBER with its imaginary part negated."
 phase "The angle of NUMBER in the complex plane, from -pi to pi."
 realpart "The real part of NUMBER."
 imagpart "The imaginary part of NUMBER, which for a real is zero."
 upgraded-complex-part-type "The type in which parts of the type TYPESPEC are kept in a complex."
 numerator "The numerator of RATIONAL in lowest terms, which carries the sign."
 denominator "The denominator of RATIONAL in lowest terms, which is positive."
 rational "The rational that is exactly equal to NUMBER."
 rationalize "The simplest rational that rounds to the float NUMBER: 1/10 for 0.1."
 random "A random number from zero up to but not including LIMIT, and of its type."
 make-random-state "A copy of STATE, or for NIL of the current one. For T, a freshly seeded state."
 parse-integer "The integer written in STRING, and the index where reading stopped.
Other text is an error unless JUNK-ALLOWED, when a lack of digits gives NIL."
 float "NUMBER as a float of the format of PROTOTYPE. Without one, a rational becomes single."
 decode-float "Returns the significand of FLOAT, from 1/2 up to 1, its exponent of 2, and its sign."
 integer-decode-float "Returns three integers: the significand of FLOAT, its exponent, and its sign."
 scale-float "FLOAT times 2 to the power INTEGER."
 float-radix "The base in which FLOAT is represented, which is 2."
 float-sign "The magnitude of FLOAT-2, or of 1, with the sign of FLOAT-1."
 float-digits "How many binary digits the format of FLOAT has."
 float-precision "How many binary digits of FLOAT are significant: 0 for zero, few for a denormal.")

(docstring-family "True if ~a."
 (= "all the numbers have the same value, whatever their types")
 (/= "no two of the numbers have the same value")
 (< "each number is less than the next")
 (> "each number is greater than the next")
 (<= "no number is greater than the next")
 (>= "no number is less than the next"))

(docstring-family "NUMBER divided by DIVISOR and rounded ~a, as ~a, and the remainder."
 (floor "down" "an integer") (ffloor "down" "a float")
 (ceiling "up" "an integer") (fceiling "up" "a float")
 (truncate "towards zero" "an integer") (ftruncate "towards zero" "a float")
 (round "to the nearest, a half to even" "an integer")
 (fround "to the nearest, a half to even" "a float"))

(docstring-family "The ~a of NUMBER~@[, ~a~]."
 (sin "sine" "which is in radians") (cos "cosine" "which is in radians")
 (tan "tangent" "which is in radians")
 (asin "arc sine" "in radians") (acos "arc cosine" "in radians")
 (sinh "hyperbolic sine" nil) (cosh "hyperbolic cosine" nil) (tanh "hyperbolic tangent" nil)
 (asinh "inverse hyperbolic sine" nil) (acosh "inverse hyperbolic cosine" nil)
 (atanh "inverse hyperbolic tangent" nil))

;;; Bits

(docstrings
 ash "INTEGER shifted left by COUNT bits, or right if COUNT is negative."
 integer-length "How many bits INTEGER needs in two's complement, not counting the sign."
 boole "Combines the bits of two integers by OP, a constant such as BOOLE-XOR."
 logbitp "True if the bit of INTEGER with the weight 2 to the power INDEX is 1."
 logcount "How many bits of INTEGER are 1, or for a negative integer, 0."
 logtest "True if some bit is 1 in both integers."
 lognot "INTEGER with every bit inverted, which is -1 minus INTEGER."
 logeqv "The bitwise equivalence of the INTEGERS, or -1 if there are none."
 byte "A specifier of the SIZE bits that begin at bit POSITION, for LDB and DPB."
 byte-size "How many bits BYTESPEC covers."
 byte-position "The number of the lowest bit that BYTESPEC covers."
 ldb "The bits of INTEGER that BYTESPEC covers, moved down to bit 0. SETF changes them."
 ldb-test "True if any bit of INTEGER that BYTESPEC covers is 1."
 mask-field "INTEGER with all bits cleared but those that BYTESPEC covers. SETF changes them."
 dpb "INTEGER with the low bits of NEWBYTE in the place that BYTESPEC covers."
 deposit-field "INTEGER with the bits that BYTESPEC covers taken from the same place in NEWBYTE.")

(docstring-family "The integer whose bits are 1 where ~a."
 (logand "those of all the INTEGERS are")
 (logior "those of any of the INTEGERS are")
 (logxor "those of an odd number of the INTEGERS are")
 (lognand "either integer has 0")
 (lognor "both integers have 0")
 (logandc1 "INTEGER-1 has 0 and INTEGER-2 has 1")
 (logandc2 "INTEGER-1 has 1 and INTEGER-2 has 0")
 (logorc1 "INTEGER-1 has 0 or INTEGER-2 has 1")
 (logorc2 "INTEGER-1 has 1 or INTEGER-2 has 0"))

;;; Characters

(docstrings
 character "The character that a character, or a string or symbol of length 1, stands for."
 alpha-char-p "True if CHARACTER is a letter."
 alphanumericp "True if CHARACTER is a letter or a digit."
 digit-char "The character for the digit WEIGHT in RADIX, or NIL if there is none."
 digit-char-p "The value of CHAR as a digit in RADIX, or NIL if it is not one."
 graphic-char-p "True if CHARACTER is printed as a glyph or a space, unlike a control character."
 standard-char-p "True if CHARACTER is a newline or one of the 95 printing characters of ASCII."
 char-upcase "The upper-case partner of CHARACTER, or itself if it has none."
 char-downcase "The lower-case partner of CHARACTER, or itself if it has none."
 upper-case-p "True if CHARACTER is an upper-case letter with a lower-case partner."
 lower-case-p "True if CHARACTER is a lower-case letter with an upper-case partner."
 both-case-p "True if CHARACTER has a partner in the other case."
 char-code "The Unicode code point of CHARACTER."
 char-int "An integer that identifies CHARACTER. In Cleat it is the CHAR-CODE."
 code-char "The character with the Unicode code point CODE."
 char-name "The name of CHARACTER as a string, such as \"Space\", or NIL."
 name-char "The character called NAME, in any case, or NIL.")

(docstring-family "True if ~a~:[~;, ignoring case~]."
 (char= "all the characters are the same" nil)
 (char-equal "all the characters are the same" t)
 (char/= "no two of the characters are the same" nil)
 (char-not-equal "no two of the characters are the same" t)
 (char< "each character comes before the next" nil)
 (char-lessp "each character comes before the next" t)
 (char> "each character comes after the next" nil)
 (char-greaterp "each character comes after the next" t)
 (char<= "no character comes after the next" nil)
 (char-not-greaterp "no character comes after the next" t)
 (char>= "no character comes before the next" nil)
 (char-not-lessp "no character comes before the next" t))
