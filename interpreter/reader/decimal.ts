/** Correctly rounded conversion of decimal text to a single float. */

const SINGLE_OVERFLOW = 2 ** 128;
/** Every point halfway between two singles is a whole multiple of 2^-150. */
const MIDPOINT_SCALE = 150;

/** The sign of the exact difference between unsigned decimal text and a midpoint. */
function compareWithMidpoint(text: string, midpoint: number): number {
  const [mantissa, exponentText = "0"] = text.split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  const exponent = Number(exponentText) - fraction.length;
  const power = 10n ** BigInt(Math.abs(exponent));
  let exact = BigInt(whole + fraction) << BigInt(MIDPOINT_SCALE);
  let scaled = BigInt(midpoint * 2 ** MIDPOINT_SCALE);
  if (exponent >= 0) exact *= power;
  else scaled *= power;
  return exact > scaled ? 1 : exact < scaled ? -1 : 0;
}

/**
 * The single nearest to unsigned text in JavaScript's syntax. Going through a double rounds twice,
 * which is wrong only if that double lies exactly halfway between two singles.
 */
export function decimalToSingle(text: string): number {
  const double = Number(text);
  const rounded = Math.fround(double);
  if (rounded === double || double >= SINGLE_OVERFLOW) return rounded;
  const neighbour = 2 * double - Math.min(rounded, SINGLE_OVERFLOW);
  if (Math.fround(neighbour) !== neighbour) return rounded;
  const side = compareWithMidpoint(text, double);
  if (side === 0) return rounded;
  return side > 0 ? Math.max(rounded, neighbour) : Math.min(rounded, neighbour);
}
