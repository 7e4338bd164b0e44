/** Streams on files, and what closing one does to its file. */
import { closeSync, fstatSync, fsyncSync } from "node:fs";
import { onShutdown } from "../../runtime/host.ts";
import { attempt, onFile } from "../pathnames/file-errors.ts";
import { renameSync, unlinkSync } from "../pathnames/file-system.ts";
import type { Pathname } from "../pathnames/pathname.ts";
import { type ChannelOptions, ChannelStream } from "./channel-stream.ts";
import { DescriptorDevice } from "./descriptors.ts";

export interface OpenFile {
  readonly descriptor: number;
  readonly seekable: boolean;
  path: string;
  /** Whether opening made the file, so that aborting removes it. */
  created: boolean;
  /** The file that is really being written, to take the place of `path` once it is whole. */
  temporary?: string | undefined;
  /** Whether the file that it replaces is kept, with `.bak` after its name. */
  readonly keepsBackup?: boolean;
}

const openStreams = new Set<FileStream>();

/** For a program that is ending on an error: files being superseded keep their old contents. */
export function abandonReplacements(): void {
  for (const stream of openStreams) if (stream.isReplacement) stream.close(true);
}

export class FileStream extends ChannelStream {
  private readonly file: OpenFile;
  private name: Pathname;
  private readonly cancelShutdown: () => void;

  constructor(pathname: Pathname, file: OpenFile, options: ChannelOptions) {
    super((stream) => new DescriptorDevice(stream, file.descriptor, file.seekable), options);
    this.file = file;
    this.name = pathname;
    this.cancelShutdown = onShutdown(() => this.close());
    openStreams.add(this);
  }

  override get className(): string {
    return "FILE-STREAM";
  }

  get descriptor(): number {
    return this.file.descriptor;
  }

  get isReplacement(): boolean {
    return this.file.temporary !== undefined;
  }

  override pathname(): Pathname {
    return this.name;
  }

  protected override octetLength(): number {
    this.channel.flush();
    return onFile("measure", this.name, () => fstatSync(this.file.descriptor)).size;
  }

  override fileLength(): number {
    this.checkOpen();
    return Math.floor(this.octetLength() / this.elementSize);
  }

  followRename(pathname: Pathname, path: string): void {
    this.name = pathname;
    this.file.path = path;
  }

  /** The file is being deleted, and closing must not bring it back. */
  forgetFile(): void {
    const { temporary } = this.file;
    if (temporary !== undefined) attempt(() => unlinkSync(temporary));
    this.file.temporary = undefined;
    this.file.created = false;
  }

  override close(abort = false): void {
    if (!this.open) return;
    const { file } = this;
    let whole = false;
    try {
      // An abort undoes a new file. What was written to an existing one is kept, if it can be.
      super.close(abort && (file.created || file.temporary !== undefined || this.channel.failed));
      if (!abort && file.temporary !== undefined) this.replaceFile(file.temporary);
      whole = !abort;
    } finally {
      this.cancelShutdown();
      openStreams.delete(this);
      const partial = file.temporary ?? (file.created ? file.path : undefined);
      if (!whole && partial !== undefined) attempt(() => unlinkSync(partial));
      onFile("close", this.name, () => closeSync(file.descriptor));
    }
  }

  private replaceFile(temporary: string): void {
    const { descriptor, path, keepsBackup } = this.file;
    onFile("replace", this.name, () => {
      fsyncSync(descriptor);
      if (keepsBackup === true) renameSync(path, `${path}.bak`);
      renameSync(temporary, path);
    });
  }
}
