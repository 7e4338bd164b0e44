;;;; Babel, FLEXI-STREAMS, CL-BASE64 and SPLIT-SEQUENCE: text through its encodings and back.

(asdf:load-systems "babel" "flexi-streams" "cl-base64" "split-sequence")

(defun run ()
  (let ((text (substitute (code-char 955) #\l (substitute #\Newline #\0 (sentence 30000)))))
    (loop repeat 15
          sum (let* ((armoured (base64:usb8-array-to-base64-string
                                (babel:string-to-octets text :encoding :utf-8)))
                     (in (flex:make-flexi-stream
                          (flex:make-in-memory-input-stream
                           (base64:base64-string-to-usb8-array armoured))
                          :external-format :utf-8)))
                (loop for line = (read-line in nil)
                      while line
                      sum (length (split-sequence:split-sequence #\Space line)))))))
