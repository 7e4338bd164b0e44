;;;; The metaobject protocol, under the names that ECL and SBCL give its package.

(in-package :cleat-core)

(define-alias-package :clos (:mop))
(define-alias-package :sb-mop (:mop (:cl #:class-name #:compute-applicable-methods)))
(define-alias-package :sb-pcl (:mop))
