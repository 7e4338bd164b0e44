;;;; The packages of ASDF, and of the part of Quicklisp that loads what is already installed.

(in-package :cleat-core)

(defpackage #:asdf
  (:use #:common-lisp #:uiop)
  (:documentation "Defining systems of Lisp files, and compiling and loading them.")
  (:nicknames #:asdf/interface #:asdf-utilities)
  (:export
   ;; Using systems
   #:*asdf-verbose* #:already-loaded-systems #:asdf-version #:compile-system #:component-loaded-p
   #:load-system #:load-systems #:load-systems* #:make #:oos #:operate #:require-system
   #:required-components #:run-shell-command #:test-system
   ;; Finding and defining them
   #:*central-registry* #:*system-definition-search-functions* #:clear-configuration
   #:clear-source-registry #:clear-system #:coerce-name #:defsystem #:ensure-source-registry
   #:find-component #:find-system #:initialize-source-registry #:load-asd #:locate-system
   #:map-systems #:primary-system-name #:register-immutable-system #:register-preloaded-system
   #:register-system-packages #:registered-system #:registered-systems
   #:search-for-system-definition #:system-registered-p
   ;; Components
   #:c-source-file #:child-component #:cl-source-file #:cl-source-file.cl #:cl-source-file.lsp
   #:component #:doc-file #:file-component #:html-file #:java-source-file #:module
   #:package-inferred-system #:parent-component #:source-file #:static-file #:system
   #:component-children #:component-encoding #:component-external-format #:component-find-path
   #:component-name #:component-parent #:component-pathname #:component-property
   #:component-relative-pathname #:component-sideway-dependencies #:component-system
   #:component-version #:file-type #:module-components #:source-file-type #:system-author
   #:system-bug-tracker #:system-definition-pathname #:system-defsystem-depends-on
   #:system-depends-on #:system-description #:system-homepage #:system-licence #:system-license
   #:system-long-description #:system-long-name #:system-mailto #:system-maintainer
   #:system-relative-pathname #:system-source-control #:system-source-directory
   #:system-source-file #:system-weakly-depends-on #:version #:version-satisfies
   ;; Operations
   #:build-op #:bundle-op #:compile-op #:downward-operation #:image-op #:load-op #:load-source-op
   #:non-propagating-operation #:operation #:prepare-op #:prepare-source-op #:program-op
   #:selfward-operation #:sideway-operation #:test-op #:upward-operation
   #:action-description #:component-depends-on #:explain #:find-operation #:input-files
   #:make-operation #:operation-done-p #:output-file #:output-files #:perform
   #:perform-with-restarts #:*verbose-out*
   ;; Bundles
   #:basic-compile-bundle-op #:bundle-system #:compile-bundle-op #:compile-concatenated-source-op
   #:compiled-file #:concatenate-source-op #:deliver-asd-op #:dll-op #:lib-op #:load-bundle-op
   #:load-compiled-concatenated-source-op #:load-concatenated-source-op #:monolithic-bundle-op
   #:monolithic-compile-bundle-op #:monolithic-compile-concatenated-source-op
   #:monolithic-concatenate-source-op #:monolithic-deliver-asd-op #:monolithic-dll-op
   #:monolithic-lib-op #:monolithic-load-bundle-op #:monolithic-load-compiled-concatenated-source-op
   #:monolithic-load-concatenated-source-op #:operation-monolithic-p #:precompiled-system
   #:prepare-bundle-op #:program-system
   ;; For extensions, and from earlier versions
   #:*default-source-registries* #:*output-translations-parameter* #:*source-registry-parameter*
   #:additional-input-files #:asdf-message #:bad-system-name #:clear-configuration-and-retry
   #:coerce-entry-to-directory #:compile-error #:compile-failed #:compile-warned
   #:component-children-by-name #:component-load-dependencies #:compute-source-registry #:define-op
   #:enable-asdf-binary-locations-compatibility #:error-name #:error-pathname #:feature
   #:load-system-definition-error #:make-plan #:needed-in-image-p #:non-system-system
   #:non-toplevel-system #:operation-definition-error #:operation-definition-warning
   #:operation-on-failure #:operation-on-warnings #:package-inferred-system-missing-package-error
   #:package-system #:perform-plan #:primary-system-p #:process-source-registry
   #:remove-entry-from-registry #:sequential-plan #:sysdef-immutable-system-search
   #:sysdef-preloaded-system-search #:system-out-of-date
   #:system-output-translations-directory-pathname #:system-output-translations-pathname
   #:system-source-registry #:system-source-registry-directory #:system-version #:traverse
   #:upgrade-asdf #:user-output-translations-directory-pathname #:user-output-translations-pathname
   #:user-source-registry #:user-source-registry-directory
   ;; Compiled files
   #:*user-cache* #:apply-output-translations #:clear-output-translations
   #:disable-output-translations #:ensure-output-translations #:initialize-output-translations
   ;; Conditions and restarts
   #:accept #:circular-dependency #:duplicate-names #:error-component #:error-operation
   #:missing-component #:missing-component-of-version #:missing-dependency
   #:missing-dependency-of-version #:operation-error #:retry #:system-definition-error
   #:read-as-ecl #:try-recompiling
   ;; From UIOP
   #:*encoding-detection-hook* #:*encoding-external-format-hook* #:*resolve-symlinks*
   #:*warnings-file-type* #:disable-deferred-warnings-check #:enable-deferred-warnings-check
   #:resolve-location
   #:*compile-file-failure-behaviour* #:*compile-file-warnings-behaviour* #:*default-encoding*
   #:*utf-8-external-format* #:compile-condition #:compile-failed-error #:compile-failed-warning
   #:compile-file* #:compile-file-error #:compile-file-pathname* #:compile-warned-error
   #:compile-warned-warning #:hostname #:implementation-identifier #:implementation-type))

;;; The original is a family of packages, any of which a program may name. They export more.
(macrolet ((define-family (nicknames &rest names)
             `(progn (eval-when (:compile-toplevel :load-toplevel :execute)
                       (dolist (name ',(mapcar #'string names))
                         (intern name :asdf)))
                     (defpackage #:asdf/component
                       (:use #:common-lisp #:asdf #:uiop)
                       (:nicknames ,@nicknames)
                       (:import-from #:asdf ,@names)
                       (:export ,@names ,@(loop for symbol being the external-symbols of :asdf
                                                collect (symbol-name symbol)))))))
  (define-family
      (#:asdf/system #:asdf/system-registry #:asdf/action #:asdf-action #:asdf/operation
       #:asdf/lisp-action #:asdf/plan #:asdf/operate #:asdf/find-system #:asdf/find-component
       #:asdf/defsystem #:asdf/parse-defsystem #:asdf/bundle #:asdf/source-registry
       #:asdf/output-translations #:asdf/package-inferred-system #:asdf/concatenate-source
       #:asdf/backward-interface #:asdf/backward-internals #:asdf/session #:asdf/forcing
       #:asdf/upgrade #:asdf/footer)
    #:*default-component-class* #:*registered-systems* #:absolute-pathname #:around-compile-hook
    #:basic-compile-op #:basic-load-op #:bundle-pathname-type #:bundle-type
    #:call-with-around-compile-hook #:children #:component-build-operation
    #:component-build-pathname #:component-description #:component-entry-point
    #:component-if-feature #:component-in-order-to #:component-long-description
    #:component-operation-time #:component-properties #:gather-operation #:gather-type #:link-op
    #:missing-parent #:missing-required-by #:missing-requires #:missing-version
    #:module-default-component-class #:monolithic-op #:perform-lisp-compilation
    #:perform-lisp-load-fasl #:perform-lisp-load-source #:plan-actions #:register-system
    #:relative-pathname #:resolve-dependency-name #:resolve-dependency-spec #:sideway-dependencies
    #:sysdef-central-registry-search #:sysdef-source-registry-search
    #:*immutable-systems* #:*wild-asd* #:builtin-system-p #:class-for-type
    #:collect-sub*directories-asd-files #:directory-asd-files #:environment-source-registry
    #:error-condition #:flatten-source-registry #:registered-systems* #:sub-components
    #:sysdef-package-inferred-system-search #:*asdf-version* #:*source-registry*
    #:collect-asds-in-directory #:load-sysdef #:register-asd-directory
    ;; Slots
    #:around-compile #:author #:bug-tracker #:build-pathname #:children-by-name
    #:default-component-class #:defsystem-depends-on #:description #:entry-point #:homepage
    #:if-feature #:in-order-to #:licence #:long-description #:long-name #:mailto #:maintainer #:name
    #:parent #:properties #:source-control))

(defpackage #:uiop/common-lisp
  (:use #:common-lisp)
  (:nicknames #:uiop/cl)
  (:export . #.(loop for symbol being the external-symbols of :cl collect (symbol-name symbol))))

(defpackage #:asdf-user
  (:use #:common-lisp #:asdf #:uiop)
  (:nicknames #:asdf/user)
  (:documentation "The package in which .asd files are read."))

(defpackage #:quicklisp-client
  (:use #:common-lisp)
  (:nicknames #:ql #:quicklisp)
  (:documentation "Loading systems, and installing them from a Quicklisp dist.")
  (:export #:*local-project-directories* #:*quicklisp-home* #:*quickload-verbose* #:install
           #:quickload #:register-local-projects #:setup #:where-is-system))

(setf (definition :asdf :built-in-system) #'values)
(setf (definition :asdf-package-system :built-in-system) #'values)
(setf (definition :quicklisp :built-in-system) #'values)

(dolist (feature '(:asdf-unicode :asdf-package-system :asdf :asdf2 :asdf3 :asdf3.1 :asdf3.2
                   :asdf3.3))
  (pushnew feature *features*))
