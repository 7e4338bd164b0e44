/** The primitives under the package CLEAT-SOCKETS. A host is numeric here, or a path without a port. */
import { arrayToList } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { OCTETS } from "../../primitives/streams/byte-formats.ts";
import { parseExternalFormat } from "../../primitives/streams/external-formats.ts";
import { checkSpan, octetsOf } from "../../primitives/streams/spans.ts";
import { defineBuiltInType } from "../../primitives/types/index.ts";
import { checkRange, checkString, listToArray } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { host, requireCapability } from "../../runtime/host.ts";
import type { Endpoint, Errno } from "../../runtime/native.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { noValues, twoValues, values } from "../../runtime/values.ts";
import {
  canAwait,
  hasOtherThreads,
  sleepMilliseconds,
  waitForDescriptor,
  waitForPromise,
} from "../../runtime/waiting.ts";
import { toMilliseconds } from "../threads/processes.ts";
import { awaitSockets, network, openSockets, Socket, socketError, wouldBlock } from "./socket.ts";

// The kernel starts without the package that has this name.
defineFunction("install-socket-type", "", () => {
  defineBuiltInType("cleat-sockets:socket", "stream");
  return null;
});

function systemCodes(): typeof import("node:os").constants.errno {
  return nodeModule("node:os").constants.errno;
}

function checkSocket(value: Value): Socket {
  return value instanceof Socket ? value : typeError(value, "cleat-sockets:socket");
}

function endpoint(address: Value, port: Value): Endpoint {
  if (port === null) requireCapability("files");
  return [checkString(address), port === null ? undefined : checkRange(port, 0, 65535)];
}

function endpointText([address, port]: Endpoint): string {
  if (port === undefined) return address;
  return address.includes(":") ? `[${address}]:${port}` : `${address}:${port}`;
}

/** `kind` is NIL for no direction, and otherwise `:character` or `:octet`. The first takes octets too. */
function makeSocket(descriptor: number, name: string, kind: Value, format: Value): Socket {
  const connected = kind !== null;
  return new Socket(descriptor, {
    name,
    input: connected,
    output: connected,
    characters: connected && kind === keyword("CHARACTER"),
    bytes: OCTETS,
    format: parseExternalFormat(format),
  });
}

defineFunction(
  "socket-open",
  "address port datagram kind format",
  (address: Value, port: Value, datagram: Value, kind: Value, format: Value) => {
    const place = endpoint(address, port);
    const name = endpointText(place);
    parseExternalFormat(format);
    const family = port === null ? 0 : place[0].includes(":") ? 6 : 4;
    const descriptor = network().socket(family, datagram !== null);
    if (descriptor < 0) socketError(null, `make a socket for ${name}`, descriptor);
    return makeSocket(descriptor, name, kind, format);
  },
);

defineFunction(
  "socket-bind",
  "socket address port",
  (socket: Socket, address: Value, port: Value) => {
    const place = endpoint(address, port);
    const result = network().bind(socket.liveDescriptor(), ...place);
    return result < 0 ? socketError(socket, `bind to ${endpointText(place)}`, result) : null;
  },
);

defineFunction("socket-listen", "socket backlog", (socket: Socket, backlog: Value) =>
  socket.checked(
    "listen on",
    network().listen(socket.liveDescriptor(), checkRange(backlog, 0, 65535)),
  ),
);

/** Nothing tells when a Unix socket's full backlog has room again. */
const BACKLOG_CHECK_MS = 2;

defineFunction(
  "socket-connect",
  "socket address port seconds",
  (socket: Socket, address: Value, port: Value, seconds: Value) => {
    const place = endpoint(address, port);
    const end = performance.now() + toMilliseconds(seconds);
    let result: number;
    while (wouldBlock((result = network().connect(socket.liveDescriptor(), ...place)))) {
      if (port !== null) break;
      if (performance.now() >= end) socket.timeOut("connect to");
      sleepMilliseconds(BACKLOG_CHECK_MS);
    }
    if (result < 0 && result !== -systemCodes().EINPROGRESS) socket.checked("connect to", result);
    if (result < 0) {
      socket.await("connect to", true, toMilliseconds(seconds));
      result = -Math.abs(network().socketOption(socket.descriptor, "error"));
      socket.checked("connect to", result);
    }
    return socket;
  },
);

/** Repeats the call until it would not block. `undefined` if the time runs out. */
function persist<Result>(
  socket: Socket,
  write: boolean,
  timeoutMs: number,
  call: (descriptor: number) => Result | Errno,
): Result | Errno | undefined {
  const end = performance.now() + timeoutMs;
  for (;;) {
    const result = call(socket.liveDescriptor());
    if (!wouldBlock(result)) return result;
    if (!awaitSockets([socket], write, end - performance.now())) return undefined;
  }
}

defineFunction(
  "socket-accept",
  "socket seconds kind format",
  (server: Value, seconds: Value, kind: Value, format: Value) => {
    const socket = checkSocket(server);
    parseExternalFormat(format);
    const result = persist(socket, false, toMilliseconds(seconds), network().accept);
    if (result === undefined) return null;
    const descriptor = socket.checked("accept a connection on", result);
    const peer = network().socketName(descriptor, true);
    const known = typeof peer !== "number" && peer[1] !== undefined;
    return makeSocket(
      descriptor,
      known ? endpointText([peer[0], peer[1]]) : socket.options.name,
      kind,
      format,
    );
  },
);

function octetsIn(vector: Value, end: Value): Uint8Array {
  return octetsOf(checkSpan(vector, 0, end)) ?? typeError(vector, "(vector (unsigned-byte 8))");
}

defineFunction(
  "socket-send",
  "socket octets end address port",
  (given: Value, vector: Value, end: Value, address: Value, port: Value) => {
    const [socket, octets] = [checkSocket(given), octetsIn(vector, end)];
    const to = address === null ? ([] as []) : endpoint(address, port);
    const send = (descriptor: number): number => network().send(descriptor, octets, ...to);
    const result = persist(socket, true, socket.writeTimeoutMs, send);
    return socket.checked("send through", result ?? socket.timeOut("send through"));
  },
);

// The count, the address and the port, or no values if the time runs out.
defineValuesFunction(
  "socket-receive",
  "socket octets end seconds",
  (given: Value, vector: Value, end: Value, seconds: Value) => {
    const [socket, octets] = [checkSocket(given), octetsIn(vector, end)];
    const timeoutMs = seconds === null ? socket.readTimeoutMs : toMilliseconds(seconds);
    const result = persist(socket, false, timeoutMs, (descriptor) =>
      network().receiveFrom(descriptor, octets),
    );
    if (result === undefined)
      return seconds === null ? socket.timeOut("receive through") : noValues();
    const [address, port, count] = socket.checked("receive through", result);
    return values(count, makeString(address), port ?? null);
  },
);

defineValuesFunction("socket-name", "socket peer", (given: Value, peer: Value) => {
  const socket = checkSocket(given);
  const [address, port] = socket.endpoint(peer !== null);
  return twoValues(makeString(address), port ?? null);
});

defineFunction("socket-shutdown", "socket output", (given: Value, output: Value) => {
  const socket = checkSocket(given);
  return socket.checked("shut down", network().shutdown(socket.liveDescriptor(), output !== null));
});

defineFunction("socket-option", "socket name value", (given: Value, name: Value, value: Value) => {
  const socket = checkSocket(given);
  const setting = value === null ? undefined : checkRange(value, 0, 2 ** 31 - 1);
  const result = network().socketOption(socket.liveDescriptor(), checkString(name), setting);
  return socket.checked("use an option of", result);
});

defineFunction("socket-descriptor", "socket", (socket: Value) =>
  checkSocket(socket).liveDescriptor(),
);

// In milliseconds, or NIL.
defineFunction("socket-timeout", "socket write", (given: Value, write: Value) => {
  const limit = checkSocket(given)[write === null ? "readTimeoutMs" : "writeTimeoutMs"];
  return limit === Infinity ? null : Math.round(limit);
});

defineFunction(
  "set-socket-timeout",
  "socket write seconds",
  (given: Value, write: Value, seconds: Value) => {
    checkSocket(given)[write === null ? "readTimeoutMs" : "writeTimeoutMs"] =
      toMilliseconds(seconds);
    return seconds;
  },
);

definePredicate("socket-buffered-p", "socket", (socket: Value) => {
  const { channel, open } = checkSocket(socket);
  return !open || channel.index < channel.limit;
});

definePredicate(
  "await-sockets",
  "sockets write seconds",
  (sockets: Value, write: Value, seconds: Value) =>
    awaitSockets(listToArray(sockets).map(checkSocket), write !== null, toMilliseconds(seconds)),
);

// For a C library that has been given a descriptor. If that is a socket's, its time-outs hold.
defineFunction("await-descriptor", "descriptor write", (given: Value, write: Value) => {
  const descriptor = checkRange(given, 0, 2 ** 31 - 1);
  const socket = openSockets.get(descriptor);
  if (socket === undefined) waitForDescriptor(descriptor, write === null ? "read" : "write");
  else socket.awaitTransfer(write !== null);
  return null;
});

/** Node's pool of threads does the work if the system's resolver would hold up other threads. */
function resolving<Result>(
  what: string,
  block: () => Result | Errno,
  start: (dns: typeof import("node:dns").promises) => Promise<Result>,
): Result {
  network();
  const errno = (thrown: NodeJS.ErrnoException): Errno => thrown.errno ?? -systemCodes().EINVAL;
  const result =
    canAwait() && hasOtherThreads()
      ? waitForPromise(start(host.distribution.require("node:dns").promises).catch(errno), what)
      : block();
  return typeof result === "number" ? socketError(null, `find ${what}`, result) : result;
}

defineFunction("socket-look-up", "name", (given: Value) => {
  const name = checkString(given);
  const addresses = resolving(
    `the address of ${JSON.stringify(name)}`,
    () => network().lookUp(name),
    async (dns) => (await dns.lookup(name, { all: true })).map(({ address }) => address),
  );
  return arrayToList([...new Set(addresses)].map(makeString));
});

defineFunction("socket-look-up-name", "address", (given: Value) => {
  const address = checkString(given);
  return makeString(
    resolving(
      `the name of ${address}`,
      () => network().lookUpName(address),
      async (dns) => (await dns.lookupService(address, 0)).hostname,
    ),
  );
});
