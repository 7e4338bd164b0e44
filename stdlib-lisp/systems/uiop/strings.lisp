;;;; Strings, and the version numbers that they hold.

(in-package :uiop)

(defvar +cr+ (string #\Return))
(defvar +lf+ (string #\Linefeed))
(defvar +crlf+ (concatenate 'string +cr+ +lf+))

(defun emptyp (object)
  "Whether OBJECT is NIL or a vector without elements."
  (or (null object) (and (vectorp object) (zerop (length object)))))

(defun first-char (string)
  "The first character of STRING, or NIL."
  (and (stringp string) (not (emptyp string)) (char string 0)))

(defun last-char (string)
  "The last character of STRING, or NIL."
  (and (stringp string) (not (emptyp string)) (char string (1- (length string)))))

(defun reduce/strcat (strings &key key (start 0) end)
  "Join a sequence of strings, characters and NILs."
  (with-output-to-string (out)
    (map nil (lambda (element)
               (let ((part (if key (funcall key element) element)))
                 (etypecase part
                   (null)
                   (character (write-char part out))
                   (string (write-string part out)))))
         (subseq strings start end))))

(defun strcat (&rest strings)
  "Join strings, characters and NILs."
  (reduce/strcat strings))

(defun split-string (string &key max (separator '(#\Space #\Tab)))
  "Split STRING at each character of the sequence SEPARATOR, from its end, into at most MAX parts."
  (unless (emptyp string)
    (loop with parts = '()
          for count from 1
          for end = (length string) then split
          for split = (and (or (null max) (< count max))
                           (position-if (lambda (character) (find character separator)) string
                                        :end end :from-end t))
          do (push (subseq string (if split (1+ split) 0) end) parts)
          while split
          finally (return parts))))

(defun string-prefix-p (prefix string)
  "Whether STRING begins with PREFIX."
  (let ((prefix (string prefix))
        (string (string string)))
    (string= prefix string :end2 (min (length prefix) (length string)))))

(defun string-suffix-p (string suffix)
  "Whether STRING ends with SUFFIX."
  (let ((suffix (string suffix))
        (string (string string)))
    (string= suffix string :start2 (max 0 (- (length string) (length suffix))))))

(defun string-enclosed-p (prefix string suffix)
  "Whether STRING begins with PREFIX and ends with SUFFIX."
  (and (string-prefix-p prefix string) (string-suffix-p string suffix)))

(defun stripln (string)
  "STRING without its last line end, and that line end or NIL."
  (check-type string string)
  (let ((ending (find string (list +crlf+ +lf+ +cr+) :test #'string-suffix-p)))
    (values (subseq string 0 (- (length string) (length ending))) ending)))

(defun frob-substrings (string substrings &optional replacement)
  "Replace SUBSTRINGS in STRING, earlier ones first. REPLACEMENT is NIL, a string, or a function
of the match and of a function that emits a string."
  (with-output-to-string (out)
    (labels ((emit (text)
               (write-string text out))
             (scan (start end patterns)
               (if (null patterns)
                   (emit (subseq string start end))
                   (loop with pattern = (string (first patterns))
                         for found = (and (not (emptyp pattern))
                                          (search pattern string :start2 start :end2 end))
                         do (scan start (or found end) (rest patterns))
                         while found
                         do (typecase replacement
                              (null)
                              (string (emit replacement))
                              (t (funcall replacement pattern #'emit)))
                            (setf start (+ found (length pattern)))))))
      (scan 0 (length string) substrings))))

(defun standard-case-symbol-name (designator)
  "The name of a symbol, or of the symbol as which a string would be read."
  (if (stringp designator) (string-upcase designator) (string designator)))

(defun find-standard-case-symbol (name package &optional (error t))
  "Like FIND-SYMBOL*, but strings are taken in upper case."
  (find-symbol* (standard-case-symbol-name name)
                (if (packagep package) package (standard-case-symbol-name package))
                error))

;;; Versions

(defvar *uiop-version* "3.3.6" "The release of the original whose manual this UIOP follows.")

(defun lexicographic< (element< left right)
  "Whether the list LEFT comes before RIGHT, where ELEMENT< orders their elements."
  (loop (cond ((null right) (return nil))
              ((or (null left) (funcall element< (first left) (first right))) (return t))
              ((funcall element< (pop right) (pop left)) (return nil)))))

(defun lexicographic<= (element< left right)
  "Whether the list LEFT does not come after RIGHT."
  (not (lexicographic< element< right left)))

(defun parse-version (version &optional on-error)
  "The integers in a string such as \"1.2.3\". For anything else, call ON-ERROR and return NIL."
  (let ((parts (and (stringp version) (split-string version :separator "."))))
    (if (and parts
             (every (lambda (part) (and (not (emptyp part)) (every #'digit-char-p part))) parts))
        (mapcar #'parse-integer parts)
        (progn (call-function on-error "~s is not integers with dots between them." version)
               nil))))

(defun unparse-version (integers)
  "The inverse of PARSE-VERSION."
  (format nil "~{~d~^.~}" integers))

(defun next-version (version)
  "VERSION with its last number increased by one."
  (when version
    (let ((integers (parse-version version 'error)))
      (incf (first (last integers)))
      (unparse-version integers))))

(defun version< (left right)
  "Whether the version string LEFT is older than RIGHT."
  (lexicographic< #'< (parse-version left) (parse-version right)))

(defun version<= (left right)
  "Whether the version string LEFT is no newer than RIGHT."
  (not (version< right left)))
