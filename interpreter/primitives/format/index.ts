/** The parts of FORMAT that work on JavaScript text. The rest is in `stdlib-lisp/standard/format/`. */
import "./case-conversion.ts";
import "./control-cache.ts";
import "./decimals.ts";
import "./fields.ts";
import "./plain-controls.ts";
