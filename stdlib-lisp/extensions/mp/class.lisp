;;;; The class of processes, apart from the rest so that they do not need CLOS.

(in-package :cleat-core)

(setf (find-class 'mp:process) (ensure-built-in-class 'mp:process nil))
