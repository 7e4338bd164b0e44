/** The primitives under UFFI and the FFI package. The operators themselves are in `lisp/`. */
import "./callbacks.ts";
import "./cstrings.ts";
import "./linking.ts";
import "./objects.ts";
import "./open-coding.ts";
import "./strings.ts";
