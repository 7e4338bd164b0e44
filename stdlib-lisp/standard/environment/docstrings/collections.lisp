;;;; Conses, arrays, strings, sequences and hash tables.

(in-package :cleat-core)

;;; Conses

(docstrings
 cons "A new cons of CAR and CDR. If CDR is a list, that list with CAR in front."
 car "The first half of a cons, and so the first element of a list. That of NIL is NIL."
 cdr "The second half of a cons, and so a list without its first element. That of NIL is NIL."
 rest "LIST without its first element, as CDR gives it. SETF changes it."
 rplaca "Makes OBJECT the car of CONS, and returns CONS."
 rplacd "Makes OBJECT the cdr of CONS, and returns CONS."
 copy-tree "A copy of all the conses of TREE, which shares its leaves."
 tree-equal "True if the trees have the same shape, and their leaves satisfy TEST."
 copy-list "A new list of the same elements."
 list "A new list of the OBJECTS."
 list* "Like LIST, but the last argument is the tail of the result, not an element."
 list-length "The length of LIST, or NIL if it is circular."
 make-list "A new list of SIZE elements, each of them INITIAL-ELEMENT."
 nth "The element of LIST at index N, from 0, or NIL beyond its end. SETF changes it."
 nthcdr "LIST without its first N elements."
 endp "True if LIST is empty. Unlike NULL, it refuses what is not a list."
 append "A list of the elements of all the LISTS. The last is shared, and the others are copied."
 nconc "Joins the LISTS by changing the end of each but the last, and returns the whole."
 revappend "The elements of LIST in reverse order, in new conses, followed by TAIL."
 nreconc "Like REVAPPEND, but reuses the conses of LIST."
 butlast "A copy of LIST without its last N elements, or its last one."
 nbutlast "Like BUTLAST, but cuts LIST itself."
 last "The last N conses of LIST, or the last one. That is a list, not an element."
 ldiff "A copy of the part of LIST that comes before its tail OBJECT."
 tailp "True if OBJECT is LIST or one of its tails."
 mapcar "A list of what FUNCTION gives for parallel elements of the lists, up to the shortest's end."
 mapc "Calls FUNCTION on parallel elements of the lists, for its effects, and returns LIST."
 mapcan "Like MAPCAR, but joins the results, which are lists, with NCONC."
 maplist "A list of what FUNCTION gives for the lists, then for their cdrs, and so on."
 mapl "Calls FUNCTION on the lists, then on their cdrs, and so on, and returns LIST."
 mapcon "Like MAPLIST, but joins the results, which are lists, with NCONC."
 acons "ALIST with the pair (KEY . DATUM) in front."
 copy-alist "A copy of ALIST and of each of its pairs."
 pairlis "ALIST with a pair in front for each of the KEYS and the matching one of the DATA."
 get-properties "Finds the first key of PLIST among INDICATORS. Returns it, its value and the tail."
 getf "The value after INDICATOR in the property list PLIST, or DEFAULT. SETF changes it."
 adjoin "LIST, with ITEM in front unless it is a member already."
 subsetp "True if every element of LIST-1 is in LIST-2.")

(macrolet ((accessors ()
             `(docstrings
               ,@(loop for length from 2 to 4
                       append (loop for bits below (expt 2 length)
                                    for path = (loop for bit below length
                                                     collect (if (logbitp bit bits) "D" "A"))
                                    collect (intern (format nil "C~{~a~}R" path))
                                    collect (format nil "The ~{C~aR of ~^the ~}LIST. SETF changes it."
                                                    path)))
               ,@(loop for number from 1 to 10
                       collect (intern (format nil "~:@(~:r~)" number))
                       collect (format nil "The ~:r element of LIST, or NIL if it is too short. ~
                                            SETF changes it." number)))))
  (accessors))

(docstring-family "A list of the elements that are in ~a, in any order.~@[ It may destroy ~a.~]"
 (union "either list" nil) (nunion "either list" "both")
 (intersection "both lists" nil) (nintersection "both lists" "LIST-1")
 (set-difference "LIST-1 but not LIST-2" nil) (nset-difference "LIST-1 but not LIST-2" "LIST-1")
 (set-exclusive-or "just one of the lists" nil) (nset-exclusive-or "just one of the lists" "both"))

(docstring-family "TREE with ~a.~:[ TREE itself is not changed~; It may destroy TREE~]."
 (subst "NEW for each subtree or leaf that matches OLD" nil)
 (nsubst "NEW for each subtree or leaf that matches OLD" t)
 (subst-if "NEW for each subtree or leaf that satisfies PREDICATE" nil)
 (nsubst-if "NEW for each subtree or leaf that satisfies PREDICATE" t)
 (subst-if-not "NEW for each subtree or leaf that fails PREDICATE" nil)
 (nsubst-if-not "NEW for each subtree or leaf that fails PREDICATE" t)
 (sublis "each key of ALIST replaced by its value" nil)
 (nsublis "each key of ALIST replaced by its value" t))

(defmacro docstring-triples (&rest names-and-controls)
  "For each name, and its -IF and -IF-NOT forms. The control is given how an element is chosen."
  `(docstrings
    ,@(loop for (name control) on names-and-controls by #'cddr
            append (loop for (suffix choice) in '(("" "matches ITEM, by EQL or TEST")
                                                  ("-IF" "satisfies PREDICATE")
                                                  ("-IF-NOT" "fails PREDICATE"))
                         collect (intern (format nil "~a~a" name suffix))
                         collect (format nil control choice)))))

(docstring-triples
 member "The tail of LIST that begins with the first element that ~a, or NIL."
 assoc "The first pair of ALIST whose car ~a, or NIL."
 rassoc "The first pair of ALIST whose cdr ~a, or NIL."
 count "Counts each element of SEQUENCE that ~a."
 find "The first element of SEQUENCE that ~a, or NIL."
 position "The index of the first element of SEQUENCE that ~a, or NIL."
 remove "SEQUENCE without each element that ~a.~%SEQUENCE itself is not changed."
 delete "SEQUENCE without each element that ~a.~%It may destroy SEQUENCE, so use the result."
 substitute "SEQUENCE with NEW for each element that ~a.~%SEQUENCE itself is not changed."
 nsubstitute "Puts NEW in place of each element of SEQUENCE that ~a.")

;;; Arrays

(docstrings
 make-array "A new array. DIMENSIONS is a list of sizes, or one size for a vector."
 adjust-array "ARRAY with new DIMENSIONS, keeping the elements that fit.
The result is ARRAY itself only if that is adjustable."
 adjustable-array-p "True if ADJUST-ARRAY would change ARRAY itself."
 aref "The element of ARRAY at the SUBSCRIPTS, which count from 0. SETF changes it."
 array-dimension "The size of ARRAY along one axis, whatever its fill pointer."
 array-dimensions "A list of the sizes of ARRAY along each axis."
 array-element-type "The type of the objects that ARRAY can hold."
 array-has-fill-pointer-p "True if ARRAY is a vector with a fill pointer."
 array-displacement "The array whose elements ARRAY shares and the offset into it, or NIL and 0."
 array-in-bounds-p "True if the SUBSCRIPTS name an element of ARRAY."
 array-rank "How many dimensions ARRAY has."
 array-row-major-index "The index for ROW-MAJOR-AREF of the element at the SUBSCRIPTS."
 array-total-size "How many elements ARRAY has, whatever its fill pointer."
 fill-pointer "How many elements of VECTOR are in use. SETF changes it."
 row-major-aref "The element at INDEX when the rows of ARRAY are laid end to end. SETF changes it."
 upgraded-array-element-type "The element type of an array that is made to hold TYPESPEC."
 svref "The element at INDEX of a simple vector. SETF changes it."
 vector "A new simple vector of the OBJECTS."
 vector-pop "Lowers the fill pointer of VECTOR, and returns the element that was last."
 vector-push "Adds ELEMENT at the fill pointer and returns its index, or NIL if VECTOR is full."
 vector-push-extend "Adds ELEMENT at the fill pointer and returns its index. A full VECTOR grows."
 bit "The element of a bit array at the SUBSCRIPTS. SETF changes it."
 sbit "The element of a simple bit array at the SUBSCRIPTS. SETF changes it.")

(docstring-family "A bit array with 1 where ~a.~%~
                   It is new, or RESULT, or if that is T the first argument."
 (bit-and "both arrays have 1") (bit-ior "either array has 1")
 (bit-xor "the arrays differ") (bit-eqv "the arrays agree")
 (bit-nand "either array has 0") (bit-nor "both arrays have 0")
 (bit-andc1 "the first has 0 and the second 1") (bit-andc2 "the first has 1 and the second 0")
 (bit-orc1 "the first has 0 or the second 1") (bit-orc2 "the first has 1 or the second 0")
 (bit-not "BIT-ARRAY has 0"))

;;; Strings

(docstrings
 char "The character at INDEX of a string, whatever its fill pointer. SETF changes it."
 schar "The character at INDEX of a simple string. SETF changes it."
 string "A string itself, the name of a symbol, or a string of one character."
 make-string "A new string of SIZE characters, each of them INITIAL-ELEMENT."
 string-upcase "A copy of STRING in upper case."
 string-downcase "A copy of STRING in lower case."
 string-capitalize "A copy of STRING in which each word has one capital, at its start."
 nstring-upcase "Changes STRING itself to upper case."
 nstring-downcase "Changes STRING itself to lower case."
 nstring-capitalize "Changes STRING itself so that each word has one capital, at its start."
 string-trim "STRING without the characters of the sequence CHARACTER-BAG at either end."
 string-left-trim "STRING without the characters of the sequence CHARACTER-BAG at its start."
 string-right-trim "STRING without the characters of the sequence CHARACTER-BAG at its end."
 string= "True if the strings have the same characters. A symbol stands for its name."
 string-equal "True if the strings have the same characters, ignoring case.")

(docstring-family "If STRING1 ~a STRING2~:[~;, ignoring case~], the index where they part.~%~
                   Otherwise NIL."
 (string/= "differs from" nil) (string-not-equal "differs from" t)
 (string< "sorts before" nil) (string-lessp "sorts before" t)
 (string> "sorts after" nil) (string-greaterp "sorts after" t)
 (string<= "does not sort after" nil) (string-not-greaterp "does not sort after" t)
 (string>= "does not sort before" nil) (string-not-lessp "does not sort before" t))

;;; Sequences

(docstrings
 copy-seq "A new sequence of the same kind, with the same elements."
 elt "The element at INDEX of a list or vector, which must have one. SETF changes it."
 fill "Puts ITEM in every place of SEQUENCE from START up to END, and returns SEQUENCE."
 make-sequence "A new sequence of RESULT-TYPE with SIZE elements, each of them INITIAL-ELEMENT."
 subseq "A copy of SEQUENCE from START up to but not including END. SETF overwrites that part."
 map "A sequence of RESULT-TYPE of what FUNCTION gives for parallel elements of the sequences.
If RESULT-TYPE is NIL, so is the result."
 map-into "Stores in RESULT-SEQUENCE what FUNCTION gives for parallel elements of the SEQUENCES."
 reduce "Combines the elements of SEQUENCE, two at a time, by FUNCTION.
It starts from INITIAL-VALUE if that is given, and from the right if FROM-END is true."
 length "How many elements SEQUENCE has. A fill pointer is heeded."
 reverse "A new sequence of the same elements in the opposite order."
 nreverse "SEQUENCE in the opposite order. It may destroy SEQUENCE, so use the result."
 sort "SEQUENCE ordered by PREDICATE, a test such as <. It may destroy SEQUENCE, so use the result."
 stable-sort "Like SORT, and elements that PREDICATE does not tell apart keep their order."
 search "The index at which SEQUENCE-1 first occurs inside SEQUENCE-2, or NIL."
 mismatch "The index in SEQUENCE-1 at which the sequences first differ, or NIL if they do not."
 replace "Copies elements of SEQUENCE-2 into SEQUENCE-1, as many as fit, and returns SEQUENCE-1."
 concatenate "A new sequence of RESULT-TYPE, such as STRING, with the elements of all the SEQUENCES."
 merge "One sorted sequence of RESULT-TYPE from two sorted by PREDICATE, which it may destroy."
 remove-duplicates "SEQUENCE with only the last of matching elements, or with FROM-END the first."
 delete-duplicates "Like REMOVE-DUPLICATES, but it may destroy SEQUENCE.")

;;; Hash tables

(docstrings
 make-hash-table "A new hash table. TEST compares its keys: EQL, or for strings and lists EQUAL."
 hash-table-count "How many entries HASH-TABLE has."
 hash-table-rehash-size "By how much HASH-TABLE was asked to grow when it is full."
 hash-table-rehash-threshold "How full HASH-TABLE was asked to get before it grows."
 hash-table-size "How many entries HASH-TABLE has room for."
 hash-table-test "The name of the function by which HASH-TABLE compares keys."
 gethash "The value of KEY in HASH-TABLE, or DEFAULT, and whether it was found. SETF stores one."
 remhash "Removes the entry for KEY, and says whether there was one."
 maphash "Calls FUNCTION on each key of HASH-TABLE and its value, and returns NIL."
 clrhash "Removes every entry of HASH-TABLE, and returns it."
 sxhash "A non-negative fixnum that is the same for objects which are EQUAL.")
