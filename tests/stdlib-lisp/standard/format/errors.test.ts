import { lispCases } from "../../../support/lisp.ts";

const setup = `
  (defun report (control &rest arguments)
    (handler-case (apply #'format nil control arguments)
      (error (condition) (princ-to-string condition))))

  (defun mutate (text random)
    (let ((place (funcall random (1+ (length text))))
          (alphabet "~~~~:@,#v'0129-<>[]{}();^*?/_ITWAFE$RP"))
      (concatenate 'string
                   (subseq text 0 place)
                   (and (plusp (funcall random 4))
                        (list (char alphabet (funcall random (length alphabet)))))
                   (subseq text (min (length text) (+ place (funcall random 2)))))))

  (defun host-faults (control arguments)
    "Mutants of CONTROL that end in a JavaScript exception, and whether both other ends were seen."
    (let* ((seed 1)
           (random (lambda (limit) (mod (setf seed (mod (* seed 48271) 2147483647)) limit)))
           (*print-pretty* t)
           (faults '()) (values 0) (errors 0))
      (dotimes (round 400 (list faults (plusp values) (plusp errors)))
        (let ((mutant (mutate (mutate control random) random)))
          (handler-case (progn (apply #'format nil mutant arguments) (incf values))
            (error (condition)
              (incf errors)
              (unless (or (typep condition 'type-error)
                          (search "FORMAT" (princ-to-string condition)))
                (push mutant faults))))))))`;

function faulty(control: string, column: number, message: string): [string, string] {
  const pointer = " ".repeat(column);
  return [`(report "${control}" 1)`, `"Error in FORMAT: ${message}\n  ${control}\n  ${pointer}^"`];
}

lispCases(
  "an error points at its directive",
  [
    faulty("~a and ~a", 7, "there are no more arguments."),
    faulty("ab ~q", 3, "~Q is not a directive."),
    faulty("ab ~3,", 3, "the control string ends inside a directive."),
    faulty("~a~{x", 2, "~{ has no matching ~}."),
    faulty("~(x~]", 3, "~] cannot close ~(."),
    faulty("x~}", 1, "~} has nothing to close."),
    faulty("~(a~;b~)", 3, "~; must stand directly inside ~[...~] or ~<...~>."),
    faulty("~::a", 0, "the modifier : is given twice."),
    faulty("~1,2%", 0, "~% takes at most 1 parameter."),
    faulty("~1c", 0, "~C takes no parameters."),
    faulty("~:@*", 0, "~* does not take both a colon and an at-sign."),
    faulty("~'xa", 0, "the parameter #\\\\x is not of type INTEGER."),
    faulty(" ~c", 1, "the argument 1 is not of type CHARACTER."),
    faulty("~[a~:;b~;c~]", 3, "~:; can only precede the last clause of ~[."),
    faulty("~:[a~]", 0, "~:[ takes exactly two clauses."),
    faulty("~/f", 0, "the function's name has no closing slash."),
    [
      `(report (format nil "one~%two ~~a~%three"))`,
      `"Error in FORMAT: there are no more arguments.\n  two ~a\n      ^"`,
    ],
    [
      `(report "~999999999999a" 1)`,
      `"A field of 999,999,999,998 characters is too wide to write."`,
    ],
  ],
  setup,
);

lispCases("a modifier that means nothing is let pass where SBCL lets it", [
  [`(format nil "~:[a~:;b~]~:[a~:;b~]" nil t)`, `"ab"`],
  [`(format nil "~:(~a~:) ~{~a~@} ~[x~:]" "a b" '(1) 0)`, `"A B 1 x"`],
]);

lispCases(
  "a mutated control string ends in a value or a condition",
  [
    `"~5,2,1,'xa ~:d ~3,8,'0r ~@r~:p" '(a 1234 5 6)`,
    `"~8,2f ~9,2,1,2e ~g ~2,1,8:@$" '(1.5 -2d10 1/3 0.0)`,
    `"~{~a~^, ~} ~:{~a~:^;~} ~#[a~;b~:;c~] ~@?" '((1 2) ((3) (4)) "~a" 5)`,
    `"~20<~a~;~(~a~)~>~3t~2:*~:[a~;b~]" '("x" y)`,
    `"~<(~;~w ~2i~:_~@{~w~^ ~_~}~;)~:@>" '((1 (2 3) . 4))`,
  ].map((operands) => [`(host-faults ${operands})`, "(NIL T T)"]),
);
