/** Chapter 5 of the standard, as far as it is functions of the kernel. */
import "./calling.ts";
import "./function-names.ts";
import "./variable-names.ts";
