/** How many columns of a terminal text takes. */
import { eastAsianWidth } from "get-east-asian-width";

/** What a reader takes for one character, and its index in the text. */
export interface Cluster {
  readonly segment: string;
  readonly index: number;
}

/** Making it takes milliseconds, which text in ASCII does not need. */
let segmenter: Intl.Segmenter | undefined;

export function clustersOf(text: string): Cluster[] {
  if (/^[\t\n -~]*$/.test(text)) return Array.from(text, (segment, index) => ({ segment, index }));
  segmenter ??= new Intl.Segmenter();
  return [...segmenter.segment(text)];
}

const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;

export function clusterWidth(cluster: string): number {
  if (/^[\p{M}\p{Cf}]/u.test(cluster)) return 0;
  return EMOJI.test(cluster) ? 2 : eastAsianWidth(cluster.codePointAt(0) ?? 0);
}

export function displayWidth(text: string): number {
  return clustersOf(text).reduce((sum, { segment }) => sum + clusterWidth(segment), 0);
}
