import "./parse-integer.ts";
/** Chapter 16 of the standard. CHAR and SCHAR are with the other array accessors. */
import "./comparison.ts";
import "./conversion.ts";
