;;;; The packages of ASDF, and of the part of Quicklisp that loads what is already installed.

(in-package :cleat-core)

(defpackage #:asdf
  (:use #:common-lisp #:uiop)
  (:documentation "Defining systems of Lisp files, and compiling and loading them.")
  ;; The original is a family of packages, any of which a program may name.
  (:nicknames #:asdf/interface #:asdf/component #:asdf/system #:asdf/system-registry #:asdf/action
              #:asdf/operation #:asdf/lisp-action #:asdf/plan #:asdf/operate #:asdf/find-system
              #:asdf/find-component #:asdf/defsystem #:asdf/parse-defsystem #:asdf/bundle
              #:asdf/source-registry #:asdf/output-translations #:asdf/package-inferred-system)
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
   #:bundle-pathname-type #:bundle-type #:compile-bundle-op #:deliver-asd-op #:dll-op
   #:gather-operation #:gather-type #:lib-op #:link-op #:load-bundle-op #:monolithic-bundle-op
   #:monolithic-compile-bundle-op #:monolithic-deliver-asd-op #:monolithic-dll-op
   #:monolithic-lib-op #:monolithic-load-bundle-op #:monolithic-op #:prepare-bundle-op
   ;; Compiled files
   #:*user-cache* #:apply-output-translations #:clear-output-translations
   #:disable-output-translations #:ensure-output-translations #:initialize-output-translations
   ;; Conditions and restarts
   #:accept #:circular-dependency #:duplicate-names #:error-component #:error-operation
   #:missing-component #:missing-component-of-version #:missing-dependency
   #:missing-dependency-of-version #:operation-error #:retry #:system-definition-error
   #:read-as-ecl #:try-recompiling
   ;; From UIOP
   #:*compile-file-failure-behaviour* #:*compile-file-warnings-behaviour* #:*default-encoding*
   #:*utf-8-external-format* #:compile-condition #:compile-failed-error #:compile-failed-warning
   #:compile-file* #:compile-file-error #:compile-file-pathname* #:compile-warned-error
   #:compile-warned-warning #:hostname #:implementation-identifier #:implementation-type))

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
(setf (definition :quicklisp :built-in-system) #'values)

(dolist (feature '(:asdf-unicode :asdf-package-system :asdf :asdf2 :asdf3 :asdf3.1 :asdf3.2
                   :asdf3.3))
  (pushnew feature *features*))
