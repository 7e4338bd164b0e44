;;;; The libraries that need more than ASDF finds out for itself. EXT:DEFINE-PORT has the options.
;;;; A back end's file is named from back-ends/.

(in-package :asdf)

(loop
  for (names . options)
    in '(;; Read as ECL
         (("atomics" "float-features") :read-as :ecl)

         ;; Read as SBCL
         (("hyperobject" "moptilities" "trivial-macroexpand-all") :read-as :sbcl)

         ;; With a back end of Cleat's
         ("cffi" :definition-read-as :ecl :module "CFFI-SYS" :replace (("src/cffi-ecl" nil)))
         ("cffi-toolchain")                ; Its default for any other Lisp is right.
         ("bordeaux-threads" :read-as :ecl
                             :add (("src/default-implementations" "bordeaux-threads")))
         ("usocket" :replace (("option" "usocket")))
         ("hunchentoot" :replace (("set-timeouts" "hunchentoot")))
         ("cl+ssl" :add (("src/verify-hostname" "cl+ssl")))
         ("acl-compat" :read-as :sbcl
                       :replace (("acl-mp" "acl-compat/processes") ("acl-excl" "acl-compat/system")
                                 ("acl-socket" "acl-compat/sockets") ("acl-sys" nil)))
         ("trivial-backtrace" :add (("dev/fallback" "trivial-backtrace")))
         ("dissect" :add (("interface" "dissect")))
         ("introspect-environment" :add (("default" "introspect-environment")))
         ("static-vectors" :definition-read-as :ecl :add (("constantp" "static-vectors")))
         ("osicat" :add (("src/fd-streams" "osicat")))
         ("ironclad" :add (("src/package" "ironclad")))
         ("lift" :read-as :ecl :add (("api/port" "lift")))
         ("arnesi" :add (("src/mopp" "arnesi")))
         ("pg" :read-as :ecl :add (("sysdep" "pg")))

         ;; Replaced, as they are nothing but a layer over each Lisp
         (("closer-mop" "trivial-features" "trivial-garbage" "trivial-gray-streams") :replacement t)
         ("cl-fad" :replacement t))
  do (dolist (name (ensure-list names))
       (apply #'register-port name :cleat options)))
