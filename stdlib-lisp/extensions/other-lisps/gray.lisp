;;;; Gray streams, under the names that SBCL and trivial-gray-streams give their package.

(in-package :cleat-core)

(define-alias-package :sb-gray (:gray))

;; The original trivial-gray-streams makes this, and some libraries use it.
(define-alias-package :impl-specific-gray (:gray))
