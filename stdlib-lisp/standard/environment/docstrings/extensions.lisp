;;;; The documentation of Cleat's own exported names that cannot carry a docstring where they are
;;;; defined. The kind SYMBOL is for a name that defines nothing global, such as a restart's.

(in-package :cleat-core)

(defvar *extension-docstrings* (make-hash-table :test #'equal)
  "By the names of a package, a symbol and a kind, so that filling it loads no package.")

(defun extension-docstring (symbol kind)
  (values (gethash (list (package-name (symbol-package symbol)) (symbol-name symbol) kind)
                   *extension-docstrings*)))

(defun note-extension-docstrings (package kind plist)
  (loop for (names text) on plist by #'cddr
        do (dolist (name (if (listp names) names (list names)))
             (setf (gethash (list package (symbol-name name) kind) *extension-docstrings*) text))))

(defmacro extension-docstrings (package kind &rest names-and-texts)
  "A list of names shares its text."
  `(note-extension-docstrings ,package ',kind ',names-and-texts))

(extension-docstrings "EXT" function
  :bits-double-float "The double float whose IEEE 754 encoding is the 64-bit integer BITS."
  :bits-single-float "The single float whose IEEE 754 encoding is the 32-bit integer BITS."
  :character-decoding-error-octets "The octets that could not be decoded."
  :character-encoding-error-code "The code of the character that could not be encoded."
  :chmod "Sets the permissions of FILE to the bits of MODE, such as #o644."
  :double-float-bits "The IEEE 754 encoding of a double float, as an unsigned integer."
  :environ "The environment of the process, as a list of strings NAME=VALUE."
  :exit "Another name for QUIT."
  :file-kind "One of :FILE, :DIRECTORY, :LINK and :SPECIAL, or NIL if FILE does not exist."
  :float-infinity-p "Whether FLOAT is infinite, of either sign."
  :float-nan-p "Whether FLOAT is a NaN."
  :getpid "The operating system's number for this process."
  :nan "A double float that is not a number."
  :single-float-bits "The IEEE 754 encoding of a single float, as an unsigned integer."
  :stack-overflow-size "The limit that the binding stack reached, or 0 for the control stack."
  :stack-overflow-type "Which stack was full: C-STACK or BINDING-STACK.")

(extension-docstrings "EXT" variable
  :*args* "The arguments that follow the script's name, as a list of strings."
  :*borrow-branches* "Whether a file that has branches for other Lisps and none for Cleat is read as
ECL or SBCL would read it. NIL never does, T does for code that uses their packages, and :ALL for any."
  :+ecl-version-number+ "The version of ECL whose extensions Cleat follows, as an integer."
  (:short-float-positive-infinity :single-float-positive-infinity
   :double-float-positive-infinity :long-float-positive-infinity)
  "The float of this format that is greater than every finite one."
  (:short-float-negative-infinity :single-float-negative-infinity
   :double-float-negative-infinity :long-float-negative-infinity)
  "The float of this format that is less than every finite one.")

(extension-docstrings "EXT" type
  :interactive-interrupt "Signalled on Ctrl-C, with a CONTINUE restart that carries on."
  :stack-overflow "Signalled when the control stack or the binding stack is full."
  :storage-exhausted "Signalled when the heap is full.")

(extension-docstrings "EXT" symbol
  :binding-stack "For GET-LIMIT and SET-LIMIT, the depth of special bindings."
  :c-stack "For GET-LIMIT and SET-LIMIT, the control stack."
  (:frame-stack :lisp-stack) "For GET-LIMIT and SET-LIMIT, a stack that ECL has and Cleat does not."
  :heap-size "For GET-LIMIT and SET-LIMIT, the heap."
  :use-external-format "A restart of a decoding error. It reads on in the format that it is given.")

(extension-docstrings "MP" function
  :make-barrier "A barrier at which processes wait until COUNT of them have arrived."
  :make-condition-variable "A condition variable on which no process is waiting."
  :make-lock "A free lock. Its owner may take a RECURSIVE one again."
  :make-rwlock "A free lock that many readers, or else one writer, may hold.")

(extension-docstrings "MP" type
  :process "A thread.")

(extension-docstrings "MP" symbol
  :allow-with-interrupts
  "A local macro of WITHOUT-INTERRUPTS. A WITH-INTERRUPTS within its body takes effect."
  :with-local-interrupts "A local macro of WITHOUT-INTERRUPTS. Its body can be interrupted."
  :with-restored-interrupts
  "A local macro of WITHOUT-INTERRUPTS. Its body can be interrupted if the code outside that can.")

(extension-docstrings "JS" function
  :error-value "What JavaScript threw, or rejected a promise with.")

(extension-docstrings "CLSQL-SYS" symbol
  :create-new "A restart of CONNECT, for a database that is open already. It opens another connection."
  :use-old "A restart of CONNECT, for a database that is open already. It returns that connection."
  (:day-duration :decode-duration :time-by-adding-duration :time-msec :time-p :time-sec
   :time-well-formed :timezone :wall-timestring)
  "Exported, as CLSQL 6.7 exports it, and like there not defined.")
