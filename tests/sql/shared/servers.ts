/** What only a server can do: refuse a user, hold several databases, and go away. */
import { beforeAll, describe, expect, test } from "vitest";
import { evaluate, expectLisp, kernel, signals } from "../../support/lisp.ts";
import { connectForm, PASSWORD, type Server, spec, useConnection } from "../support/targets.ts";
import { LEDGER } from "./transactions.ts";

export function describeServer(server: Server) {
  const type = `:database-type :${server.type}`;

  describe("the server", () => {
    useConnection(server);
    beforeAll(() => void evaluate(LEDGER));

    test("takes a port as an integer or a string, and the name has no password", () => {
      const [host, database, user, , port] = server.fields;
      const fields = `("${host}" "${database}" "${user}" "${PASSWORD}" ${port})`;
      const form = `(with-database (db '${fields} ${type} :if-exists :new)
                      (values (database-name db) (search "s3cret" (prin1-to-string db))))`;
      expect(evaluate(form)).toBe(`"${host}:${port}/${database}/${user}", NIL`);
    });

    test("refuses a wrong password, which no message shows", () => {
      const form = `(let ((fault (caught ${connectForm(server, ":if-exists :new", { 3: "wr0ng" })})))
                      (values (typep fault '(and sql-connection-error clsql-connect-error))
                              (and (search "cleat" (sql-error-database-message fault)) t)
                              (search "wr0ng" (format nil "~a ~:*~s" fault))))`;
      expect(evaluate(form)).toBe("T, T, NIL");
    });

    test("a specification in place of a database is not shown", () => {
      const form = `(let ((fault (caught (disconnect :database '${spec(server)}))))
                      (values (typep fault 'type-error)
                              (search "s3cret" (with-output-to-string (out) (describe fault out)))))`;
      expect(evaluate(form)).toBe("T, NIL");
    });

    test("no description shows the password", () => {
      const form = `(let* ((pooled (another :pool t))
                           (fault (caught (disconnect :database pooled) (disconnect-pooled)
                                          (query "select 1" :database pooled))))
                      (loop for object in (list *default-database* pooled (clsql-sys:conn-pool pooled) fault)
                            collect (search "s3cret" (with-output-to-string (out) (describe object out)))))`;
      expect(evaluate(form)).toBe("(NIL NIL NIL NIL)");
    });

    test("a time limit cancels a statement", () => {
      const [sleep, busy] =
        server.type === "mysql"
          ? ["sleep(900)", "information_schema.processlist where info"]
          : ["pg_sleep(900)", "pg_stat_activity where state = 'active' and query"];
      const { api, evaluateStream, streams } = kernel();
      const run = () => evaluateStream(streams.stringInputStream(`(query "select ${sleep}")`), "");
      expect(() => kernel().attempt(() => api.withTimeLimit(300, run))).toThrow();
      expect(evaluate(`(column "select count(*) from ${busy} like 'select ${sleep}'")`)).toBe(
        "(0)",
      );
    });

    test("creates, lists, probes and destroys a database", () => {
      const other = `'${spec(server, { 1: 'odd"; name' })} ${type}`;
      const form = `(list (probe-database ${other}) (create-database ${other}) (probe-database ${other})
                          (find "odd\\"; name" (list-databases ${other}) :test #'equal)
                          (destroy-database ${other}) (probe-database ${other}))`;
      expect(evaluate(form)).toBe('(NIL T T "odd\\"; name" T NIL)');
    });

    test("stopped in mid-transaction, gives a condition and no commit", async () => {
      evaluate(`(defparameter *pooled* (another :pool t)) (disconnect :database *pooled*)
                (defparameter *second* (another))
                (enter 1)
                (setf *events* '())
                (start-transaction) (enter 2) (watch 2)
                (start-transaction :database *second*) (enter 3 *second*) (watch 3 *second*)`);
      await server.stop();
      expectLisp(
        "(enter 4)",
        signals("(and sql-fatal-error sql-connection-error clsql-sql-error)"),
      );
      expectLisp("(commit :database *second*)", signals("sql-fatal-error"));
      expectLisp("(reconnect :database *second*)", signals("clsql-connect-error"));
      await server.start();
      expectLisp("(enter 5)", signals("sql-database-error"));
      expectLisp("(commit)", signals("sql-database-error"));
      expectLisp("(entries)", signals("sql-fatal-error"));
      expectLisp("(reconnect) (values (entries) *events*)", "(1), ((:ROLLBACK 2) (:ROLLBACK 3))");
      expectLisp(`(column "select 1" (another :pool t))`, "(1)");
    });
  });
}
