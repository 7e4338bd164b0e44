;;;; The documentation of the standard's special variables. It loads when DOCUMENTATION first needs it.

(in-package :cleat-core)

(defparameter *standard-variable-docstrings*
  '(* "The first value of the REPL's last entry."
    ** "The value that * had before its last."
    *** "The value that ** had before its last."
    + "The REPL's last entry."
    ++ "The value that + had before its last."
    +++ "The value that ++ had before its last."
    / "A list of all the values of the REPL's last entry."
    // "The value that / had before its last."
    /// "The value that // had before its last."
    - "The entry that the REPL is evaluating."

    *break-on-signals* "A type. Signalling a condition of it enters the debugger before any handler."
    *debugger-hook* "NIL, or a function of a condition and itself that runs before the debugger."
    *features* "The symbols that #+ and #- test for."
    *gensym-counter* "The number in the name of the next symbol that GENSYM makes."
    *macroexpand-hook* "The function that calls a macro's expander on a form and an environment."
    *modules* "The names of the modules that REQUIRE will not load again."
    *package* "The package in which the reader finds names, and relative to which they print."
    *random-state* "The state from which RANDOM draws, unless it is given another."

    *compile-file-pathname* "The file that COMPILE-FILE is reading, as it was named, or NIL."
    *compile-file-truename* "The truename of the file that COMPILE-FILE is reading, or NIL."
    *compile-print* "The default of COMPILE-FILE's :PRINT."
    *compile-verbose* "The default of COMPILE-FILE's :VERBOSE."
    *default-pathname-defaults* "What fills in the missing parts of a pathname, as its directory."
    *load-pathname* "The file that LOAD is reading, as it was named, or NIL."
    *load-truename* "The truename of the file that LOAD is reading, or NIL."
    *load-print* "Whether LOAD prints the values of each form, unless :PRINT says."
    *load-verbose* "Whether LOAD prints the name of the file, unless :VERBOSE says."

    *debug-io* "The stream on which the debugger talks with the user."
    *error-output* "The stream for warnings and messages of failure."
    *query-io* "The stream on which questions are asked, as by Y-OR-N-P."
    *standard-input* "The stream that is read when none is given."
    *standard-output* "The stream that is written when none is given, and by (FORMAT T ...)."
    *terminal-io* "The stream to and from the user's console."
    *trace-output* "The stream on which TRACE and TIME report."

    *print-array* "Whether an array that is not a string prints with its elements."
    *print-base* "The radix, from 2 to 36, in which rationals print."
    *print-case* "The case in which names print: :UPCASE, :DOWNCASE or :CAPITALIZE."
    *print-circle* "Whether shared and circular structure prints with the labels #N= and #N#."
    *print-escape* "Whether objects print with quotes and escapes, as by PRIN1 and not PRINC."
    *print-gensym* "Whether a symbol with no package prints after #:."
    *print-length* "How many elements of a list or array print before \"...\", or NIL for all."
    *print-level* "How deep a nest of objects prints before \"#\", or NIL for any depth."
    *print-lines* "How many lines the pretty printer writes before \"..\", or NIL for all."
    *print-miser-width* "The width at or below which the pretty printer saves room, or NIL."
    *print-pprint-dispatch* "The table that says how the pretty printer lays out each type."
    *print-pretty* "Whether output is broken into lines and indented."
    *print-radix* "Whether a rational prints with a mark of its radix, such as #x."
    *print-readably* "Whether an object must print so that READ can copy it, or else is an error."
    *print-right-margin* "The width that the pretty printer fills, or NIL for the stream's own."

    *read-base* "The radix, from 2 to 36, in which rationals are read."
    *read-default-float-format* "The type of a float that is written with E, or with no exponent."
    *read-eval* "Whether #. may evaluate. Bind it to NIL to read text that you do not trust."
    *read-suppress* "Whether the reader skips a form without making it, as it does for #+ and #-."
    *readtable* "The table that gives each character its meaning to the reader."))

(defun standard-variable-docstring (symbol)
  (getf *standard-variable-docstrings* symbol))
