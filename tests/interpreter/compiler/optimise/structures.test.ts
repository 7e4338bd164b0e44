import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "slots of a float type, which hold bare numbers",
  [
    ["(moved (make-spot))", "#S(SPOT :X 2.0d0 :Y 2.0 :COUNT 1)"],
    [
      "(locally (declare (notinline make-spot spot-x)) (spot-x (moved (make-spot :x 3d0))))",
      "4.0d0",
    ],
    [
      "(let ((spot (copy-spot (moved (make-spot))))) (list (slot-value spot 'x) (slot-value spot 'count)))",
      "(2.0d0 1)",
    ],
    ["(let ((spot (make-spot))) (setf (slot-value spot 'y) 4.0) (spot-y (moved spot)))", "8.0"],
    ['(equalp (read-from-string "#S(spot :x 2d0 :y 2.0 :count 1)") (moved (make-spot)))', "T"],
    [
      "(let ((narrow (moved (make-narrow)))) (list (narrow-x narrow) (narrow-count narrow) (spot-count narrow)))",
      "(2.0d0 1.0d0 1.0d0)",
    ],
    ["(setf (spot-x (make-spot)) 1)", signals("type-error")],
    ["(moved 1)", signals("type-error")],
  ],
  `(defstruct spot (x 1d0 :type double-float) (y 1.0 :type single-float) (count 0))
   (defstruct (narrow (:include spot (count 0d0 :type double-float))))
   (defun moved (spot) (incf (spot-x spot) 1) (setf (spot-y spot) (* 2 (spot-y spot))) (incf (spot-count spot)) spot)`,
);
