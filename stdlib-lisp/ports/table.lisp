;;;; The libraries that need more than ASDF finds out for itself. EXT:DEFINE-PORT has the options.
;;;; A back end's file is named from back-ends/.

(in-package :asdf)

(loop
  for (names . options)
    in '(;; Read as ECL
         ("lift" :read-as :ecl)
         ("bordeaux-threads" :read-as :ecl)

         ;; With a back end of Cleat's
         ("cffi" :definition-read-as :ecl :module "CFFI-SYS" :replace (("src/cffi-ecl" nil)))
         ("usocket" :replace (("option" "usocket")))
         ("hunchentoot" :replace (("set-timeouts" "hunchentoot")))
         ("cl+ssl" :add (("src/verify-hostname" "cl+ssl")))

         ;; Replaced, as they are nothing but a layer over each Lisp
         (("closer-mop" "trivial-features" "trivial-garbage" "trivial-gray-streams") :replacement t)
         ("cl-fad" :replacement t))
  do (dolist (name (ensure-list names))
       (apply #'register-port name :cleat options)))
