/** Any value comes back as it went in, as a parameter or as a literal, and any name is a name. */
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { evaluate, kernel, lispCases, signals } from "../../support/lisp.ts";
import { type Target, useConnection } from "../support/targets.ts";

const SETUP = `
  (defvar *value*)
  (defun refill (column)
    (delete-records :from [sample])
    (insert-records :into [sample] :av-pairs \`((,column ,*value*))))
  (defun survives-p (column)
    "Every way in, and every way out. EQUALP would confuse cases, and zeros of either sign."
    (flet ((same-p (found)
             (if (typep *value* '(vector (unsigned-byte 8)))
                 (and (typep (first found) '(vector (unsigned-byte 8)))
                      (equalp found (list *value*)))
                 (equal found (list *value*)))))
      (let ((match [select column :from [sample] :where [= column *value*] :flatp t]))
        (refill column)
        (and (same-p (column match))
             (same-p (column (sql match)))
             (same-p (map-query 'list #'identity match))
             (progn (delete-records :from [sample])
                    (execute-command (sql ["insert into"] [sample] (list column) ["values"]
                                          (list *value*)))
                    (same-p (map-query 'list #'first (sql [select column :from [sample]]))))))))`;

const TROUBLE = [..."'\"\\`;?$%_-/*#\n\r\t é😀", "--", "$1", "\\'", "''", "');", "nil", "NULL"];

export function describeValues(target: Target) {
  const { type } = target;
  const holds = (arbitrary, convert, form: string, numRuns = 60) => {
    const property = fc.property(arbitrary, (value) => {
      kernel().api.lispSymbol("cl-user::*value*").value = convert(kernel().api, value);
      expect(evaluate(form)).toBe("T");
    });
    fc.assert(property, { numRuns });
  };
  const unit = fc.oneof(
    fc.constantFrom(...TROUBLE),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  );
  const text = fc.string({ unit }).filter((each) => type !== "postgresql" || !each.includes("\0"));
  const asString = (api, value) => api.makeString(value);

  describe("values", () => {
    useConnection(target);
    beforeAll(() => {
      evaluate(SETUP);
      evaluate(`(create-table [sample] '(([i] bigint) ([d] "double precision") ([s] text)
                                         ([b] (vector (unsigned-byte 8)))))`);
    });

    test("integers of 64 bits", () => {
      const integer = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
      holds(integer, (api, value) => api.normalizeInteger(value), "(survives-p [i])");
    });

    test("doubles", () => {
      const double = fc.double({ noNaN: true, noDefaultInfinity: true });
      // Only PostgreSQL keeps the sign of a zero.
      const kept = double.filter((value) => type === "postgresql" || !Object.is(value, -0));
      holds(kept, (api, value) => new api.DoubleFloat(value), "(survives-p [d])");
    });

    test("strings", () => holds(text, asString, "(survives-p [s])"));

    test("long strings", () => {
      const long = fc.tuple(text, fc.nat(700)).map(([part, count]) => part.repeat(count));
      holds(long, asString, "(survives-p [s])", 15);
    });

    test("blobs", () => {
      const asOctets = (api, value) => api.typedVector(api.elementKinds.u8, value);
      holds(fc.uint8Array({ maxLength: 1200, size: "max" }), asOctets, "(survives-p [b])", 25);
    });

    test("names of tables and columns, as strings and as symbols", () => {
      const safe = TROUBLE.filter((part) => part !== "😀" && part.trim() !== "");
      const name = fc
        .string({ unit: fc.constantFrom(...safe, "a", " b"), maxLength: 4 })
        .map((middle) => `x${middle};y`);
      const form = `(every (lambda (name)
                             (create-table name \`((,name integer)))
                             (insert-records :into name :av-pairs \`((,name 7)))
                             (prog1 (and (table-exists-p name)
                                         (equal (select (sql-expression :attribute name) :from name)
                                                '((7))))
                               (drop-table name)))
                           (list *value* (make-symbol *value*)))`;
      holds(name, asString, form, 12);
    });

    lispCases("at the edges", [
      ["(setf *value* -0d0) (survives-p [d])", type === "postgresql" ? "T" : "NIL"],
      ["(setf *value* 1.1) (refill [d]) (column [select [d] :from [sample]])", "(1.1d0)"],
      ["(setf *value* 1/4) (refill [d]) (column [select [d] :from [sample]])", "(0.25d0)"],
      ["(setf *value* (string (code-char #xd800))) (refill [s])", signals("sql-database-error")],
      ["(setf *value* (make-hash-table)) (refill [s])", signals("sql-user-error")],
      [
        "(setf *value* (string (code-char 0))) (survives-p [s])",
        type === "postgresql" ? signals("sql-database-data-error", /NUL/) : "T",
      ],
      [`(query (format nil "select 1~c, 2" (code-char 0)))`, signals("sql-database-data-error")],
      [
        `(setf *value* 4999) (refill [i])
         (column [select [i] :from [sample] :where [in [i] (loop for n below 70000 collect n)]])`,
        "(4999)",
      ],
      ["(column [select [i] :from [sample] :where [not [in [i] '()]]])", "(4999)"],
      [
        `(query "select '12', 3, 4" :result-types '(:int :double) :field-names nil)`,
        '((12 3.0d0 "4"))',
      ],
      [`(query "select 'x'" :result-types '(:int))`, signals("sql-database-data-error")],
    ]);
  });
}
