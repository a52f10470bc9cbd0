import { isUtf8 } from "node:buffer";
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { positionAt } from "../../core/diagnostics/index.js";
import { FileFault, reasonOf } from "./file-fault.js";
import { Inputs } from "./inputs.js";
import { LIMITS } from "./limits.js";

/** How a file was saved, so that it can be written back the same way. */
export interface TextForm {
  readonly encoding: "utf8" | "utf16le" | "utf16be";
  readonly byteOrderMark: boolean;
}

export interface TextFile extends TextForm {
  /** Without the byte-order mark. */
  readonly text: string;
}

// Most files fit here, which saves an allocation and a stat for each.
const scratch = Buffer.allocUnsafeSlow(256 * 1024);

/** The bytes are only valid until the next call. */
function readBytes(file: string, limit: number): Buffer {
  Inputs.noteFile(file);
  let handle: number | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    handle = openSync(file, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    let length = readSync(handle, scratch, 0, scratch.length, null);
    if (length < scratch.length) return scratch.subarray(0, length);

    const { size } = fstatSync(handle);
    if (size > limit) {
      const megabytes = (bytes: number): string => `${Math.ceil((bytes / 2 ** 20) * 10) / 10} MB`;
      throw new FileFault(
        `is ${megabytes(size)}, over the limit of ${megabytes(limit)}`,
        'make it smaller, or add it to "ignore" in mortise.config.json',
      );
    }
    const bytes = Buffer.allocUnsafe(Math.max(size, length));
    scratch.copy(bytes);
    for (let read = 1; read > 0 && length < size; length += read) {
      read = readSync(handle, bytes, length, size - length, null);
    }
    return bytes.subarray(0, length);
  } catch (error) {
    if (error instanceof FileFault) throw error;
    throw new FileFault(`can't be read: ${reasonOf(error)}`, "check that the file is there and may be read");
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

function formOf(bytes: Buffer): TextForm {
  const first = bytes[0];
  const second = bytes[1];
  if (first === 0xff && second === 0xfe) return { encoding: "utf16le", byteOrderMark: true };
  if (first === 0xfe && second === 0xff) return { encoding: "utf16be", byteOrderMark: true };
  // Code and JSON start with an ASCII character, which has a zero byte in UTF-16.
  if (first && second === 0) return { encoding: "utf16le", byteOrderMark: false };
  if (first === 0 && second) return { encoding: "utf16be", byteOrderMark: false };
  return { encoding: "utf8", byteOrderMark: first === 0xef && second === 0xbb && bytes[2] === 0xbf };
}

function decode(bytes: Buffer, { encoding, byteOrderMark }: TextForm): string {
  if (encoding === "utf8") return bytes.toString("utf8", byteOrderMark ? 3 : 0);
  const units = bytes.subarray(byteOrderMark ? 2 : 0, bytes.length - (bytes.length % 2));
  return (encoding === "utf16be" ? units.swap16() : units).toString("utf16le");
}

/** Reads a file of one of mortise's own formats, where a guessed character could change a name. */
export function readText(file: string, limit: number): TextFile {
  const bytes = readBytes(file, limit);
  const form = formOf(bytes);
  const text = decode(bytes, form);
  if (form.encoding === "utf8" && !isUtf8(bytes)) {
    const position = positionAt(text, text.indexOf("\uFFFD"));
    throw new FileFault("is not UTF-8: it seems to be in a legacy code page", "save it as UTF-8", position);
  }
  if (form.encoding === "utf16le" && text.startsWith("\0")) {
    throw new FileFault("is in UTF-32", "save it as UTF-8", { line: 1, column: 1 });
  }
  return { ...form, text };
}

/** Reads a file that other tools own. As in Node and npm, bytes that aren't UTF-8 become U+FFFD. */
export function readSource(file: string, limit: number = LIMITS.sourceBytes): string {
  const bytes = readBytes(file, limit);
  return decode(bytes, formOf(bytes));
}

/** The same in UTF-8, which mostly takes no work. The bytes are only valid until the next file is read. */
export function readSourceBytes(file: string): Buffer {
  const bytes = readBytes(file, LIMITS.sourceBytes);
  const form = formOf(bytes);
  if (form.encoding !== "utf8") return Buffer.from(decode(bytes, form));
  return form.byteOrderMark ? bytes.subarray(3) : bytes;
}

export function encodeText(text: string, { encoding, byteOrderMark }: TextForm): Buffer {
  const bytes = Buffer.from(byteOrderMark ? `\uFEFF${text}` : text, encoding === "utf8" ? "utf8" : "utf16le");
  return encoding === "utf16be" ? bytes.swap16() : bytes;
}
