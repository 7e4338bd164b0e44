import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { evaluate, kernel, lispCases, signals } from "../support/lisp.ts";
import { usePackage } from "./support/targets.ts";

beforeAll(() => {
  usePackage();
  evaluate(`(defvar *leap* (make-time :year 2020 :month 2 :day 29 :hour 13 :minute 5 :second 9 :usec 120))
            (defvar *later* (make-time :year 2021 :month 12 :day 3 :minute 45))
            (defvar *day* (make-date :year 2020 :month 2 :day 29))
            (defvar *long* (make-duration :year 1 :month 2 :day 1 :hour 1 :minute 1 :second 1))
            (defun iso (text) (iso-timestring (parse-timestring text)))`);
});

lispCases("printing", [
  [
    "(list *leap* *day*)",
    "(#<WALL-TIME: 2020-02-29 13:05:09.000120> #<DATE: 2020-02-29 00:00:00.000000>)",
  ],
  ["(princ-to-string *leap*)", '"1:05 PM Saturday, February 29, 2020"'],
  ["(format-time nil *later* :format :short-pretty)", '"12:45 AM, 12/3/2021"'],
  [
    "(list (print-date *leap* :full) (print-date *leap* :month-year))",
    '("1:05 PM, February 29, 2020" "February 2020")',
  ],
  [
    "(list (db-timestring *leap*) (db-datestring *day*))",
    `("'2020-02-29T13:05:09.00012'" "'2020-02-29T00:00:00'")`,
  ],
  [
    "(values (duration-timestring *long*) (format-duration nil *long*))",
    '"P1Y2M1D1H1M1S", "1 year 2 months 1 day 1 hour 1 min"',
  ],
  ["(make-duration)", "#<DURATION: 0 minutes>"],
  ["(let ((*print-base* 16)) (iso-timestring *later*))", '"2021-12-03T00:45:00"'],
]);

lispCases("arithmetic", [
  ["(iso-timestring (time+ *leap* *long*))", '"2021-04-30T14:06:10.00012"'],
  ["(date-ymd (date- *day* *long*))", "2018, 12, 27"],
  ["(time-ymd (roll *leap* :year 1))", "2021, 3, 1"],
  ["(time-ymd (roll-to *later* :month :end))", "2021, 12, 31"],
  ["(time-difference *later* (midnight *leap*))", "#<DURATION: 643 days 45 mins>"],
  [
    "(duration+ *long* (make-duration :hour 23))",
    "#<DURATION: 1 year 2 months 2 days 1 min 1 sec>",
  ],
  [
    "(let ((d (make-duration :day 1 :hour 13))) (list (duration-reduce d :day) (duration-reduce d :day t)))",
    "(1 2)",
  ],
  [
    "(list (time-compare *leap* *later*) (time< *leap* *later* *later*) (eq (time-max *leap* *later*) *later*))",
    "(:LESS-THAN NIL T)",
  ],
  [
    "(mapcar #'iso-timestring (week-containing *leap*))",
    '("2020-02-23T00:00:00" "2020-03-01T00:00:00")',
  ],
  ["(iso-timestring (merged-time *leap* *later*))", '"2020-02-29T00:45:00"'],
  [
    "(values (date-element *day* :day-of-week) (time-mjd *leap*) (mjd-to-gregorian 0))",
    ":SATURDAY, 58908, (11 17 1858)",
  ],
  ["(time= *leap* *day*)", signals("type-error")],
]);

lispCases("parsing", [
  [`(iso "2020-01-02 03:04:05.5-04:30")`, '"2020-01-02T07:34:05.5"'],
  [
    `(list (iso "2020/01/02") (iso "20200102T030405") (iso "2020-01-02T03"))`,
    '("2020-01-02T00:00:00" "2020-01-02T03:04:05" "2020-01-02T03:00:00")',
  ],
  [
    `(list (parse-timestring "PT5M") (parse-timestring "P5M2D3M"))`,
    "(#<DURATION: 5 mins> #<DURATION: 5 months 2 days 3 mins>)",
  ],
  [`(time-ymd (parse-timestring "xx2020-01-02yy" :start 2 :end 12))`, "2020, 1, 2"],
  [`(parse-timestring "junk" :junk-allowed t)`, "NIL"],
  [`(parse-timestring "0000-00-00 00:00:00")`, signals("parse-error")],
  [`(bad-component (caught (parse-timestring "2020-x")))`, ":MONTH"],
  [
    `(list (time-ymd (parse-yearstring "MCMXC")) (parse-yearstring "20") (extract-roman "XIV"))`,
    "(1990 NIL 14)",
  ],
  [
    `(list (iso-timestring (parse-date-time "1/2/20")) (parse-date-time "x"))`,
    '("2020-01-02T00:00:00" NIL)',
  ],
]);

lispCases("intervals", [
  [
    `(let ((schedule (interval-push '() (make-interval :start *leap* :end *later*))))
       (list (interval-match schedule *leap*) (interval-match schedule *later*)
             (interval-clear schedule *leap*)
             (interval-data (first (interval-edit schedule *leap* *leap* *later* :tag)))))`,
    "(0 NIL NIL :TAG)",
  ],
]);

test("the calendar agrees with JavaScript's, both ways", () => {
  const range = { min: new Date("0001-01-01Z"), max: new Date("9999-12-31Z"), noInvalidDate: true };
  const property = fc.property(fc.date(range), (date) => {
    const text = date.toISOString();
    const form = `(let ((time (parse-timestring "${text}")))
                    (values (time-mjd time) (time-dow time) (subseq (iso-timestring time) 0 19)))`;
    const day = Math.floor(date.getTime() / 86_400_000) + 40587;
    expect(evaluate(form)).toBe(`${day}, ${date.getUTCDay()}, "${text.slice(0, 19)}"`);
  });
  fc.assert(property, { numRuns: 200 });
});

test("a damaged time string ends in a value or a parse error", () => {
  const samples = ["2020-02-29T13:05:09.00012-04:30", "P1Y2M3DT4H5M6.5S", "1/2/2020 3:04:05"];
  const damage = fc.tuple(
    fc.nat(30),
    fc.nat(3),
    fc.string({ unit: fc.constantFrom(..."0-9:TP. /٣😀"), maxLength: 3 }),
  );
  const form = `(loop for parse in '(parse-timestring parse-datestring parse-date-time parse-yearstring)
                      do (handler-case (princ-to-string (funcall parse *text*)) (parse-error ()))
                      finally (return t))`;
  evaluate("(defvar *text*)");
  const property = fc.property(fc.constantFrom(...samples), damage, (text, [at, cut, added]) => {
    const { api } = kernel();
    const damaged = text.slice(0, at) + added + text.slice(at + cut);
    api.lispSymbol("cl-user::*text*").value = api.makeString(damaged);
    expect(evaluate(form)).toBe("T");
  });
  fc.assert(property, { numRuns: 300 });
});
