;;;; pg: text in the client's encoding, where the branches for ECL have only Latin-1.

(in-package :postgresql)

(flet ((external-format (encoding)
         (cond ((member encoding '("UTF8" "UNICODE") :test #'string-equal) :utf-8)
               ((member encoding '("LATIN1" "SQL_ASCII") :test #'string-equal) :latin-1)
               (t (intern (string-upcase encoding) :keyword)))))
  (setf (fdefinition 'convert-string-to-bytes)
        (lambda (string encoding)
          (ext:string-to-octets string :external-format (external-format encoding)))
        (fdefinition 'convert-string-from-bytes)
        (lambda (bytes encoding)
          (ext:octets-to-string bytes :external-format (external-format encoding)))))
