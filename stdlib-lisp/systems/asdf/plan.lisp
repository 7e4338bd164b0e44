;;;; A plan: the actions that an action needs, each after those that it depends on.

(in-package :asdf)

(defstruct (action (:constructor make-action (operation component)) (:copier nil) (:predicate nil))
  operation
  component
  (dependencies :pending)
  (stamp nil))

(defun direct-requirements (operation component)
  "Pairs of an operation and a component. A component that a feature rules out is left out."
  (loop for (designator . specifications) in (component-depends-on operation component)
        nconc (loop with required = (find-operation operation designator)
                    for specification in specifications
                    for found = (resolve-dependency-spec component specification)
                    when (and found (component-included-p found))
                      collect (cons required found))))

(defun order-actions (operation component)
  (let ((actions (make-hash-table :test 'eq))
        (plan '()))
    (labels ((visit (operation component path)
               (let ((action (find operation (gethash component actions) :key #'action-operation)))
                 (cond ((null action)
                        (setf action (make-action operation component))
                        (push action (gethash component actions))
                        (setf (action-dependencies action)
                              (loop for (required . other)
                                      in (direct-requirements operation component)
                                    collect (visit required other (cons action path))))
                        (push action plan))
                       ((eq (action-dependencies action) :pending)
                        (error 'circular-dependency
                               :components (remove-duplicates
                                            (mapcar #'action-component
                                                    (member action (reverse path)))
                                            :from-end t))))
                 action)))
      (when (component-included-p component)
        (visit operation component '())))
    (nreverse plan)))

(defun required-components (system &key (goal-operation 'load-op) other-systems
                                     (component-type t) (keep-component t) (keep-operation t)
                                   &allow-other-keys)
  "The components that GOAL-OPERATION on SYSTEM involves, in order. Those of other systems count
only with OTHER-SYSTEMS. The other options are types that select components and operations."
  (let ((goal (ensure-component system)))
    (remove-duplicates
     (loop for action in (order-actions (make-operation goal-operation) goal)
           for component = (action-component action)
           when (and (or other-systems (eq (component-system component) (component-system goal)))
                     (typep component `(and ,component-type ,keep-component))
                     (typep (action-operation action) keep-operation))
             collect component)
     :from-end t)))
