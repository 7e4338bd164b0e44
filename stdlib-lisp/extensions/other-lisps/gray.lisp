;;;; Gray streams, under the name that SBCL gives their package.

(in-package :cleat-core)

(define-alias-package :sb-gray (:gray))
