/** The calls of POSIX that Node has, for SB-POSIX. Each gives its result, or NIL and an errno. */
import * as fs from "node:fs";
import { constants, userInfo } from "node:os";
import { arrayToList } from "../../objects/cons.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { describeSystemError, systemErrorOf } from "../../primitives/pathnames/file-errors.ts";
import { accessiblePath as path } from "../../primitives/pathnames/files.ts";
import { checkIndex, checkRange, checkString, listToArray } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { requireCapability } from "../../runtime/host.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { values } from "../../runtime/values.ts";

function describeStatus(status: fs.Stats): Value {
  const { mode, ino, dev, nlink, uid, gid, size, rdev, atimeMs, mtimeMs, ctimeMs } = status;
  const seconds = [atimeMs, mtimeMs, ctimeMs].map((time) => Math.floor(time / 1000));
  const numbers = [mode, ino, dev, nlink, uid, gid, size, rdev, ...seconds];
  return arrayToList(
    numbers.map((number) => (Number.isSafeInteger(number) ? number : BigInt(number))),
  );
}

function describeUser(): Value {
  const { username, uid, gid, homedir, shell } = userInfo();
  return arrayToList([
    makeString(username),
    uid,
    gid,
    makeString(homedir),
    makeString(shell ?? ""),
  ]);
}

const signed = (value: Value): number => checkRange(value, -(2 ** 31), 2 ** 31 - 1);

const CALLS: Record<string, ((...given: Value[]) => Value | undefined) | undefined> = {
  access: (file, mode) => void fs.accessSync(path(file), checkIndex(mode)),
  chmod: (file, mode) => void fs.chmodSync(path(file), checkIndex(mode)),
  chown: (file, user, group) => void fs.chownSync(path(file), signed(user), signed(group)),
  close: (descriptor) => void fs.closeSync(checkIndex(descriptor)),
  fstat: (descriptor) => describeStatus(fs.fstatSync(checkIndex(descriptor))),
  fsync: (descriptor) => void fs.fsyncSync(checkIndex(descriptor)),
  ftruncate: (descriptor, size) => void fs.ftruncateSync(checkIndex(descriptor), checkIndex(size)),
  getegid: () => process.getegid?.(),
  geteuid: () => process.geteuid?.(),
  getgid: () => process.getgid?.(),
  getppid: () => process.ppid,
  getuid: () => process.getuid?.(),
  kill: (target, signal) => void process.kill(signed(target), checkIndex(signal)),
  link: (from, to) => void fs.linkSync(path(from), path(to)),
  lstat: (file) => describeStatus(fs.lstatSync(path(file))),
  mkdir: (file, mode) => void fs.mkdirSync(path(file), checkIndex(mode)),
  mkdtemp: (prefix) => makeString(fs.mkdtempSync(path(prefix))),
  open: (file, flags, mode) => fs.openSync(path(file), checkIndex(flags), checkIndex(mode)),
  readlink: (file) => makeString(fs.readlinkSync(path(file))),
  rename: (from, to) => void fs.renameSync(path(from), path(to)),
  rmdir: (file) => void fs.rmdirSync(path(file)),
  stat: (file) => describeStatus(fs.statSync(path(file))),
  symlink: (text, file) => void fs.symlinkSync(checkString(text), path(file)),
  truncate: (file, size) => void fs.truncateSync(path(file), checkIndex(size)),
  unlink: (file) => void fs.unlinkSync(path(file)),
  user: describeUser,
  utime: (file, read, written) =>
    void fs.utimesSync(path(file), checkIndex(read), checkIndex(written)),
};

defineValuesFunction("posix-call", "name arguments", (name: Value, given: Value) => {
  requireCapability("files");
  const call = CALLS[checkString(name)] ?? simpleError("There is no system call ~a.", name);
  try {
    return values(call(...listToArray(given)) ?? 0);
  } catch (thrown) {
    const fault = systemErrorOf(thrown);
    return values(null, Math.abs(fault.errno), makeString(describeSystemError(fault)));
  }
});

defineFunction("posix-constant", "name", (name: Value) => {
  const all: Record<string, number | undefined> = {
    ...fs.constants,
    ...constants.errno,
    ...constants.signals,
  };
  return all[checkString(name)] ?? null;
});
