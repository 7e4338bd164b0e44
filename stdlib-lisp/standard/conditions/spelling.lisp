;;;; What the spelling of an undefined name gives away, for the reports of errors and warnings.

(in-package :cleat-core)

(defun invisible-character-p (character)
  "Whether CHARACTER shows as a space or as nothing, though the reader takes it into a name."
  (let ((code (char-code character)))
    (or (member code '(#xA0 #xAD #x1680 #x2028 #x2029 #x202F #x205F #x2060 #x3000 #xFEFF))
        (<= #x2000 code #x200F))))

(defun typographic-twin (character)
  "The ASCII character that a word processor would have replaced by CHARACTER, or NIL."
  (case (char-code character)
    ((#x2018 #x2019 #xB4) #\')
    ((#x201C #x201D #x201E #xAB #xBB) #\")
    ((#x2010 #x2011 #x2013 #x2014 #x2212) #\-)
    (#xFF08 #\()
    (#xFF09 #\))))

(defun spelling-advice (name)
  "A sentence on why the undefined NAME was read as a name at all, or NIL."
  (let* ((text (if (symbolp name) (symbol-name name) ""))
         (invisible (find-if #'invisible-character-p text))
         (typographic (find-if #'typographic-twin text)))
    (cond (invisible
           (format nil "The name has the invisible character U+~4,'0x (~a), which is not ~
                        whitespace in Lisp."
                   (char-code invisible) (char-name invisible)))
          (typographic
           (format nil "The name has the typographic character ~c where Lisp needs ~c."
                   typographic (typographic-twin typographic)))
          ((zerop (length text)) nil)
          ((or (char= (char text 0) #\[) (char= (char text (1- (length text))) #\]))
           (format nil "Brackets are SQL only after (clsql:file-enable-sql-reader-syntax) in a ~
                        file, or (clsql:enable-sql-reader-syntax) at the REPL.")))))

(defun write-spelling-advice (stream name &rest modifiers)
  (declare (ignore modifiers))
  (format stream "~@[ ~a~]" (spelling-advice name)))

(defun report-undefined-function (name stream)
  (cond ((and (symbolp name) (special-operator-p name))
         (format stream "~s is a special operator, not a function." name))
        ((and (symbolp name) (macro-function name))
         (format stream "~s is a macro, not a function." name))
        (t (format stream "The function ~s is undefined.~@[ ~a~]" name (spelling-advice name)))))
