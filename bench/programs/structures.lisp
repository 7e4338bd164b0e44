;;;; Structures: a binary search tree, and short-lived records.

(defstruct node key (count 1) left right)
(defstruct (point (:constructor point (x y))) x y)

(defun insert (tree key)
  (cond ((null tree) (make-node :key key))
        (t (cond ((< key (node-key tree)) (setf (node-left tree) (insert (node-left tree) key)))
                 ((> key (node-key tree)) (setf (node-right tree) (insert (node-right tree) key)))
                 (t (incf (node-count tree))))
           tree)))

(defun centre (tree)
  (if (null tree)
      (point 0 0)
      (let ((left (centre (node-left tree)))
            (right (centre (node-right tree))))
        (point (+ (point-x left) (point-x right) (node-key tree))
               (+ (point-y left) (point-y right) (node-count tree))))))

(defun run ()
  (loop for round below 40
        sum (let ((tree nil)
                  (seed round))
              (dotimes (index 50000)
                (setf seed (mod (+ (* seed 75) 74) 65537)
                      tree (insert tree seed)))
              (point-x (centre tree)))))
