;;;; The calls of SB-POSIX that Node can make.

(in-package :cleat-core)

(macrolet ((define-package-and-constants (names constants)
             `(progn
                (define-alias-package :sb-posix ((:ext #:getenv #:getpid)) ,@names ,@constants)
                (dolist (name ',constants)
                  (eval `(defconstant ,(find-symbol (string name) :sb-posix)
                           ,(posix-constant (substitute #\_ #\- (string name)))))))))
  (define-package-and-constants
    (#:access #:chdir #:chmod #:chown #:close #:fstat #:fsync #:ftruncate #:getcwd #:getegid
     #:geteuid #:getgid #:getppid #:getpwuid #:getuid #:kill #:link #:lstat #:mkdir #:mkdtemp
     #:mkstemp #:open #:passwd #:passwd-dir #:passwd-gid #:passwd-name #:passwd-shell #:passwd-uid
     #:putenv #:readlink #:rename #:rmdir #:s-isblk #:s-ischr #:s-isdir #:s-isfifo #:s-islnk
     #:s-isreg #:s-issock #:setenv #:stat #:stat-atime #:stat-ctime #:stat-dev #:stat-gid #:stat-ino
     #:stat-mode #:stat-mtime #:stat-nlink #:stat-rdev #:stat-size #:stat-uid #:symlink
     #:syscall-errno #:syscall-error #:syscall-name #:time #:truncate #:unlink #:unsetenv #:utime
     #:utimes)
    (#:eacces #:eagain #:ebadf #:eexist #:eintr #:einval #:eisdir #:eloop #:enoent #:enotdir
     #:enotempty #:eperm #:epipe #:esrch #:exdev #:f-ok #:o-append #:o-creat #:o-excl #:o-nonblock
     #:o-rdonly #:o-rdwr #:o-trunc #:o-wronly #:r-ok #:s-ifdir #:s-iflnk #:s-ifmt #:s-ifreg
     #:s-irgrp #:s-iroth #:s-irusr #:s-iwgrp #:s-iwoth #:s-iwusr #:s-ixgrp #:s-ixoth #:s-ixusr
     #:sigalrm #:sigchld #:sigcont #:sighup #:sigint #:sigkill #:sigpipe #:sigquit #:sigstop
     #:sigterm #:sigusr1 #:sigusr2 #:w-ok #:x-ok)))

(define-condition sb-posix:syscall-error (error)
  ((name :initarg :name :initform nil :reader sb-posix:syscall-name)
   (errno :initarg :errno :reader sb-posix:syscall-errno)
   (reason :initarg :reason :initform "it failed" :reader syscall-reason))
  (:report (lambda (condition stream)
             (format stream "The system call ~(~a~) gave error ~d: ~a."
                     (sb-posix:syscall-name condition) (sb-posix:syscall-errno condition)
                     (syscall-reason condition)))))

(defun system-call (name &rest arguments)
  (multiple-value-bind (result errno reason) (posix-call (string-downcase name) arguments)
    (or result (error 'sb-posix:syscall-error :name name :errno errno :reason reason))))

(defun posix-text (designator)
  (if (stringp designator) designator (ext:native-namestring designator)))

(defun posix-file (designator)
  "A string is the system's name, in which no character is wild."
  (if (stringp designator)
      (merge-pathnames (ext:parse-native-namestring designator) (ext:getcwd))
      designator))

(defun posix-descriptor (designator)
  (if (streamp designator) (ext:file-stream-fd designator) designator))

(macrolet ((define-calls (&rest rows)
             `(progn
                ,@(loop for (name . parameters) in rows
                        collect `(defun ,name ,parameters
                                   (system-call
                                    ',name
                                    ,@(loop for parameter in parameters
                                            collect (case parameter
                                                      ((file new) `(posix-file ,parameter))
                                                      (target `(posix-text target))
                                                      (descriptor `(posix-descriptor descriptor))
                                                      (t parameter)))))))))
  (define-calls (sb-posix:access file mode) (sb-posix:chmod file mode)
                (sb-posix:chown file user group) (sb-posix:close descriptor)
                (sb-posix:fsync descriptor) (sb-posix:ftruncate descriptor size) (sb-posix:getegid)
                (sb-posix:geteuid) (sb-posix:getgid) (sb-posix:getppid) (sb-posix:getuid)
                (sb-posix:kill process signal) (sb-posix:link file new) (sb-posix:mkdir file mode)
                (sb-posix:readlink file) (sb-posix:rename file new) (sb-posix:rmdir file)
                (sb-posix:symlink target new) (sb-posix:truncate file size) (sb-posix:unlink file)))

(defun sb-posix:open (file flags &optional (mode #o666))
  (system-call 'sb-posix:open (posix-file file) flags mode))

(defun sb-posix:time ()
  (values (floor (unix-microseconds) 1000000)))

(defun sb-posix:utime (file &optional read-time write-time)
  (system-call 'sb-posix:utime (posix-file file)
               (floor (or read-time (sb-posix:time))) (floor (or write-time (sb-posix:time)))))

(define-aliases (sb-posix:utimes sb-posix:utime))

(defun template-prefix (template)
  (let ((text (posix-text template)))
    (subseq text 0 (max 0 (- (length text) 6)))))

(defun sb-posix:mkdtemp (template)
  (system-call 'sb-posix:mkdtemp (posix-file (template-prefix template))))

(defun sb-posix:mkstemp (template)
  (let ((name (format nil "~a~a" (template-prefix template) (subseq (unique-token) 0 6))))
    (values (sb-posix:open name (reduce #'logior '("O_RDWR" "O_CREAT" "O_EXCL")
                                        :key #'posix-constant)
                           #o600)
            name)))

;;; The status of a file

(defstruct (sb-posix:stat (:constructor make-file-status
                              (mode ino dev nlink uid gid size rdev atime mtime ctime))
                          (:conc-name file-status-) (:copier nil) (:predicate nil))
  mode ino dev nlink uid gid size rdev atime mtime ctime)

(define-aliases (sb-posix:stat-mode file-status-mode) (sb-posix:stat-ino file-status-ino)
                (sb-posix:stat-dev file-status-dev) (sb-posix:stat-nlink file-status-nlink)
                (sb-posix:stat-uid file-status-uid) (sb-posix:stat-gid file-status-gid)
                (sb-posix:stat-size file-status-size) (sb-posix:stat-rdev file-status-rdev)
                (sb-posix:stat-atime file-status-atime) (sb-posix:stat-mtime file-status-mtime)
                (sb-posix:stat-ctime file-status-ctime))

(defun sb-posix:stat (file)
  (apply #'make-file-status (system-call 'sb-posix:stat (posix-file file))))

(defun sb-posix:lstat (file)
  (apply #'make-file-status (system-call 'sb-posix:lstat (posix-file file))))

(defun sb-posix:fstat (descriptor)
  (apply #'make-file-status (system-call 'sb-posix:fstat (posix-descriptor descriptor))))

(macrolet ((define-tests (&rest rows)
             `(progn ,@(loop for (name kind) in rows
                             collect `(defun ,name (mode)
                                        (= (logand mode (posix-constant "S_IFMT"))
                                           (posix-constant ,kind)))))))
  (define-tests (sb-posix:s-isblk "S_IFBLK") (sb-posix:s-ischr "S_IFCHR")
                (sb-posix:s-isdir "S_IFDIR") (sb-posix:s-isfifo "S_IFIFO")
                (sb-posix:s-islnk "S_IFLNK") (sb-posix:s-isreg "S_IFREG")
                (sb-posix:s-issock "S_IFSOCK")))

;;; The process

(defstruct (sb-posix:passwd (:constructor make-account (name uid gid dir shell))
                            (:conc-name account-) (:copier nil) (:predicate nil))
  name uid gid dir shell)

(define-aliases (sb-posix:passwd-name account-name) (sb-posix:passwd-uid account-uid)
                (sb-posix:passwd-gid account-gid) (sb-posix:passwd-dir account-dir)
                (sb-posix:passwd-shell account-shell))

(defun sb-posix:getpwuid (user)
  (unless (eql user (sb-posix:geteuid))
    (error "Cleat's GETPWUID knows only the user that it runs as, and not ~s." user))
  (apply #'make-account (system-call 'user)))

(define-aliases (sb-posix:getcwd sb-unix:posix-getcwd))

(defun sb-posix:chdir (directory)
  (sb-posix:stat directory)
  (ext:chdir (uiop:ensure-directory-pathname (posix-file directory)) nil)
  0)

(defun sb-posix:setenv (name value overwrite)
  (unless (and (zerop overwrite) (ext:getenv name))
    (setf (ext:getenv name) value))
  0)

(defun sb-posix:putenv (setting)
  (let ((sign (position #\= setting)))
    (setf (ext:getenv (subseq setting 0 sign)) (and sign (subseq setting (1+ sign))))
    0))

(defun sb-posix:unsetenv (name)
  (setf (ext:getenv name) nil)
  0)
