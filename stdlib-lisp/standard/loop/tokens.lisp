;;;; Reading LOOP's tokens. A loop keyword is any symbol with the right name; the parser sees it as
;;;; the symbol of that name in the KEYWORD package.

(in-package :cleat-core)

(defstruct (loop-parser (:copier nil) (:predicate nil)
                        (:constructor make-loop-parser (tokens environment)))
  "TOKENS are those not yet read, and START is where the current clause began. VARIABLES are those
that the clauses so far bind."
  tokens environment start variables)

(defun loop-clause-so-far (parser)
  (ldiff (loop-parser-start parser) (loop-parser-tokens parser)))

(defun loop-syntax-error (parser control &rest arguments)
  (apply #'loop-clause-error (loop-clause-so-far parser) control arguments))

(defun loop-keyword (token)
  (and token (symbolp token) (values (intern (symbol-name token) "KEYWORD"))))

(defun next-loop-token (parser description)
  "Reads a token. DESCRIPTION says what it should be, in case there is none."
  (unless (loop-parser-tokens parser)
    (loop-syntax-error parser "the loop ends where ~a should follow" description))
  (pop (loop-parser-tokens parser)))

(defun next-loop-form (parser)
  (next-loop-token parser "a form"))

(defun accept-loop-keyword (parser keywords)
  "If the next token is one of KEYWORDS, reads it and returns that keyword."
  (let ((token (first (loop-parser-tokens parser))))
    (when (and token (symbolp token))
      (let ((name (symbol-name token)))
        (dolist (keyword keywords)
          (when (string= name (symbol-name keyword))
            (pop (loop-parser-tokens parser))
            (return keyword)))))))

(defun unexpected-loop-token (parser description)
  (let ((token (next-loop-token parser description)))
    (loop-syntax-error parser "found ~s where ~a should be" token description)))

(defun next-loop-compound-forms (parser)
  "Reads one compound form or more."
  (do ((forms '() (cons (pop (loop-parser-tokens parser)) forms)))
      ((atom (first (loop-parser-tokens parser)))
       (or (nreverse forms) (unexpected-loop-token parser "a compound form")))))

(defun accept-loop-type (parser &optional treep)
  "Reads a type if one is next, and otherwise returns NIL. Like other implementations, it takes the
common type names without OF-TYPE, and if TREEP is true a tree of types as well."
  (let ((tokens (loop-parser-tokens parser)))
    (cond ((null tokens) nil)
          ((accept-loop-keyword parser '(:of-type)) (next-loop-token parser "a type"))
          ((if (consp (first tokens))
               treep
               (member (first tokens)
                       '(fixnum float t nil integer number real rational ratio complex bit bignum
                         short-float single-float double-float long-float character base-char
                         standard-char symbol keyword atom cons list sequence array simple-array
                         vector simple-vector string simple-string bit-vector simple-bit-vector
                         function hash-table package stream)))
           (pop (loop-parser-tokens parser))))))

(defun note-loop-variables (parser pattern)
  "Checks the variables of PATTERN, a tree in which NIL stands for a part to skip."
  (do ((tail pattern (rest tail)))
      ((atom tail)
       (cond ((null tail))
             ((or (not (symbolp tail)) (eq tail t) (keywordp tail))
              (loop-syntax-error parser "~s cannot be a variable" tail))
             ((member tail (loop-parser-variables parser))
              (loop-syntax-error parser "the loop binds the variable ~s twice" tail))
             (t (push tail (loop-parser-variables parser)))))
    (note-loop-variables parser (first tail))))

(defun next-loop-pattern (parser)
  (let ((pattern (next-loop-token parser "a variable")))
    (note-loop-variables parser pattern)
    pattern))
