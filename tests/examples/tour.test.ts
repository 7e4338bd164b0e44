import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCleat } from "../support/command.ts";
import { ROOT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const folder = scratchFolder();
const TOUR = join(ROOT, "examples/tour.lisp");
const ORDERS = readFileSync(join(ROOT, "examples/orders.csv"), "utf8");
const REPORT = [
  "Chidi      240.00 in one order",
  "Björn      178.00 in two orders",
  "Ada         66.60 in two orders",
  "Total      484.60",
];

function tourOf(contents) {
  writeFileSync(join(folder, "orders [1].csv"), contents);
  return runCleat(folder, [TOUR, "orders [1].csv"]);
}

test("the tour skips the bad row, reports on the others and asks C for the time", () => {
  expect(runCleat(folder, [TOUR]).stdout.split("\n")).toEqual([
    'Skipping line 5: "a dozen" is not a plain number',
    ...REPORT,
    expect.stringMatching(
      /^The C library says that it is \w{3} \w{3} [ \d]\d \d\d:\d\d:\d\d \d{4}\.$/,
    ),
    "",
  ]);
});

const separated = (separator) => ORDERS.replace(/,(?! )/g, separator);

test.each([
  ["CR line ends", ORDERS.replaceAll("\n", "\r"), 5],
  ["a byte-order mark and CRLF", `\ufeff${ORDERS.replaceAll("\n", "\r\n")}`, 5],
  ["semicolons and decimal commas", separated(";").replaceAll(".", ","), 5],
  ["tabs in UTF-16", Buffer.from(`\ufeff${separated("\t")}`, "utf16le"), 5],
  ["Windows-1252", Buffer.from(ORDERS, "latin1"), 5],
  ["a title and blank rows", `Orders,,,\n\n${ORDERS.replace("\nAda", "\n,,,\nAda")}\n\n`, 8],
  ["a field of two lines", ORDERS.replace("shackle", '"a ""D""\nshackle"'), 6],
  [
    "columns in another order",
    ORDERS.replace(/^(.*),(.*)$/gm, "$2,$1").replace("price", "Price"),
    5,
  ],
])("a file with %s gives the same report", (_, contents, badLine) => {
  const lines = tourOf(contents).stdout.split("\n");
  expect(lines.slice(0, 5)).toEqual([expect.stringContaining(`line ${badLine}:`), ...REPORT]);
});

test("a row of totals, and a number that could be either of two, are not counted", () => {
  const { stdout } = tourOf(`${separated(";")}Ada;mast;1;1,250\nTotal;;53;272.85\n`);
  expect(stdout).toMatch(/line 8: "1,250" is not.*line 9: it is a total.*Total +484\.60/s);
});

test.each([
  ["", /no header with the columns CUSTOMER, ITEM, QUANTITY, PRICE/],
  ["customer,item,quantity,price\nAda,rope,12,$3\n", /no order that can be used/],
  [ORDERS.replace("shackle", '"shackle'), /quotation mark on line 4/],
])("a file that cannot be used is a failure that names the cause (%#)", (contents, cause) => {
  expect(tourOf(contents)).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) });
});
