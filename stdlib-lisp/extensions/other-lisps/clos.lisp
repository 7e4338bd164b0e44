;;;; The metaobject protocol, under the names that ECL and SBCL give its package.

(in-package :cleat-core)

(define-alias-package :clos (:mop))
(define-alias-package :sb-mop (:mop (:cl #:class-name #:compute-applicable-methods)))
;; Libraries look for this name of PCL's without using it.
(define-alias-package :sb-pcl (:mop))
(intern "COMPUTE-EFFECTIVE-SLOT-DEFINITION-INITARGS" :sb-pcl)
