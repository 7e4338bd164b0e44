/**
 * Reading JavaScript strings in the kernel's inner loops. V8 has a dozen hidden classes of string, so
 * `text.length` or `text.charCodeAt` soon meets too many of them to be put inline. These look nothing up.
 */
const { charCodeAt } = String.prototype;

export function unitAt(text: string, index: number): number {
  return charCodeAt.call(text, index);
}

export function unitCount(text: string): number {
  return (text + "").length;
}
