const CAPACITY = 200;

/** Prepared statements by their text. When it is full, the oldest makes room. */
export class StatementCache<Statement> {
  private readonly statements = new Map<string, Statement>();
  private readonly release: (statement: Statement) => void;

  constructor(release: (statement: Statement) => void) {
    this.release = release;
  }

  get(key: string): Statement | undefined {
    return this.statements.get(key);
  }

  add(key: string, statement: Statement): Statement {
    if (this.statements.size >= CAPACITY) {
      const [oldest] = this.statements.keys();
      this.delete(oldest);
    }
    this.statements.set(key, statement);
    return statement;
  }

  delete(key: string): void {
    const statement = this.statements.get(key);
    if (statement === undefined) return;
    this.statements.delete(key);
    this.release(statement);
  }

  clear(): void {
    for (const key of this.statements.keys()) this.delete(key);
  }

  /** Forgets every statement if running `text` could change what their names refer to. */
  heed(text: string): void {
    if (!HARMLESS.test(text) || /;\s*\S/.test(text)) this.clear();
  }
}

const HARMLESS = /^\s*(select|insert|update|delete|with|begin|commit|savepoint|release)\b/i;
