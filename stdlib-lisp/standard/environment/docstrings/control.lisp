;;;; Evaluation, control, types, conditions, objects, symbols, packages and the environment.

(in-package :cleat-core)

;;; Evaluation and compilation

(docstrings
 lambda "A function of LAMBDA-LIST that runs BODY, and closes over the bindings around it."
 eval "Evaluates FORM with the current dynamic bindings and no lexical ones."
 eval-when "Runs FORMS only in the SITUATIONS named: :COMPILE-TOPLEVEL, :LOAD-TOPLEVEL or :EXECUTE."
 load-time-value "The value that FORM had, once, when the surrounding code was loaded."
 quote "Returns OBJECT unevaluated. It is also written 'OBJECT."
 compiler-macro-function "The expander of the compiler macro NAME, or NIL. SETF changes it."
 define-compiler-macro "Defines how the compiler may rewrite calls of the function NAME.
To decline, return the &WHOLE form."
 defmacro "Defines a macro: BODY gets a form's parts unevaluated, and returns code to replace it."
 macro-function "The expander of the macro SYMBOL, a function of a form and an environment, or NIL."
 macroexpand "Expands FORM until it is no macro form. The second value says whether it was one."
 macroexpand-1 "Expands FORM once if it is a macro form. The second value says whether it was."
 symbol-macrolet "Runs BODY where each (SYMBOL EXPANSION) makes SYMBOL stand for that form."
 proclaim "Makes the declaration SPECIFIER hold globally."
 declaim "Makes the unevaluated declarations hold globally, and at top level also while compiling."
 locally "Runs BODY under the declarations at its start."
 the "Returns the values of FORM, and asserts that they are of TYPE."
 special-operator-p "True if SYMBOL names one of the 25 special operators, such as IF."
 constantp "True if FORM is known always to have the same value, as a literal or a constant has."
 load "Runs a source file or a compiled file. *PACKAGE* and *READTABLE* are restored afterwards.")

;;; Data and control flow

(docstrings
 apply "Calls FUNCTION with the arguments, of which the last is a list of further ones."
 defun "Defines the global function NAME. Its BODY is a block of that name."
 fdefinition "The global function called NAME, which is a symbol or (SETF SYMBOL). SETF changes it."
 fboundp "True if NAME is a global function, macro or special operator."
 fmakunbound "Removes the global function or macro NAME, and returns NAME."
 flet "Runs BODY with local functions, each (NAME LAMBDA-LIST FORM...), that cannot see each other."
 labels "Runs BODY with local functions, each (NAME LAMBDA-LIST FORM...), that can call each other."
 macrolet "Runs BODY with local macros, each (NAME LAMBDA-LIST FORM...)."
 funcall "Calls FUNCTION, or the global function of a symbol, with the ARGUMENTS."
 function "The function that a name or a lambda expression stands for here. Also written #'NAME."
 function-lambda-expression "Returns the source of FUNCTION, which Cleat gives as NIL, whether it
may be a closure, and its name."
 functionp "True if OBJECT is a function. A symbol that names one is not."
 compiled-function-p "True if OBJECT is a compiled function, as every function in Cleat is."
 destructuring-bind "Runs BODY with the variables of LAMBDA-LIST bound to the parts of a list."
 let "Computes the values of all BINDINGS, each (VARIABLE FORM), then binds them and runs BODY."
 let* "Makes the BINDINGS one by one, so that each form sees those before it, and runs BODY."
 progv "Runs FORMS with a computed list of SYMBOLS dynamically bound to a list of VALUES."
 setq "Assigns each variable the value of the form after it, in turn, and returns the last value."
 block "Runs FORMS, from which (RETURN-FROM NAME VALUE) leaves at once."
 catch "Runs FORMS, from which a THROW to the value of TAG leaves, even in a function they call."
 go "Jumps to TAG in an enclosing TAGBODY."
 return-from "Leaves the enclosing block called NAME, which then has the values of RESULT."
 tagbody "Runs the STATEMENTS and returns NIL. A symbol or integer among them is a label for GO."
 throw "Leaves the innermost running CATCH whose tag is EQ to TAG, with the values of RESULT."
 unwind-protect "Returns the values of PROTECTED-FORM. However that is left, runs CLEANUP-FORMS."
 not "T if OBJECT is NIL, and otherwise NIL."
 eq "True if X and Y are the very same object. For numbers and characters use EQL."
 eql "True if X and Y are the same object, the same character, or equal numbers of one type."
 equal "Like EQL, but compares conses, strings, bit vectors and pathnames by their contents."
 equalp "Like EQUAL, but ignores case and the types of numbers, and also looks into arrays,
structures and hash tables."
 identity "Returns OBJECT."
 complement "A function that is true of just those arguments of which FUNCTION is false."
 constantly "A function that takes any arguments and returns VALUE."
 every "True unless PREDICATE is false of some element, or of parallel elements of the sequences."
 some "The first true value that PREDICATE gives for parallel elements of the sequences, or NIL."
 notevery "True if PREDICATE is false of some element, or of parallel elements of the sequences."
 notany "True if PREDICATE is true of no element, nor of any parallel elements of the sequences."
 if "Evaluates THEN if TEST is true, and otherwise ELSE."
 multiple-value-call "Calls FUNCTION with all the values of all the FORMS."
 multiple-value-prog1 "Evaluates the forms in order, and returns all the values of the first."
 values "Returns the OBJECTS as multiple values."
 values-list "Returns the elements of LIST as multiple values."
 progn "Evaluates FORMS in order, and returns the values of the last.")

;;; Types and objects

(docstrings
 coerce "OBJECT converted to RESULT-TYPE: a kind of sequence, float, complex, character or function."
 subtypep "Whether every object of TYPE-1 is of TYPE-2, and whether that answer is certain."
 type-of "A type specifier that describes OBJECT closely."
 typep "True if OBJECT is of the type that TYPE-SPECIFIER describes."
 class-of "The class of which OBJECT is a direct instance."
 slot-boundp "True if the slot NAME of OBJECT has a value."
 slot-value "The value in the slot NAME of OBJECT. SETF changes it."
 copy-structure "A new structure of the same type, with the same objects in its slots.")

(docstring-family "The ~a that a condition of type ~a holds."
 (arithmetic-error-operands "list of operands" arithmetic-error)
 (arithmetic-error-operation "name of the failed operation" arithmetic-error)
 (cell-error-name "name of the variable, function or slot" cell-error)
 (file-error-pathname "pathname" file-error)
 (package-error-package "package, or package name," package-error)
 (print-not-readable-object "unprintable object" print-not-readable)
 (simple-condition-format-arguments "list of arguments for FORMAT" simple-condition)
 (simple-condition-format-control "format control" simple-condition)
 (stream-error-stream "stream" stream-error)
 (type-error-datum "offending object" type-error)
 (type-error-expected-type "specifier of the wanted type" type-error)
 (unbound-slot-instance "object with the empty slot" unbound-slot))

(docstring-family "True if OBJECT is ~a."
 (symbolp "a symbol")
 (keywordp "a symbol of the KEYWORD package")
 (packagep "a package")
 (numberp "a number")
 (complexp "a complex number")
 (realp "a rational or a float")
 (rationalp "an integer or a ratio")
 (integerp "an integer")
 (floatp "a floating-point number")
 (random-state-p "a random state")
 (characterp "a character")
 (consp "a cons")
 (atom "anything but a cons")
 (listp "a cons or NIL")
 (null "NIL, the empty list")
 (arrayp "an array, which strings and vectors are too")
 (vectorp "an array of one dimension")
 (simple-vector-p "a vector that can hold anything, and is not adjustable, displaced or filled")
 (bit-vector-p "a vector specialised for bits")
 (simple-bit-vector-p "a bit vector that is not adjustable or displaced, and has no fill pointer")
 (stringp "a string")
 (simple-string-p "a string that is not adjustable or displaced, and has no fill pointer")
 (hash-table-p "a hash table")
 (pathnamep "a pathname. A string is not one")
 (streamp "a stream")
 (readtablep "a readtable"))

;;; Symbols and packages

(docstrings
 make-symbol "A new symbol called NAME that is in no package."
 copy-symbol "A new uninterned symbol of the same name.
With COPY-PROPERTIES it gets the value, function and property list too."
 gensym "A new uninterned symbol, named by the prefix X, or G, and a counter."
 gentemp "Interns in PACKAGE a symbol that it did not have, named by PREFIX and a number."
 symbol-function "The global function of a symbol. SETF changes it."
 symbol-name "The string that names SYMBOL."
 symbol-package "The home package of SYMBOL, or NIL if it is uninterned."
 symbol-plist "The property list of SYMBOL. SETF replaces it."
 symbol-value "The current value of SYMBOL as a special variable. SETF changes it."
 get "The property INDICATOR of SYMBOL, or DEFAULT. SETF changes it."
 remprop "Removes the property INDICATOR of SYMBOL, and says whether it had one."
 boundp "True if SYMBOL has a value as a special variable or a constant."
 makunbound "Leaves the special variable SYMBOL without a value, and returns SYMBOL."
 set "Gives VALUE to the special variable that SYMBOL, which is evaluated, names."
 export "Makes SYMBOLS external in PACKAGE, so that its users see them."
 unexport "Makes external SYMBOLS of PACKAGE internal."
 find-symbol "The symbol called NAME in PACKAGE, and :INTERNAL, :EXTERNAL or :INHERITED.
Both values are NIL if there is none."
 find-package "The package with that name or nickname, or NIL."
 find-all-symbols "A list of the symbols called NAME, from every package."
 import "Makes SYMBOLS present in PACKAGE, so that they need no prefix there."
 list-all-packages "A fresh list of the packages that exist."
 rename-package "Replaces the name and all the nicknames of PACKAGE."
 shadow "Gives PACKAGE symbols of its own with these names, which hide any that it inherits."
 shadowing-import "Imports SYMBOLS into PACKAGE, in place of any others of the same names."
 delete-package "Removes PACKAGE. The symbols whose home it was become uninterned."
 make-package "Makes and returns a package called NAME, which inherits from the packages in USE."
 unintern "Removes SYMBOL from PACKAGE, and says whether it was present."
 in-package "Makes the package NAME current, for the rest of the file or session."
 use-package "Makes PACKAGE inherit the external symbols of PACKAGES-TO-USE."
 unuse-package "Stops PACKAGE from inheriting the symbols of PACKAGES-TO-UNUSE."
 intern "The symbol called NAME in PACKAGE, made if need be.
The second value is as for FIND-SYMBOL, and so NIL for a new symbol."
 package-name "The name of PACKAGE as a string, or NIL if it has been deleted."
 package-nicknames "A list of the other global names of PACKAGE."
 package-shadowing-symbols "A list of the symbols of PACKAGE that hide inherited ones."
 package-use-list "A list of the packages from which PACKAGE inherits."
 package-used-by-list "A list of the packages that inherit from PACKAGE.")

;;; The environment

(docstrings
 decode-universal-time "Returns the second, minute, hour, date, month, year, weekday (0 is Monday),
whether it is summer time, and the zone in hours west of Greenwich."
 encode-universal-time "The seconds from the start of 1900 in Greenwich to that time.
Without TIME-ZONE, which is in hours west, the time is local."
 get-universal-time "The seconds since the start of 1900 in Greenwich."
 get-decoded-time "The present local time, as the nine values of DECODE-UNIVERSAL-TIME."
 get-internal-real-time "A clock for measuring elapsed time, in INTERNAL-TIME-UNITS-PER-SECOND."
 get-internal-run-time "The processor time used so far, in INTERNAL-TIME-UNITS-PER-SECOND."
 sleep "Waits for SECONDS, which may be a fraction, and returns NIL."
 lisp-implementation-type "The name of this Lisp: \"Cleat\"."
 lisp-implementation-version "The version of Cleat, as a string."
 short-site-name "A brief name for where this computer is. Cleat knows none, and returns NIL."
 long-site-name "A full name for where this computer is. Cleat knows none, and returns NIL."
 machine-instance "This computer's host name."
 machine-type "The processor's architecture, such as \"X86-64\"."
 machine-version "The processor's model, or NIL."
 software-type "The name of the operating system."
 software-version "The release of the operating system."
 user-homedir-pathname "The user's home directory, as a pathname.")
