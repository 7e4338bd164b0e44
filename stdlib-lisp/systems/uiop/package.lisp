;;;; UIOP: the portable utilities that come with ASDF.

(in-package :cleat-core)

(defpackage #:uiop
  (:use #:common-lisp)
  (:documentation "Utilities for strings, pathnames, files, programs and packages.")
  ;; The original is a family of packages, any of which a program may name.
  (:nicknames #:uiop/driver #:uiop/package #:uiop/utility #:uiop/version #:uiop/os #:uiop/pathname
              #:uiop/filesystem #:uiop/stream #:uiop/image #:uiop/lisp-build #:uiop/launch-program
              #:uiop/run-program #:uiop/configuration #:asdf/driver #:uiop/package*
              #:uiop/backward-driver #:uiop/package-local-nicknames #:asdf/pathname
              #:asdf/run-program #:asdf/lisp-build)
  (:import-from #:ext #:add-package-local-nickname #:package-local-nicknames
                #:remove-package-local-nickname)
  (:export
   ;; Control, lists and symbols
   #:access-at #:appendf #:call-function #:call-functions #:call-with-muffled-conditions
   #:coerce-class #:ensure-function #:ensure-gethash #:ensure-list #:find-package* #:find-symbol*
   #:if-let #:intern* #:length=n-p #:list-to-hash-set #:match-any-condition-p #:match-condition-p
   #:nest #:not-implemented-error #:parameter-error #:parse-body #:register-hook-function
   #:remove-plist-key #:remove-plist-keys #:style-warn #:symbol-call #:symbol-package-name
   #:while-collecting #:with-muffled-conditions #:with-upgradability
   ;; Strings and versions
   #:+cr+ #:+crlf+ #:+lf+ #:emptyp #:find-standard-case-symbol #:first-char #:frob-substrings
   #:last-char #:lexicographic< #:lexicographic<= #:next-version #:parse-version #:reduce/strcat
   #:split-string #:standard-case-symbol-name #:strcat #:string-enclosed-p #:string-prefix-p
   #:string-suffix-p #:stripln #:unparse-version #:version< #:version<= #:*uiop-version*
   ;; The process and the machine
   #:*command-line-arguments* #:*image-dump-hook* #:*image-dumped-p* #:*image-restore-hook*
   #:*lisp-interaction* #:architecture #:argv0 #:call-with-fatal-condition-handler
   #:command-line-arguments #:die #:dump-image #:fatal-condition #:featurep #:getenv #:getenvp
   #:handle-fatal-condition #:hostname #:implementation-identifier #:implementation-type
   #:lisp-version-string #:operating-system #:os-cond #:os-macosx-p #:os-unix-p #:os-windows-p
   #:print-backtrace #:print-condition-backtrace #:quit #:raw-command-line-arguments
   #:register-image-dump-hook #:register-image-restore-hook #:shell-boolean-exit
   #:with-fatal-condition-handler
   ;; Packages
   #:define-package
   #:add-package-local-nickname #:define-package-style-warning #:delete-package* #:ensure-package
   #:ensure-package-unused #:export* #:fresh-package-name #:home-package-p #:import* #:make-symbol*
   #:no-such-package-error #:nuke-symbol #:nuke-symbol-in-package #:package-definition-form
   #:package-designator #:package-local-nicknames #:package-names #:packages-from-names
   #:parse-define-package-form #:rehome-symbol #:reify-package #:reify-simple-sexp #:reify-symbol
   #:remove-package-local-nickname #:rename-package-away #:shadow* #:shadowing-import*
   #:standard-common-lisp-symbol-p #:symbol-shadowing-p #:unintern* #:unreify-package
   #:unreify-simple-sexp #:unreify-symbol
   ;; Timestamps and deprecation
   #:deprecated-function-condition #:deprecated-function-error #:deprecated-function-name
   #:deprecated-function-should-be-deleted #:deprecated-function-style-warning
   #:deprecated-function-warning #:earlier-timestamp #:earliest-timestamp #:later-timestamp
   #:latest-timestamp #:latest-timestamp-f #:simple-style-warning #:timestamp*<
   #:timestamp< #:timestamp<= #:timestamps-earliest #:timestamps-latest #:timestamps<
   #:version-compatible-p #:version-deprecation #:version= #:with-deprecation
   ;; Configuration
   #:*clear-configuration-hook* #:*here-directory* #:*ignored-configuration-form* #:*user-cache*
   #:clear-configuration #:configuration-inheritance-directive-p #:filter-pathname-set
   #:find-preferred-file #:get-folder-path #:in-first-directory #:in-system-configuration-directory
   #:in-user-configuration-directory #:invalid-configuration #:location-designator-p
   #:location-function-p #:register-clear-configuration-hook #:report-invalid-form
   #:resolve-absolute-location #:resolve-location #:resolve-relative-location
   #:system-config-pathnames #:system-configuration-directories #:uiop-directory
   #:upgrade-configuration #:user-configuration-directories #:validate-configuration-directory
   #:validate-configuration-file #:validate-configuration-form #:xdg-config-pathnames
   #:xdg-data-pathnames
   ;; Starting a program
   #:*image-entry-point* #:*image-postlude* #:*image-prelude* #:*implementation-type*
   #:*uiop-debug-utility* #:call-image-dump-hook #:call-image-restore-hook #:create-image
   #:detect-os #:fatal-condition-p #:load-uiop-debug-utility #:os-genera-p
   #:parse-file-location-info #:parse-windows-shortcut #:raw-print-backtrace #:restore-image
   #:setup-command-line-arguments #:setup-stderr #:setup-stdin #:setup-stdout
   #:setup-temporary-directory #:uiop-debug
   ;; Characters, encodings and quoting
   #:*encoding-detection-hook* #:*encoding-external-format-hook* #:+character-types+
   #:+max-character-type-index+ #:+non-base-chars-exist-p+ #:access-at-count
   #:always-default-encoding #:base-string-p #:boolean-to-feature-expression #:call-with-null-input
   #:call-with-null-output #:character-type-index #:compatfmt #:default-encoding-external-format
   #:detect-encoding #:easy-sh-character-p #:escape-token #:escape-windows-command
   #:escape-windows-token #:file-or-synonym-stream-p #:input-string #:output-string #:process-info
   #:read-little-endian #:read-null-terminated-string #:standard-eval-thunk
   #:strings-common-element-type #:symbol-test-to-feature-expression
   ;; Settings of a compilation
   #:*base-build-directory* #:*compile-check* #:*optimization-settings*
   #:*previous-optimization-settings* #:*usual-uninteresting-conditions* #:*warnings-file-type*
   #:call-around-hook #:call-with-muffled-compiler-conditions #:call-with-muffled-loader-conditions
   #:check-deferred-warnings #:check-lisp-compile-warnings #:combine-fasls
   #:disable-deferred-warnings-check #:enable-deferred-warnings-check #:get-optimization-settings
   #:proclaim-optimization-settings #:reify-deferred-warnings #:reset-deferred-warnings
   #:save-deferred-warnings #:sb-grovel-unknown-constant-condition #:unreify-deferred-warnings
   #:warnings-file-p #:warnings-file-type #:with-muffled-compiler-conditions
   #:with-muffled-loader-conditions #:with-optimization-settings #:with-saved-deferred-warnings
   ;; Pathnames
   #:*output-translation-function* #:*resolve-symlinks* #:*unspecific-pathname-type*
   #:call-with-enough-pathname #:coerce-pathname #:denormalize-pathname-directory-component
   #:directorize-pathname-host-device #:filter-logical-directory-results
   #:lisp-implementation-directory #:lisp-implementation-pathname-p
   #:make-pathname-component-logical #:make-pathname-logical #:merge-pathname-directory-components
   #:normalize-pathname-directory-component #:pathname-host-pathname
   #:relativize-directory-component #:resolve-symlinks* #:translate-pathname* #:with-enough-pathname
   #:*nil-pathname* #:*wild* #:*wild-directory* #:*wild-file* #:*wild-file-for-directory*
   #:*wild-inferiors* #:*wild-path* #:absolute-pathname-p #:add-pathname-suffix
   #:directory-pathname-p #:directory-separator-for-host #:enough-pathname
   #:ensure-absolute-pathname #:ensure-directory-pathname #:ensure-pathname #:file-pathname-p
   #:hidden-pathname-p #:inter-directory-separator #:logical-pathname-p #:make-pathname*
   #:merge-pathnames* #:native-namestring #:nil-pathname #:parse-native-namestring
   #:parse-unix-namestring #:pathname-directory-pathname #:pathname-equal
   #:pathname-parent-directory-pathname #:pathname-root #:physical-pathname-p
   #:physicalize-pathname #:relative-pathname-p #:relativize-pathname-directory #:split-name-type
   #:split-unix-namestring-directory-components #:subpathname #:subpathname* #:subpathp
   #:unix-namestring #:wilden #:with-pathname-defaults
   ;; Files and directories
   #:call-with-current-directory #:chdir #:collect-sub*directories #:delete-directory-tree
   #:delete-empty-directory #:delete-file-if-exists #:directory* #:directory-exists-p
   #:directory-files #:ensure-all-directories-exist #:file-exists-p #:get-pathname-defaults
   #:getcwd #:getenv-absolute-directories #:getenv-absolute-directory #:getenv-pathname
   #:getenv-pathnames #:probe-file* #:rename-file-overwriting-target #:resolve-symlinks
   #:safe-file-write-date #:split-native-pathnames-string #:subdirectories #:truename*
   #:truenamize #:with-current-directory #:xdg-cache-home #:xdg-config-dirs #:xdg-config-home
   #:xdg-config-pathname #:xdg-data-dirs #:xdg-data-home #:xdg-data-pathname #:xdg-runtime-dir
   ;; Streams
   #:*default-encoding* #:*default-stream-element-type* #:*stderr* #:*stdin* #:*stdout*
   #:*temporary-directory* #:*utf-8-external-format* #:call-with-input-file
   #:call-with-output-file #:call-with-safe-io-syntax #:call-with-staging-pathname
   #:call-with-temporary-file #:concatenate-files #:copy-file #:copy-stream-to-stream
   #:default-temporary-directory #:encoding-external-format #:eval-input #:eval-thunk
   #:file-stream-p #:finish-outputs #:format! #:null-device-pathname #:println #:read-file-form
   #:read-file-forms #:read-file-line #:read-file-lines #:read-file-string #:safe-format!
   #:safe-read-file-form #:safe-read-file-line #:safe-read-from-string #:slurp-stream-form
   #:slurp-stream-forms #:slurp-stream-line #:slurp-stream-lines #:slurp-stream-string
   #:temporary-directory #:tmpize-pathname #:with-input #:with-input-file #:with-null-input
   #:with-null-output #:with-output #:with-output-file #:with-safe-io-syntax
   #:with-staging-pathname #:with-temporary-file #:writeln
   ;; Programs
   #:close-streams #:escape-command #:escape-sh-command #:escape-sh-token #:escape-shell-command
   #:escape-shell-token #:launch-program #:process-alive-p #:process-info-error-output
   #:process-info-input #:process-info-output #:process-info-pid #:run-program
   #:slurp-input-stream #:subprocess-error #:subprocess-error-code #:subprocess-error-command
   #:subprocess-error-process #:terminate-process #:vomit-output-stream #:wait-process
   ;; Compiling and loading
   #:*compile-file-failure-behaviour* #:*compile-file-warnings-behaviour*
   #:*uninteresting-conditions* #:*uninteresting-compiler-conditions*
   #:*uninteresting-loader-conditions* #:check-lisp-compile-results #:compile-condition
   #:compile-failed-error #:compile-failed-warning #:compile-file* #:compile-file-error
   #:compile-file-pathname* #:compile-file-type #:compile-warned-error #:compile-warned-warning
   #:current-lisp-file-pathname #:lispize-pathname #:load* #:load-from-string #:load-pathname))

(setf (definition :uiop :built-in-system) #'values)

(pushnew (if (member :windows *features*) :os-windows :os-unix) *features*)
(when (member :darwin *features*)
  (pushnew :os-macosx *features*))
