/** How many columns of a terminal text takes. */

/** A character with the marks that combine with it. */
export const CLUSTER = /\n|[^\n]\p{M}*/gu;

const WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

export function clusterWidth(cluster: string): number {
  if (cluster < "\u00a0") return 1;
  return /^[\p{M}\p{Cf}]/u.test(cluster) ? 0 : WIDE.test(cluster) ? 2 : 1;
}

export function displayWidth(text: string): number {
  return (text.match(CLUSTER) ?? []).reduce((sum, cluster) => sum + clusterWidth(cluster), 0);
}
