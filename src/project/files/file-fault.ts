import type { Position } from "../../core/diagnostics/index.js";

/** Why a file can't be read. The caller knows what the file is for, and gives the fault its code. */
export class FileFault extends Error {
  readonly hint: string;
  readonly position: Position | undefined;

  /** `message` continues a sentence that starts with the file's name. */
  constructor(message: string, hint: string, position?: Position) {
    super(message);
    this.hint = hint;
    this.position = position;
  }
}

/** What `read` gives; nothing if its file is faulty. For callers that can do without it, or leave the report to another. */
export function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (fault) {
    if (fault instanceof FileFault) return undefined;
    throw fault;
  }
}

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOENT: "it is not there",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is no folder",
  EEXIST: "a file is in the way",
  ELOOP: "its symbolic links form a loop",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "its path is too long",
};

/** A file system's error in words. */
export function reasonOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}
