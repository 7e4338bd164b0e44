// A service on loopback whose pricing rules are Lisp, and can be replaced while it runs.
//
//   node examples/pricing/server.mjs [PORT] [RULES.lisp]
//   curl 'localhost:8080/price?item=rope&quantity=12'
//   curl -X POST localhost:8080/reload
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { createLisp, LispError } from "cleat-lisp";

const [port = 8080, rulesFile = fileURLToPath(new URL("rules.lisp", import.meta.url))] =
  process.argv.slice(2);
const listPrices = new Map([
  ["rope", 350],
  ["anchor", 24000],
]);

/** A fresh instance each time, so that faulty rules never replace working ones. */
function loadRules() {
  const lisp = createLisp({ timeoutMs: 1000, allow: { ffi: false, sql: false, js: false } });
  try {
    lisp.define("list-price", (item) => listPrices.get(item));
    lisp.load(rulesFile);
    return lisp;
  } catch (error) {
    lisp.dispose();
    throw error;
  }
}

let rules = loadRules();

function answer(method, { pathname, searchParams }) {
  if (method === "POST" && pathname === "/reload") {
    const previous = rules;
    rules = loadRules();
    previous.dispose();
    return [200, { reloaded: true }];
  }
  if (pathname !== "/price") return [404, { error: "Try /price?item=rope&quantity=12" }];
  const quantity = Number(searchParams.get("quantity") ?? 1);
  return [200, { cents: rules.call("price", searchParams.get("item"), quantity) }];
}

const server = createServer((request, response) => {
  let status, body;
  try {
    [status, body] = answer(request.method, new URL(request.url, "http://localhost"));
  } catch (error) {
    [status, body] = [error instanceof LispError ? 422 : 500, { error: error.message }];
  }
  response.writeHead(status, { "content-type": "application/json" });
  response.end(`${JSON.stringify(body)}\n`);
});

server.listen(Number(port), "127.0.0.1", () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
