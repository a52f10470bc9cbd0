// V8 compiles each function when it is first called, and Node's compile cache is written before any of them is. A check
// calls over a thousand, most of them only a few times. This cache is written at the end, so it has their bytecode.
import type { Script } from "node:vm";

// An import of a builtin would make every command load a chunk more.
const fs = process.getBuiltinModule("node:fs");
const { join } = process.getBuiltinModule("node:path");

/** Before the bytecode stand its checksum, and how many milliseconds the run took that wrote it. */
const HEAD = { checksum: 0, duration: 4, length: 8 };

/**
 * Calls `use` with the exports of a CommonJS bundle, in which `bundleUrl` stands for `import.meta.url`. It says whether the
 * bundle has done its job. If not, its bytecode is not worth keeping.
 */
export async function withPrecompiled<Exports>(
  url: URL,
  use: (exports: Exports) => Promise<boolean>,
): Promise<boolean> {
  const module = { exports: {} as Exports };
  const require = process.getBuiltinModule("node:module").createRequire(url);
  const { script, keep = () => {} } = compile(process.getBuiltinModule("node:url").fileURLToPath(url));
  (script.runInThisContext() as (...values: unknown[]) => void)(module, require, url.href);
  process.once("exit", keep);
  const isDone = await use(module.exports);
  if (!isDone) process.off("exit", keep);
  return isDone;
}

function compile(filename: string): { script: Script; keep?: () => void } {
  const { Script } = process.getBuiltinModule("node:vm");
  const { crc32 } = process.getBuiltinModule("node:zlib");
  const bytes = fs.readFileSync(filename);
  const source = `(function (module, require, bundleUrl) {${bytes.toString()}\n})`;
  const folder = privateFolder();
  if (folder === undefined) return { script: new Script(source, { filename }) };

  // V8 refuses what another release of it has written, but takes any source of the same length for the same.
  const checksumOf = (bytecode: Buffer): number => crc32(bytecode, crc32(bytes));
  const file = join(folder, `${process.version}-${crc32(filename)}`);
  const stored = attempt(() => fs.readFileSync(file)) ?? Buffer.alloc(0);
  const bytecode = stored.subarray(HEAD.length);
  const isSound = bytecode.length > 0 && stored.readUInt32LE(HEAD.checksum) === checksumOf(bytecode);
  const script = new Script(source, { filename, cachedData: isSound ? bytecode : undefined });
  const longest = isSound && !script.cachedDataRejected ? stored.readUInt32LE(HEAD.duration) : 0;

  const keep = (): void => {
    // A much longer run has probably called functions that the cache lacks.
    const duration = Math.min(process.uptime() * 1000, 2 ** 31);
    if (duration < 1.5 * longest) return;
    const [head, grown] = [Buffer.alloc(HEAD.length), script.createCachedData()];
    head.writeUInt32LE(checksumOf(grown), HEAD.checksum);
    head.writeUInt32LE(duration, HEAD.duration);
    // If two processes write at once, the checksum tells.
    fs.writeFileSync(file, Buffer.concat([head, grown]));
  };
  return { script, keep: () => attempt(keep) };
}

/** Bytecode is run unseen, so nobody else may be able to write there. It heeds the variables of Node's own cache. */
function privateFolder(): string | undefined {
  const { NODE_COMPILE_CACHE, NODE_DISABLE_COMPILE_CACHE, NODE_V8_COVERAGE } = process.env;
  if (NODE_DISABLE_COMPILE_CACHE || NODE_V8_COVERAGE) return undefined;
  const user = process.getuid?.();
  return attempt(() => {
    const parent = NODE_COMPILE_CACHE || process.getBuiltinModule("node:os").tmpdir();
    const folder = join(parent, `mortise-bytecode-${user ?? "cache"}`);
    if (!fs.existsSync(folder)) fs.mkdirSync(folder, 0o700);
    const stats = fs.lstatSync(folder);
    const isPrivate = user === undefined || (stats.uid === user && (stats.mode & 0o022) === 0);
    return stats.isDirectory() && isPrivate ? folder : undefined;
  });
}

/** A cache that fails only costs time. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
