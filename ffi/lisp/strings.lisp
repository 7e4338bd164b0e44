;;;; A cstring is a Lisp string, of which C sees a copy. A foreign string is in C's memory.

(in-package :cleat-ffi)

(defconstant uffi:+null-cstring-pointer+ nil
  "The cstring that is NULL.")

(defvar uffi:*default-foreign-encoding* nil
  "The encoding of foreign strings where none is given. NIL stands for :UTF-8.")

(defvar uffi:*foreign-encodings* (ext:all-encodings)
  "The encodings that foreign strings can have.")

(declaim (inline uffi:convert-to-cstring uffi:free-cstring))

(defun uffi:convert-to-cstring (string)
  "Return a cstring for STRING, to pass as a :CSTRING. NIL is NULL.
C gets the same address in every call, and may use it until FREE-CSTRING."
  (make-cstring string))

(defun uffi:convert-from-cstring (cstring)
  "Return the Lisp string for CSTRING, or NIL for NULL."
  (if (or (null cstring) (stringp cstring))
      (cstring-contents cstring)
      (read-foreign-string cstring nil nil t)))

(defun uffi:free-cstring (cstring)
  "Free the memory that C sees of CSTRING, which CONVERT-TO-CSTRING made."
  (release-cstring cstring))

(defmacro uffi:with-cstring ((variable string) &body body)
  "Run BODY with VARIABLE bound to a cstring for STRING, which is freed on every exit."
  (expand-with-foreign-memory variable `(make-cstring ,string) body 'release-cstring))

(defmacro uffi:with-cstrings (bindings &body body)
  "Like WITH-CSTRING, for each (VARIABLE STRING) in turn."
  (expand-foreign-bindings 'uffi:with-cstring bindings body))

(defun uffi:allocate-foreign-string (size &key (unsigned t))
  "Return a pointer to SIZE new bytes and a zero after them, which FREE-FOREIGN-OBJECT frees."
  (allocate-foreign-memory (if unsigned :unsigned-char :char) (1+ (the (integer 0) size))))

(defun uffi:convert-to-foreign-string (string &optional encoding)
  "Return a pointer to a copy of STRING, which FREE-FOREIGN-OBJECT frees. NIL gives NULL.
Any other symbol, or a character, stands for its name."
  (write-foreign-string (and string (string string)) (or encoding uffi:*default-foreign-encoding*)))

(defun uffi:convert-from-foreign-string (pointer &key length encoding (null-terminated-p t))
  "Return the string at POINTER, or NIL for NULL. It takes at most LENGTH bytes.
It ends at the first zero, unless LENGTH is given and NULL-TERMINATED-P is false."
  (read-foreign-string pointer (or encoding uffi:*default-foreign-encoding*)
                       length null-terminated-p))

(defun ffi:convert-from-foreign-string (pointer &key length encoding (null-terminated-p t))
  "Like UFFI:CONVERT-FROM-FOREIGN-STRING. With NULL-TERMINATED-P false and no encoding, the string
is binary: each byte becomes the character of that code."
  (read-foreign-string pointer
                       (or encoding uffi:*default-foreign-encoding*
                           (and (not null-terminated-p) :latin-1))
                       length null-terminated-p))

(defmacro uffi:with-foreign-string ((variable string &optional encoding) &body body)
  "Run BODY with VARIABLE pointing to a copy of STRING, which is freed on every exit."
  (expand-with-foreign-memory variable `(uffi:convert-to-foreign-string ,string ,encoding) body))

(defmacro uffi:with-foreign-strings (bindings &body body)
  "Like WITH-FOREIGN-STRING, for each (VARIABLE STRING) in turn."
  (expand-foreign-bindings 'uffi:with-foreign-string bindings body))

(defun uffi:foreign-string-length (pointer)
  "Return the number of bytes at POINTER before the first zero."
  (measure-foreign-string pointer))

(defun uffi:convert-from-foreign-usb8 (pointer length)
  "Return a new vector of the LENGTH octets at POINTER."
  (read-foreign-octets pointer length))

(defun uffi:string-to-octets (string &key encoding null-terminate)
  "Return the octets of STRING in ENCODING, followed by a zero if NULL-TERMINATE is true."
  (encode-foreign-octets string (or encoding uffi:*default-foreign-encoding*) null-terminate))

(defun uffi:octets-to-string (octets &key encoding)
  "Return the string that the vector OCTETS holds in ENCODING."
  (decode-foreign-octets octets (or encoding uffi:*default-foreign-encoding*)))

(defun uffi:foreign-encoded-octet-count (string &key encoding)
  "Return the number of octets that STRING takes in ENCODING."
  (length (uffi:string-to-octets string :encoding encoding)))
