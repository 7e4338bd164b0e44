import { describe } from "vitest";
import { lispCases } from "../support/lisp.ts";
import { describeMeaning } from "./shared/meaning.ts";
import { describeObjects } from "./shared/objects.ts";
import { describeDebianSuite } from "./shared/programs.ts";
import { describeStatements } from "./shared/statements.ts";
import { describeTransactions } from "./shared/transactions.ts";
import { describeValues } from "./shared/values.ts";
import { describeIfPresent } from "./support/requirements.ts";
import { HAVE_PGBOUNCER, useConnection, usePgbouncer } from "./support/targets.ts";

describeIfPresent("PgBouncer in transaction mode", HAVE_PGBOUNCER, "pgbouncer", () => {
  const pooler = usePgbouncer();

  describe("clients that share a session", () => {
    useConnection(pooler);
    lispCases("each run their own statements", [
      [
        `(execute-command "create table kept (n integer); insert into kept values (1)")
         (let ((reader (another)) (deleter (another)))
           (prog1 (list (equal (column "select pg_backend_pid()" reader)
                               (column "select pg_backend_pid()" deleter))
                        (loop repeat 3
                              do (delete-records :from [kept] :where [= [n] 2] :database deleter)
                              append (column [select [n] :from [kept] :where [= [n] 1]] reader)))
             (disconnect :database reader)
             (disconnect :database deleter)))`,
        "(T (1 1 1))",
      ],
    ]);
  });

  describeValues(pooler);
  describeStatements(pooler);
  describeTransactions(pooler);
  describeObjects(pooler);
  describeMeaning(pooler);
  describeDebianSuite(pooler, 327);
});
