/**
 * Finds the functions that leave by returning their exit point, which their callers then test for.
 * That costs a hundredth of a JavaScript `throw`. A caller that receives an exit which is not its
 * own returns it in turn if it may, and otherwise throws it.
 *
 * - "always": every call of the function is in sight. It is a local function that is only called,
 *   or the body of a HANDLER-CASE or RESTART-CASE.
 * - "when invited": it has a THROW, and anything may call it. See `runtime/invitation.ts`.
 */
import { lispSymbol } from "../../objects/package.ts";
import { childrenOf, type Lambda, type Node, type PrimitiveCall } from "../tree.ts";

/** These call their last argument once, and give back its value if it has just one. */
const ENCLOSERS = ["call-handling", "call-with-restarts"].map(lispSymbol);

export function enclosedBody({ primitive, args }: PrimitiveCall): Lambda | undefined {
  if (!ENCLOSERS.includes(primitive.symbol)) return undefined;
  const body = args[args.length - 1];
  return body.kind === "lambda" ? body : undefined;
}

export function findReturnedExits(root: Lambda): void {
  /** For each function whose calls are all in sight, the functions that make them. */
  const callers = new Map<Lambda, Lambda[]>();
  const leaving: Lambda[] = [];
  const throwing: Lambda[] = [];

  const visit = (node: Node, owner: Lambda): void => {
    switch (node.kind) {
      case "lambda":
        return visit(node.body, node);
      case "functions":
        for (const { lambda, escapes } of node.functions)
          if (lambda && !escapes) callers.set(lambda, []);
        break;
      case "localCall":
        if (!node.inlined && node.target.lambda) callers.get(node.target.lambda)?.push(owner);
        break;
      case "primitive": {
        const body = enclosedBody(node);
        if (body) callers.set(body, [owner]);
        break;
      }
      case "returnFrom":
      case "go":
        if (node.throws) leaving.push(owner);
        break;
      case "throw":
        throwing.push(owner);
        break;
    }
    for (const child of childrenOf(node)) visit(child, owner);
  };
  visit(root.body, root);

  const spread = (start: Lambda[], invited: boolean): void => {
    const reached = new Set(start);
    for (const lambda of reached) {
      const known = callers.get(lambda);
      if (known !== undefined) lambda.returnsExits = "always";
      else if (invited && lambda !== root) lambda.returnsExits = "when invited";
      for (const caller of known ?? []) reached.add(caller);
    }
  };
  spread(leaving, false);
  spread(throwing, true);
}
