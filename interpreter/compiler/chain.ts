/** A persistent list of bindings, newest first, in which a look-up takes logarithmic time. */
export type Chain<Binding> = Link<Binding> | undefined;

interface Link<Binding> {
  readonly name: unknown;
  readonly binding: Binding;
  readonly next: Chain<Binding>;
  readonly length: number;
  summary: Summary<Binding> | undefined;
}

/** The bindings of a run of links, and what follows the run. */
interface Summary<Binding> {
  readonly bindings: Map<unknown, Binding>;
  readonly rest: Chain<Binding>;
}

/** Every so many links, one sums up a run as long as the lowest set bit of its length. */
const SUMMARY_INTERVAL = 64;

export function extend<Binding>(
  next: Chain<Binding>,
  name: unknown,
  binding: Binding,
): Chain<Binding> {
  return { name, binding, next, length: (next?.length ?? 0) + 1, summary: undefined };
}

function summarise<Binding>(first: Link<Binding>): Summary<Binding> {
  const bindings = new Map<unknown, Binding>();
  let rest: Chain<Binding> = first;
  for (let count = first.length & -first.length; count > 0 && rest !== undefined; count--) {
    if (!bindings.has(rest.name)) bindings.set(rest.name, rest.binding);
    rest = rest.next;
  }
  return { bindings, rest };
}

export function lookUp<Binding>(chain: Chain<Binding>, name: unknown): Binding | undefined {
  let link = chain;
  while (link !== undefined && link.name !== name) {
    if (link.length % SUMMARY_INTERVAL !== 0) link = link.next;
    else {
      const summary: Summary<Binding> = (link.summary ??= summarise(link));
      if (summary.bindings.has(name)) return summary.bindings.get(name);
      link = summary.rest;
    }
  }
  return link?.binding;
}

export function filter<Binding>(
  chain: Chain<Binding>,
  keep: (binding: Binding) => boolean,
): Chain<Binding> {
  const kept: Link<Binding>[] = [];
  for (let link = chain; link !== undefined; link = link.next) {
    if (keep(link.binding)) kept.push(link);
  }
  return kept.reduceRight<Chain<Binding>>(
    (next, { name, binding }) => extend(next, name, binding),
    undefined,
  );
}
