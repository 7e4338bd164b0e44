import { lispCases, signals } from "../../../support/lisp.ts";

// Up to 16 floats are stored in another way than more are.
for (const type of ["single-float", "double-float"]) {
  const vector = (size: number, options = "") =>
    `(make-array ${size} :element-type '${type} ${options}
                 :initial-contents (loop for i below ${size} collect (coerce i '${type})))`;
  const rounded = (form: string) => `(map 'list #'round ${form})`;
  lispCases(`short and long arrays of ${type} work together`, [
    [rounded(`(replace ${vector(3)} ${vector(40)} :start2 38)`), "(38 39 2)"],
    [rounded(`(subseq (replace ${vector(40)} ${vector(3)} :start1 1) 0 5)`), "(0 0 1 2 4)"],
    [rounded(`(let ((v ${vector(4)})) (replace v v :start1 1))`), "(0 0 1 2)"],
    [rounded(`(fill ${vector(4)} (coerce 7 '${type}) :start 1 :end 3)`), "(0 7 7 3)"],
    [rounded(`(sort (reverse ${vector(3)}) #'<)`), "(0 1 2)"],
    [rounded(`(subseq (adjust-array ${vector(16, ":adjustable t")} 17) 14)`), "(14 15 0)"],
    [`(typep (aref (make-array 2 :element-type '${type}) 1) '${type})`, "T"],
    [`(equalp ${vector(16)} (subseq ${vector(17)} 0 16))`, "T"],
    [`(minusp (float-sign (aref (fill ${vector(2)} (coerce -0.0 '${type})) 0)))`, "T"],
    [`(fill ${vector(2)} 1)`, signals("type-error")],
  ]);
}
