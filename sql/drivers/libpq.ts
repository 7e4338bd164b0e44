/** The part of libpq that the PostgreSQL driver calls. */
import { type Koffi, loadClientLibrary, loadKoffi, type Pointer } from "./libraries.ts";

type Texts = readonly (string | null)[];

export interface Libpq {
  readonly koffi: Koffi;
  startConnecting(keywords: Texts, values: Texts, expandName: 0): Pointer | null;
  goOnConnecting(connection: Pointer): number;
  setNonBlocking(connection: Pointer, setting: 1): number;
  socket(connection: Pointer): number;
  flush(connection: Pointer): number;
  consumeInput(connection: Pointer): number;
  isBusy(connection: Pointer): number;
  makeCancellation(connection: Pointer): Pointer | null;
  cancel(cancellation: Pointer, complaint: Uint8Array, size: number): number;
  freeCancellation(cancellation: Pointer): void;
  finish(connection: Pointer): void;
  status(connection: Pointer): number;
  transactionStatus(connection: Pointer): number;
  parameterStatus(connection: Pointer, name: string): string | null;
  errorMessage(connection: Pointer): string;
  setNoticeReceiver(connection: Pointer, receiver: Pointer, argument: Pointer): Pointer;
  sendQuery(connection: Pointer, text: string): number;
  sendPrepare(to: Pointer, name: string, text: string, count: 0, types: null): number;
  setSingleRowMode(connection: Pointer): number;
  getResult(connection: Pointer): Pointer | null;
  putCopyEnd(connection: Pointer, complaint: string): number;
  getCopyData(connection: Pointer, buffer: [Pointer | null], asynchronous: 1): number;
  freeMemory(memory: Pointer | null): void;
  resultStatus(result: Pointer): number;
  resultErrorMessage(result: Pointer): string;
  resultErrorField(result: Pointer, field: number): string | null;
  rowCount(result: Pointer): number;
  columnCount(result: Pointer): number;
  columnName(result: Pointer, column: number): string;
  columnType(result: Pointer, column: number): number;
  value(result: Pointer, row: number, column: number): string;
  valueAddress(result: Pointer, row: number, column: number): Pointer;
  valueSize(result: Pointer, row: number, column: number): number;
  isNull(result: Pointer, row: number, column: number): number;
  clear(result: Pointer): void;
}

export const CONNECTION = { ok: 0, bad: 1 };
export const POLLING = { failed: 0, reading: 1, writing: 2, done: 3 };
export const TRANSACTION = { idle: 0, failed: 3 };
export const RESULT = { empty: 0, command: 1, rows: 2, copyOut: 3, copyIn: 4, singleRow: 9 };
export const ERROR_FIELD = { severity: 0x56, state: 0x43, message: 0x4d };
export const TYPE = {
  bytea: 17,
  int8: 20,
  int2: 21,
  int4: 23,
  float4: 700,
  float8: 701,
};

const LIBRARY = {
  title: "PostgreSQL",
  files: {
    linux: ["libpq.so.5", "libpq.so"],
    darwin: [
      "libpq.5.dylib",
      "libpq.dylib",
      "/opt/homebrew/opt/libpq/lib/libpq.5.dylib",
      "/usr/local/opt/libpq/lib/libpq.5.dylib",
    ],
    win32: ["libpq.dll"],
  },
  packages: "libpq5 (Debian, Ubuntu) or libpq (Fedora, Alpine, Homebrew)",
};

let loaded: Libpq | undefined;

export function loadLibpq(folders: readonly string[]): Libpq {
  if (loaded !== undefined) return loaded;
  const koffi = loadKoffi();
  const library = loadClientLibrary(koffi, LIBRARY, folders);
  return (loaded = {
    koffi,
    startConnecting: library.func("void *PQconnectStartParams(const char **, const char **, int)"),
    goOnConnecting: library.func("int PQconnectPoll(void *)"),
    setNonBlocking: library.func("int PQsetnonblocking(void *, int)"),
    socket: library.func("int PQsocket(void *)"),
    flush: library.func("int PQflush(void *)"),
    consumeInput: library.func("int PQconsumeInput(void *)"),
    isBusy: library.func("int PQisBusy(void *)"),
    makeCancellation: library.func("void *PQgetCancel(void *)"),
    cancel: library.func("int PQcancel(void *, void *, int)"),
    freeCancellation: library.func("void PQfreeCancel(void *)"),
    finish: library.func("void PQfinish(void *)"),
    status: library.func("int PQstatus(void *)"),
    transactionStatus: library.func("int PQtransactionStatus(void *)"),
    parameterStatus: library.func("const char *PQparameterStatus(void *, const char *)"),
    errorMessage: library.func("const char *PQerrorMessage(void *)"),
    setNoticeReceiver: library.func("void *PQsetNoticeReceiver(void *, void *, void *)"),
    sendQuery: library.func("int PQsendQuery(void *, const char *)"),
    sendPrepare: library.func("int PQsendPrepare(void *, const char *, const char *, int, void *)"),
    setSingleRowMode: library.func("int PQsetSingleRowMode(void *)"),
    getResult: library.func("void *PQgetResult(void *)"),
    putCopyEnd: library.func("int PQputCopyEnd(void *, const char *)"),
    getCopyData: library.func("int PQgetCopyData(void *, _Out_ void **, int)"),
    freeMemory: library.func("void PQfreemem(void *)"),
    resultStatus: library.func("int PQresultStatus(void *)"),
    resultErrorMessage: library.func("const char *PQresultErrorMessage(void *)"),
    resultErrorField: library.func("const char *PQresultErrorField(void *, int)"),
    rowCount: library.func("int PQntuples(void *)"),
    columnCount: library.func("int PQnfields(void *)"),
    columnName: library.func("const char *PQfname(void *, int)"),
    columnType: library.func("unsigned int PQftype(void *, int)"),
    value: library.func("const char *PQgetvalue(void *, int, int)"),
    valueAddress: library.func("void *PQgetvalue(void *, int, int)"),
    valueSize: library.func("int PQgetlength(void *, int, int)"),
    isNull: library.func("int PQgetisnull(void *, int, int)"),
    clear: library.func("void PQclear(void *)"),
  });
}
