import { existsSync, mkdtempSync, readFileSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type * as Tar from "tar";
import { quoted } from "../../core/diagnostics/index.js";
import { cacheFolderOf, FileFault, Inputs, LIMITS, makeFolder, reasonOf } from "../files/index.js";

const REPACK = "make it with `npm pack`, and copy it whole";
const SIZE_LIMIT = `the limit of ${LIMITS.archiveBytes / 2 ** 20} MB`;

/**
 * Unpacks an `npm pack` tarball and gives the real path of the result. It lies in the project's node_modules, where
 * the plugin finds the host's packages, under a hash of the archive, so that a new version never disturbs the one in use.
 */
export function unpackArchive(root: string, archive: string): string {
  const bytes = readArchive(archive);
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256").update(bytes).digest("hex").slice(0, 24);
  const store = writableStore(root);
  const folder = join(store, hash);
  if (existsSync(folder)) return folder;

  const draft = mkdtempSync(join(store, "unpacking-"));
  try {
    extract(inflate(bytes), draft);
    renameSync(draft, folder);
  } catch (error) {
    if (error instanceof FileFault) throw error;
    // Another process may have unpacked the same archive meanwhile.
    if (!existsSync(folder)) throw new FileFault(`can't be unpacked: ${reasonOf(error)}`, REPACK);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

function readArchive(archive: string): Buffer {
  Inputs.noteFile(archive);
  try {
    if (statSync(archive).size <= LIMITS.archiveBytes) return readFileSync(archive);
  } catch (error) {
    throw new FileFault(`can't be read: ${reasonOf(error)}`, REPACK);
  }
  throw new FileFault(`is larger than ${SIZE_LIMIT}`, "install it as a folder");
}

let temporaryStore: string | undefined;

function writableStore(root: string): string {
  const store = join(cacheFolderOf(root), "plugins");
  try {
    makeFolder(store);
    rmSync(mkdtempSync(join(store, "probe-")), { recursive: true });
    return realpathSync(store);
  } catch {
    return (temporaryStore ??= makeTemporaryStore());
  }
}

function makeTemporaryStore(): string {
  const store = realpathSync(mkdtempSync(join(tmpdir(), "mortise-plugins-")));
  process.once("exit", () => rmSync(store, { recursive: true, force: true }));
  return store;
}

/** Inflating comes first, and whole: that finds a cut-off archive, and bounds the work whatever its headers claim. */
function inflate(bytes: Buffer): Buffer {
  try {
    return process.getBuiltinModule("node:zlib").gunzipSync(bytes, { maxOutputLength: LIMITS.archiveBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") throw error;
    throw new FileFault(`unpacks to more than ${SIZE_LIMIT}`, "install it as a folder");
  }
}

function extract(tarball: Buffer, folder: string): void {
  if (tarball[0] === 0x1f && tarball[1] === 0x8b) throw new FileFault("is compressed twice", REPACK);
  const tar = createRequire(import.meta.url)("tar") as typeof Tar;
  let fault: unknown;
  let entries = 0;
  const files = new Set<string | undefined>();
  function admit({ path, type, linkpath }: Tar.ReadEntry): boolean {
    if (++entries > LIMITS.archiveEntries) {
      fault ??= new FileFault(`has more entries than the limit of ${LIMITS.archiveEntries}`, "install it as a folder");
    } else if (/^([a-z]:|[/\\])|(^|[/\\])\.\.([/\\]|$)/i.test(path)) {
      fault ??= new FileFault(`has an entry that would land outside its folder: ${quoted(path)}`, REPACK);
    } else if (["File", "OldFile", "ContiguousFile"].includes(type)) {
      files.add(path);
    } else if (type === "Link") {
      // `npm pack` stores a file with two names once. The second entry may name only one that came before it.
      if (!files.has(linkpath))
        fault ??= new FileFault(`has a link to a file that it doesn't hold: ${quoted(path)}`, REPACK);
    } else if (type !== "Directory") {
      fault ??= new FileFault(`has an entry that is no file or folder: ${quoted(path)}`, REPACK);
    }
    return false;
  }

  // The first pass only looks, so that a refused archive writes nothing.
  const options = { strict: true, brotli: false, zstd: false };
  const parser = new tar.Parser({ ...options, filter: (_path, entry) => admit(entry as Tar.ReadEntry) });
  parser.on("error", (error) => (fault ??= error)).end(tarball);
  if (fault) throw fault;
  const unpacker = new tar.UnpackSync({ ...options, cwd: folder, strip: 1, preserveOwner: false });
  unpacker.on("error", (error) => (fault ??= error)).end(tarball);
  if (fault) throw fault;
}
