;;;; Pathnames, files, streams, the printer and the reader.

(in-package :cleat-core)

;;; Pathnames and files

(docstrings
 pathname "The pathname that a pathname, a string or a file stream stands for."
 make-pathname "A pathname with these components. Those not given come from DEFAULTS."
 pathname-host "The host of PATHNAME, which matters only in a logical pathname."
 pathname-device "The device of PATHNAME, which Unix does not use."
 pathname-directory "The directory of PATHNAME, as a list such as (:ABSOLUTE \"usr\"), or NIL."
 pathname-name "The file name of PATHNAME without its type, or NIL."
 pathname-type "The part of the file name after its last dot, or NIL."
 pathname-version "The version of PATHNAME, such as :NEWEST, or NIL."
 load-logical-pathname-translations "Loads the translations of the logical HOST unless it has some."
 logical-pathname-translations "The list of (FROM TO) rules of a logical HOST. SETF defines a host."
 logical-pathname "The logical pathname that PATHSPEC, which names a logical host, stands for."
 namestring "PATHNAME as a string, in Lisp's syntax. See also EXT:NATIVE-NAMESTRING."
 file-namestring "The name and type of PATHNAME, as a string."
 directory-namestring "The directory of PATHNAME, as a string."
 host-namestring "The host of PATHNAME, as a string."
 enough-namestring "The shortest string that gives PATHNAME when merged with DEFAULTS."
 parse-namestring "The pathname that THING spells, and the index where parsing stopped."
 wild-pathname-p "True if PATHNAME has a wildcard, in the component FIELD-KEY if that is given."
 pathname-match-p "True if PATHNAME fits the pattern WILDCARD."
 translate-logical-pathname "The physical pathname to which the rules of its host take PATHNAME."
 translate-pathname "TO-WILDCARD, filled with the parts of SOURCE that FROM-WILDCARD matches."
 merge-pathnames "PATHNAME with its missing components from DEFAULT-PATHNAME.
A relative directory is added to that of the default."
 directory "A list of the files that fit the pattern PATHSPEC, such as \"*.lisp\"."
 probe-file "The true name of the file, or NIL if it does not exist."
 ensure-directories-exist "Makes the directories above a file. Returns PATHSPEC, and whether it did."
 truename "The absolute name of an existing file, with links followed."
 file-author "The name of the file's owner, or NIL."
 file-write-date "The universal time at which the file was last written."
 rename-file "Moves a file. Returns NEW-NAME as merged, and the old and new true names."
 delete-file "Removes a file, and returns T.")

;;; Streams

(docstrings
 open "A stream to or from a file, which must later be closed: see WITH-OPEN-FILE.
DIRECTION is :INPUT, :OUTPUT, :IO or :PROBE, and IF-EXISTS may be :SUPERSEDE or :APPEND."
 read-byte "The next integer of a binary STREAM. At its end, an error or else EOF-VALUE."
 write-byte "Writes the integer BYTE to a binary STREAM, and returns it."
 peek-char "The next character, which is left to be read.
With a PEEK-TYPE of T it first skips whitespace, and with a character it skips up to that."
 read-char "The next character of the stream. At its end, an error or else EOF-VALUE."
 read-char-no-hang "Like READ-CHAR, but returns NIL at once if no character has arrived."
 unread-char "Puts back the CHARACTER that was last read."
 write-char "Writes CHARACTER, and returns it."
 terpri "Writes a newline, and returns NIL."
 fresh-line "Writes a newline unless the stream is at the start of a line, and says whether it did."
 read-line "The next line without its newline, and whether that was missing.
At the stream's end, an error or else EOF-VALUE."
 write-string "Writes the characters of STRING, and returns it."
 write-line "Writes the characters of STRING and a newline, and returns STRING."
 read-sequence "Fills SEQUENCE from STREAM, and returns the index of the first element not set."
 write-sequence "Writes the characters or bytes of SEQUENCE to STREAM, and returns SEQUENCE."
 file-length "The size of a file stream's file, in its elements. For text those are bytes."
 file-position "The position in STREAM, or NIL. With an index, :START or :END it moves there."
 file-string-length "How far writing OBJECT, a string or character, would move the file's position."
 stream-external-format "The encoding of STREAM."
 listen "True if input can be read from the stream without waiting."
 clear-input "Discards the input that has arrived and not been read."
 finish-output "Sends any buffered output, and waits until that is done."
 force-output "Starts to send any buffered output."
 clear-output "Discards buffered output that has not been sent."
 make-synonym-stream "A stream that acts as whatever stream the variable SYMBOL holds at the time."
 synonym-stream-symbol "The variable that SYNONYM-STREAM follows."
 make-broadcast-stream "A stream that writes to all the STREAMS. With none, it discards its output."
 broadcast-stream-streams "A list of the streams to which BROADCAST-STREAM writes."
 make-two-way-stream "A stream that reads from INPUT-STREAM and writes to OUTPUT-STREAM."
 two-way-stream-input-stream "The stream from which TWO-WAY-STREAM reads."
 two-way-stream-output-stream "The stream to which TWO-WAY-STREAM writes."
 make-echo-stream "A two-way stream that also copies what it reads to OUTPUT-STREAM."
 echo-stream-input-stream "The stream from which ECHO-STREAM reads."
 echo-stream-output-stream "The stream to which ECHO-STREAM writes."
 make-concatenated-stream "A stream that reads each of the INPUT-STREAMS to its end in turn."
 concatenated-stream-streams "A list of the streams that CONCATENATED-STREAM has yet to finish."
 make-string-input-stream "A stream that reads the characters of STRING from START up to END."
 make-string-output-stream "A stream that gathers its output for GET-OUTPUT-STREAM-STRING."
 get-output-stream-string "What has been written to the stream since this was last called.")

;;; The printer

(docstrings
 write "Prints OBJECT and returns it. Each keyword binds the printer variable of that name."
 prin1 "Prints OBJECT so that READ could read it back, and returns it."
 princ "Prints OBJECT for people, without quotation marks or escapes, and returns it."
 print "Prints a newline, OBJECT as PRIN1 does, and a space. Returns OBJECT."
 pprint "Prints a newline and then OBJECT, laid out over lines. Returns no values."
 write-to-string "What WRITE would print, as a string."
 prin1-to-string "What PRIN1 would print, as a string."
 princ-to-string "What PRINC would print, as a string.")

;;; The reader

(docstrings
 read "The next object written in STREAM. At its end, an error or else EOF-VALUE."
 read-preserving-whitespace "Like READ, but leaves the whitespace that ends the object unread."
 read-delimited-list "A list of the objects in STREAM up to the character CHAR, which is consumed."
 read-from-string "The first object written in STRING, and the index of the first unread character."
 copy-readtable "A copy of FROM-READTABLE, or for NIL of the standard one, made in TO-READTABLE."
 readtable-case "How READTABLE treats letters: :UPCASE, :DOWNCASE, :PRESERVE or :INVERT."
 make-dispatch-macro-character "Makes CHAR, like #, choose a reader by the character after it."
 get-dispatch-macro-character "The function that reads what follows DISP-CHAR and SUB-CHAR, or NIL."
 set-dispatch-macro-character "Makes FUNCTION read what follows DISP-CHAR and SUB-CHAR.
It is given the stream, SUB-CHAR, and the number between the two or NIL."
 get-macro-character "The reader function of CHAR, or NIL, and whether CHAR can be inside a token."
 set-macro-character "Makes the reader call FUNCTION, on the stream and CHAR, when it meets CHAR."
 set-syntax-from-char "Makes the reader treat TO-CHAR as FROM-READTABLE treats FROM-CHAR.")
