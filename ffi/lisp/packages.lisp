;;;; UFFI and ECL's FFI. They share every operator that means the same in both.

(defpackage #:cleat-ffi
  (:use #:common-lisp #:cleat-internals #:uffi-primitives)
  (:documentation "Where UFFI and FFI are implemented."))

(in-package :cleat-ffi)

(macrolet ((define-packages (&key shared apart uffi ffi)
             `(progn
                (defpackage #:uffi
                  (:use #:common-lisp)
                  (:documentation "The Universal Foreign Function Interface.")
                  (:export ,@shared ,@apart ,@uffi))
                (defpackage #:ffi
                  (:use #:common-lisp)
                  (:documentation "The foreign function interface of ECL, and Cleat's additions.")
                  (:import-from #:uffi ,@shared)
                  (:import-from #:cleat-internals #:foreign-pointer)
                  (:export ,@shared ,@apart ,@ffi)))))
  (define-packages
    :shared (#:+null-cstring-pointer+ #:allocate-foreign-object #:allocate-foreign-string
             #:char-array-to-pointer #:convert-from-cstring
             #:convert-to-cstring #:convert-to-foreign-string #:def-array-pointer #:def-constant
             #:def-enum #:def-foreign-type #:def-struct #:def-type #:def-union
             #:ensure-char-character #:ensure-char-integer #:ensure-char-storable
             #:find-foreign-library #:foreign-string-length #:free-cstring #:free-foreign-object
             #:load-foreign-library #:make-null-pointer #:make-pointer #:null-char-p
             #:null-pointer-p #:pointer-address #:size-of-foreign-type #:with-cast-pointer
             #:with-cstring #:with-cstrings #:with-foreign-object #:with-foreign-objects
             #:with-foreign-string #:with-foreign-strings)
    :apart (#:convert-from-foreign-string #:def-foreign-var #:def-function #:deref-array
            #:deref-pointer #:get-slot-pointer #:get-slot-value)
    :uffi (#:*default-foreign-encoding* #:*foreign-encodings* #:convert-from-foreign-usb8
           #:def-pointer-var #:default-foreign-library-type #:foreign-encoded-octet-count
           #:foreign-library-types #:getenv #:no-i18n #:no-long-long #:octets-to-string
           #:run-shell-command #:string-to-octets)
    :ffi (#:c-inline #:callback #:clines #:defcallback #:errno #:foreign-pointer
          #:loaded-foreign-libraries
          #:c-char-bit #:c-char-max #:c-char-min #:c-uchar-max #:c-short-max #:c-short-min
          #:c-ushort-max #:c-int-max #:c-int-min #:c-uint-max #:c-long-max #:c-long-min
          #:c-ulong-max #:c-long-long-bit #:c-long-long-max #:c-ulong-long-max)))

(setf (definition :uffi :built-in-system) #'values
      (definition :ffi :built-in-system) #'values)
