/** The work of workloads.lisp, straight on better-sqlite3: the floor for any layer above it. */
import Database from "better-sqlite3";

const ROWS = 50_000;
const PASSES = 10;

type ItemRow = [id: number, name: string, price: number, stock: number];

export function bareWorkloads(): Record<string, () => number> {
  const database = new Database(":memory:");
  database.exec(
    "CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT, price FLOAT, stock INTEGER)",
  );
  const everything = database.prepare<[], ItemRow>("SELECT * FROM item").raw();
  const sumOver = (passes: number, rows: () => Iterable<ItemRow>): number => {
    let sum = 0;
    for (let pass = 0; pass < passes; pass++) {
      for (const row of rows()) sum += row[3] + row[1].length;
    }
    return sum;
  };
  return {
    inserts: database.transaction(() => {
      const insert = database.prepare("INSERT INTO item VALUES (?, ?, ?, ?)");
      let count = 0;
      for (let id = 0; id < ROWS; id++) {
        count += insert.run(id, `item ${id}`, id * 0.25, id % 97).changes;
      }
      return count;
    }),
    "full-reads": () => sumOver(PASSES, () => everything.all()),
    cursors: () => sumOver(PASSES, () => everything.iterate()),
    "key-look-ups": () => {
      const text = "SELECT name, stock FROM item WHERE id = ?";
      const lookUp = database.prepare<[number], [string, number]>(text).raw();
      let sum = 0;
      for (let step = 0; step < ROWS; step++) {
        for (const [name, stock] of lookUp.all((step * 7919) % ROWS)) sum += stock + name.length;
      }
      return sum;
    },
    "object-reads": () => {
      const objects = database.prepare<[], { name: string; stock: number }>("SELECT * FROM item");
      let sum = 0;
      for (let pass = 0; pass < PASSES / 2; pass++) {
        for (const item of objects.all()) sum += item.stock + item.name.length;
      }
      return sum;
    },
  };
}
