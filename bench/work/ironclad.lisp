;;;; Ironclad: digests on 32-bit and 64-bit words, and a block cipher.

(asdf:load-systems "ironclad/digest/md5" "ironclad/digest/sha256" "ironclad/digest/sha512"
                   "ironclad/cipher/aes")

(defun run ()
  (let ((data (typed '(unsigned-byte 8) (numbers 262144 256))))
    (loop repeat 16
          do (ironclad:encrypt-in-place
              (ironclad:make-cipher :aes :key (subseq data 0 16) :mode :cbc
                                         :initialization-vector (subseq data 16 32))
              data)
          collect (loop for digest in '(:md5 :sha256 :sha512)
                        collect (ironclad:byte-array-to-hex-string
                                 (ironclad:digest-sequence digest data))))))
