/** Calls each function of the standard. A call that returns is kept, and later ones vary it. */
import { Random } from "../random.ts";
import { Session } from "./session.ts";

const CALLS = 30;
const FUNCTIONS_PER_INSTANCE = 60;

/** SLEEP does not get these. */
const LONG_WAITS = /^[1-9]|EXPT/;

export function huntFunctions(root: string, seed: number): void {
  for (let first = 0; ; first += FUNCTIONS_PER_INSTANCE) {
    const session = new Session(root);
    const names = session.api.listToArray(session.evaluate("(standard-functions)"));
    if (first >= names.length) return;
    const helpers = readHelpers(session);
    names.slice(first, first + FUNCTIONS_PER_INSTANCE).forEach((name, index) => {
      huntFunction(session, helpers, name, new Random(seed * 1000 + first + index));
    });
    session.api.shutDown();
  }
}

/** Read before any call, as a call may change the current package. */
function readHelpers(session: Session) {
  const { api } = session;
  const [makeArgument, byName, compiled, keywordsOf, arity] = [
    "#'make-argument",
    "#'call-by-name",
    "#'call-compiled",
    "#'keywords-of",
    "(lambda (name) (multiple-value-list (cleat-core::function-arity (fdefinition name))))",
  ].map((source) => session.evaluate(source));
  const texts = api
    .listToArray(session.evaluate("(argument-texts)"))
    .map((text) => api.printToText(text, false));
  return { makeArgument, byName, compiled, keywordsOf, arity, texts };
}

function huntFunction(session: Session, helpers, name, random: Random): void {
  const { api } = session;
  const { makeArgument, byName, compiled, keywordsOf, arity, texts } = helpers;
  const title = api.printToText(name, true);
  const keywords = api.listToArray(keywordsOf(name));
  const [least, most] = api.listToArray(arity(name));
  const allowed = [...texts.keys()].filter(
    (at) => !(title === "SLEEP" && LONG_WAITS.test(texts[at])),
  );
  /** An argument is the index of its maker, or a keyword. */
  const any = () => random.pick(allowed);
  const accepted = [];

  const vary = (args) => {
    if (keywords.length > 0 && random.oneIn(2)) return [...args, random.pick(keywords), any()];
    if (args.length < (most ?? least + 3) && random.oneIn(3)) return [...args, any()];
    const at = random.below(args.length || 1);
    return args.map((arg, index) => (index === at && typeof arg === "number" ? any() : arg));
  };
  // Like arguments go together, and the makers stand in order of their kinds.
  const fresh = () => {
    const anchor = random.below(allowed.length);
    const near = () => allowed[Math.abs(anchor + random.below(9) - 4) % allowed.length];
    const plain = () =>
      texts.indexOf(
        random.pick(["0", "1", "NIL", "(LIST 1 2 3)", "(VECTOR 1 2 3)", "(FUNCTION LIST)"]),
      );
    return random.several(least, least + (most === least || random.oneIn(2) ? 0 : 1), () =>
      random.pick([any, near, near, plain])(),
    );
  };

  for (
    let count = 0;
    count < CALLS * Math.min(3, least + (keywords.length > 0 ? 1 : 0) || 1);
    count++
  ) {
    const args = accepted.length > 0 && !random.oneIn(4) ? vary(random.pick(accepted)) : fresh();
    const call = random.oneIn(10) ? compiled : byName;
    const shown = args.map((arg) => (typeof arg === "number" ? texts[arg] : `:${arg.name}`));
    const label = `(${title} ${shown.join(" ")})${call === compiled ? ", compiled" : ""}`;
    const returned = session.attempt(label, () => {
      const values = args.map((arg) => (typeof arg === "number" ? makeArgument(arg) : arg));
      return api.collectValues(call(name, api.arrayToList(values)));
    });
    if (returned) accepted.push(args);
  }
}
