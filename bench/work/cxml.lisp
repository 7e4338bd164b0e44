;;;; CXML: writing a document, parsing it into a DOM, searching that and writing it again.

(asdf:load-system "cxml")

(defun catalogue ()
  (cxml:with-xml-output (cxml:make-string-sink)
    (cxml:with-element "catalogue"
      (loop for word in (words 5000)
            for id from 0
            do (cxml:with-element "item"
                 (cxml:attribute "id" (princ-to-string id))
                 (cxml:with-element "name" (cxml:text word))
                 (cxml:with-element "note" (cxml:text "Salt & pepper, <to taste>")))))))

(defun run ()
  (loop repeat 4
        collect (let ((document (cxml:parse (catalogue) (cxml-dom:make-dom-builder))))
                  (list (dom:length (dom:get-elements-by-tag-name document "name"))
                        (length (dom:map-document (cxml:make-octet-vector-sink) document))))))
