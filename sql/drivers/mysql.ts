/** MySQL and MariaDB: what a session needs beyond its statements. */
import { type Cursor, CursorRegistry } from "./cursor.ts";
import {
  type Connection,
  Fault,
  type Notice,
  type Row,
  type RowSource,
  type ServerAddress,
  type Surroundings,
  type TransactionState,
} from "./driver.ts";
import { quoteString, tokens } from "./lexer.ts";
import { type Libmysql, loadLibmysql } from "./libmysql.ts";
import { encodeOptions, MysqlLink } from "./mysql-link.ts";

const SERVER_STATUS = 30;
const IN_TRANSACTION = 1;
const NO_SUCH_SAVEPOINT = 1305;
/** The statement is of a kind that cannot be prepared, or the server has all that it allows. */
const CANNOT_PREPARE: readonly unknown[] = [1295, 1461];
/** A procedure or a prepared statement may do so out of sight. */
const CHANGES_ENCODING =
  /\b(call|execute)\b|\bset\b[^;]*\b(names|charset|char(acter)?[\s_]set|collation_conn)/i;
const CHOOSES_ENCODING =
  /^(?:set (?:names|charset|char(?:acter)? set)|\S+ character_set_client(?: :)? =) ['"]?([a-z]\w*)/i;
/** Literals pass through the connection's character set too. A collation of utf8mb4 may stay. */
const OUR_ENCODING =
  "character_set_client = utf8mb4, character_set_results = utf8mb4, collation_connection = " +
  "IF(@@character_set_connection = 'utf8mb4', @@collation_connection, COLLATION(_utf8mb4 ''))";

/** Between texts the encoding is put right. Within one, the server would misread what follows. */
function checkEncodings(text: string): void {
  if (!/[^\0-\x7f]/.test(text)) return;
  const words = Array.from(tokens(text, "mysql", true), (token) => token.text);
  let foreign: string | undefined;
  for (const [index, word] of words.entries()) {
    if (/^(set|character_set_client)$/i.test(word)) {
      const from = /^set$/i.test(word) ? index : index - 1;
      const name = CHOOSES_ENCODING.exec(words.slice(from, index + 4).join(" "))?.[1];
      if (name !== undefined) foreign = /^utf8/i.test(name) ? undefined : name;
    } else if (foreign !== undefined && /[^\0-\x7f]/.test(word)) {
      throw new Fault(
        "data",
        `The text tells the server to read it as ${foreign}, but is sent as UTF-8. ` +
          "Remove that statement, or send it by itself. Nothing has run.",
      );
    }
  }
}

class MysqlConnection implements Connection {
  readonly notices: Notice[] = [];
  private readonly mysql: Libmysql;
  private readonly link: MysqlLink;
  private readonly surroundings: Surroundings;
  private readonly cursors: CursorRegistry;
  private state: TransactionState | undefined = "none";
  private encodingInDoubt = false;
  /** What ROW_COUNT() would give, had we not sent a statement of our own since. */
  private hiddenRowCount: string | undefined;

  constructor(mysql: Libmysql, link: MysqlLink, surroundings: Surroundings) {
    this.mysql = mysql;
    this.link = link;
    this.surroundings = surroundings;
    this.cursors = new CursorRegistry(surroundings);
    link.onSuccess = () => this.noteStatus();
    link.onMisencoded = () => void (this.encodingInDoubt = true);
  }

  execute(text: string): void {
    const source = this.query(text);
    while (source.next() !== undefined);
  }

  query(text: string): RowSource {
    this.makeReady();
    const final = this.withRowCount(text);
    this.encodingInDoubt = CHANGES_ENCODING.test(text);
    if (this.encodingInDoubt) checkEncodings(text);
    const source = this.link.run(final);
    let ended = false;
    const next = (): Row | undefined => {
      const row = source.next();
      if (row === undefined && !ended) this.collectWarnings();
      ended ||= row === undefined;
      return row;
    };
    const close = (): void => {
      try {
        source.close();
      } catch (thrown) {
        // Whoever leaves early has no use for a fault in the rows that follow.
        if (!(thrown instanceof Fault)) throw thrown;
      }
    };
    return { columns: source.columns, next, close };
  }

  openCursor(text: string): Cursor {
    return this.cursors.add(this.query(text));
  }

  check(text: string): void {
    this.makeReady();
    const literal = text.includes("\\")
      ? `_utf8mb4 X'${Buffer.from(text).toString("hex")}'`
      : quoteString(text);
    try {
      this.link.all(
        `SET @clsql_text = ${literal}; PREPARE clsql_check FROM @clsql_text; ` +
          "DEALLOCATE PREPARE clsql_check",
      );
    } catch (thrown) {
      if (!(thrown instanceof Fault && CANNOT_PREPARE.includes(thrown.details.code))) throw thrown;
    }
  }

  transactionState(): TransactionState {
    this.cursors.detachAll();
    const state = (this.link.failed ? undefined : this.state) ?? this.askForState();
    if (state === "renewed") this.state = "open";
    return state;
  }

  private askForState(): TransactionState {
    try {
      // An error carries no status. The answer to a statement that does nothing has one.
      if (this.mysql.mariadb !== undefined) this.link.all("DO 0");
      else this.link.all("SAVEPOINT clsql_probe; RELEASE SAVEPOINT clsql_probe");
      return (this.state ??= "open");
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      if (thrown.kind !== "lost" && thrown.details.code !== NO_SUCH_SAVEPOINT) throw thrown;
      return "none";
    }
  }

  backslashEscapes(): boolean {
    this.makeReady();
    return !String(this.link.all("SELECT @@sql_mode")[0][0]).includes("NO_BACKSLASH_ESCAPES");
  }

  close(): void {
    this.link.close();
    this.cursors.abandonAll();
  }

  private noteStatus(): void {
    const status = new Uint32Array(1);
    if (this.mysql.mariadb?.information(this.link.handle, SERVER_STATUS, status) !== 0) {
      this.state = undefined;
    } else if ((status[0] & IN_TRANSACTION) === 0) this.state = "none";
    else if (this.state === "none") this.state = "renewed";
  }

  private makeReady(): void {
    this.cursors.detachAll();
    if (!this.encodingInDoubt) return;
    if (!this.link.failed)
      this.hiddenRowCount ??= String(this.mysql.affectedRows(this.link.handle));
    // What we send and expect is UTF-8, whatever a program or a dump has told the server.
    this.link.all(`SET ${OUR_ENCODING}`);
    this.encodingInDoubt = false;
  }

  private collectWarnings(): void {
    const { mysql, link } = this;
    if (link.failed || mysql.warningCount(link.handle) === 0) return;
    if (!this.surroundings.warningsWanted()) return;
    this.hiddenRowCount = String(mysql.affectedRows(link.handle));
    for (const [level, code, message] of link.all("SHOW WARNINGS")) {
      if (level === "Note") continue;
      this.notices.push({ warning: true, message: `${level} ${code}: ${message}` });
    }
  }

  /** Puts the count that we have hidden into the text. */
  private withRowCount(text: string): string {
    const count = this.hiddenRowCount;
    this.hiddenRowCount = undefined;
    if (count === undefined || !/row_count/i.test(text)) return text;
    const all = [...tokens(text, "mysql", true)];
    const end = all.findIndex((token) => token.text === ";");
    for (let index = (end < 0 ? all.length : end) - 3; index >= 0; index--) {
      const [name, open, close] = all.slice(index, index + 3);
      if (`${name.text}${open.text}${close.text}`.toUpperCase() !== "ROW_COUNT()") continue;
      text = `${text.slice(0, name.start)}(${count})${text.slice(close.start + 1)}`;
    }
    return text;
  }
}

export function connectToMysql(address: ServerAddress, surroundings: Surroundings): Connection {
  const mysql = loadLibmysql(surroundings.libraryFolders);
  const link = new MysqlLink({ mysql, address, options: encodeOptions(address, surroundings) });
  try {
    // CLSQL quotes names with " and joins text with || on every database. The server's own
    // settings or an init-command may have chosen another encoding.
    const mode = "CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'ANSI_QUOTES,PIPES_AS_CONCAT')";
    link.all(`SET SESSION sql_mode = ${mode}, autocommit = 1, ${OUR_ENCODING}`);
  } catch (thrown) {
    link.close();
    throw thrown;
  }
  return new MysqlConnection(mysql, link, surroundings);
}
