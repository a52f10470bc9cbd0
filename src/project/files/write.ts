import { chmodSync, existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { MortiseError } from "../../core/diagnostics/index.js";
import { reasonOf } from "./file-fault.js";

/** Readers see the old file or the new one, never a part. An existing file keeps its mode, and a link its target. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  let draft: string | undefined;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // Renaming over a device such as /dev/stdout would replace it.
    if (existing && !existing.isFile()) return writeFileSync(file, content);

    const target = existing ? realpathSync(file) : file;
    makeFolder(dirname(target));
    draft = join(dirname(target), `.${basename(target)}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    writeFileSync(draft, content, { flag: "wx" });
    if (existing) chmodSync(draft, existing.mode);
    renameSync(draft, target);
  } catch (cause) {
    if (draft) rmSync(draft, { force: true });
    const hint = "check that its folder may be written to and has room";
    throw new MortiseError("write-failed", `${file} can't be written: ${reasonOf(cause)}`, { hint, cause });
  }
}

/** Makes a folder and those above it, and gives the highest that was missing. Node's own way can loop forever, as in /proc. */
export function makeFolder(folder: string): string | undefined {
  if (existsSync(folder) || dirname(folder) === folder) return undefined;
  const highest = makeFolder(dirname(folder)) ?? folder;
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another process may have made it meanwhile.
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  return highest;
}
