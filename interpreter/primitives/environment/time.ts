/** Clocks, universal times and SLEEP. */
import { isReal, Ratio } from "../../objects/number.ts";
import { toLispBoolean } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkIndex, checkRange } from "../../runtime/checks.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { sleepMilliseconds } from "../../runtime/interrupts.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { values } from "../../runtime/values.ts";
import { defineConstant } from "../../runtime/variables.ts";
import { divide, toDouble } from "../numbers/index.ts";
import { flushStandardStreams } from "../streams/standard-streams.ts";

/** The universal time at the start of 1970. */
export const UNIX_EPOCH = 2208988800;
const HOUR = 3600;
/** The calendar repeats itself every 400 years, which takes any year into the range of `Date`. */
const CYCLE_SECONDS = 146097 * 24 * HOUR;
const CYCLE_YEARS = 400;
const LAST_YEAR = 200_000_000;

const COUNT = { returns: "(and fixnum unsigned-byte)" };

defineConstant("internal-time-units-per-second", 1_000_000);

defineFunction("get-internal-real-time", "", () => Math.floor(performance.now() * 1000), COUNT);

defineFunction(
  "get-internal-run-time",
  "",
  () => {
    const { user, system } = process.cpuUsage();
    return user + system;
  },
  COUNT,
);

function universalTimeNow(): number {
  return Math.floor(Date.now() / 1000) + UNIX_EPOCH;
}

defineFunction("get-universal-time", "", universalTimeNow, COUNT);

function dateOf(time: number): Date {
  return new Date((time - UNIX_EPOCH) * 1000);
}

/** The whole cycles that can be taken from a time, leaving the years of known zone rules. */
function spareCycles(time: number): number {
  return Math.max(0, Math.floor(time / CYCLE_SECONDS) - 1);
}

/** Seconds west of Greenwich at that time: on the clock, and without daylight saving. */
function localOffsets(time: number): { clock: number; standard: number } {
  const date = dateOf(time - spareCycles(time) * CYCLE_SECONDS);
  const west = (moment: Date): number => Math.round(moment.getTimezoneOffset() * 60) + 0;
  const year = date.getFullYear();
  const clock = west(date);
  return {
    clock,
    standard: Math.max(clock, west(new Date(year, 0, 1)), west(new Date(year, 6, 1))),
  };
}

/** In seconds west of Greenwich. */
function checkZone(zone: Value): number {
  if (typeof zone === "number" && Math.abs(zone) <= 24) return zone * HOUR;
  if (zone instanceof Ratio && HOUR % Number(zone.denominator) === 0) {
    const seconds = Number(zone.numerator) * (HOUR / Number(zone.denominator));
    if (Math.abs(seconds) <= 24 * HOUR) return seconds;
  }
  if (zone instanceof Ratio && Math.abs(toDouble(zone)) <= 24) {
    simpleError("The time zone ~s is not a whole number of seconds.", zone);
  }
  return typeError(zone, "(rational -24 24)");
}

function decodeTime(time: number, zone: Optional): Value {
  const fixed = zone === undefined || zone === null ? undefined : checkZone(zone);
  const { clock, standard } =
    fixed === undefined ? localOffsets(time) : { clock: fixed, standard: fixed };
  const cycles = spareCycles(time);
  const date = dateOf(time - cycles * CYCLE_SECONDS - clock);
  return values(
    date.getUTCSeconds(),
    date.getUTCMinutes(),
    date.getUTCHours(),
    date.getUTCDate(),
    date.getUTCMonth() + 1,
    date.getUTCFullYear() + cycles * CYCLE_YEARS,
    (date.getUTCDay() + 6) % 7,
    toLispBoolean(clock !== standard),
    divide(standard, HOUR),
  );
}

defineValuesFunction(
  "decode-universal-time",
  "universal-time &optional time-zone",
  (time: Value, zone: Optional) => decodeTime(checkIndex(time), zone),
);

defineValuesFunction("get-decoded-time", "", () => decodeTime(universalTimeNow(), undefined));

/** A year below 100 is the one with those last digits that lies within 50 years of now. */
function fullYear(given: Value): number {
  if (typeof given !== "number" || given < 0 || given > 99)
    return checkRange(given, 1899, LAST_YEAR);
  const earliest = new Date().getFullYear() - 50;
  return earliest + ((given - (earliest % 100) + 100) % 100);
}

defineFunction(
  "encode-universal-time",
  "second minute hour date month year &optional time-zone",
  (
    second: Value,
    minute: Value,
    hour: Value,
    day: Value,
    month: Value,
    given: Value,
    zone: Optional,
  ) => {
    const year = fullYear(given);
    const cycles = Math.max(0, Math.floor((year - 1900) / CYCLE_YEARS));
    const milliseconds = Date.UTC(
      year - cycles * CYCLE_YEARS,
      checkRange(month, 1, 12) - 1,
      checkRange(day, 1, 31),
      checkRange(hour, 0, 23),
      checkRange(minute, 0, 59),
      checkRange(second, 0, 59),
    );
    const wall = milliseconds / 1000 + UNIX_EPOCH + cycles * CYCLE_SECONDS;
    if (zone !== undefined && zone !== null) return checkIndex(wall + checkZone(zone));
    return checkIndex(wall + localOffsets(wall + localOffsets(wall).clock).clock);
  },
  COUNT,
);

defineFunction("sleep", "seconds", (seconds: Value) => {
  const duration = isReal(seconds) ? toDouble(seconds) : -1;
  if (!(duration >= 0)) typeError(seconds, "(real 0)");
  flushStandardStreams();
  sleepMilliseconds(duration * 1000);
  return null;
});
