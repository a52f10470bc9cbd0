import { resolve } from "node:path";
import { entryFileOf, isModuleFile, readCommandLine, RUNNING_COPY } from "../../hooks/index.js";
import { beforeEachSpawn } from "../../node-internals/index.js";
import type { SpawnOptions } from "../../node-internals/index.js";
import type { Launch } from "./launch.js";

/** What a child process is told by its parent, in the URL of its preload. */
export interface ChildSetup {
  readonly launch: Launch;
  readonly isClusterWorker: boolean;
}

/** Makes cluster workers, and the files of modules that are forked, a part of the program. */
export function includeChildren(launch: Launch): void {
  beforeEachSpawn((options) => {
    const isFork = Array.isArray(options.stdio) && options.stdio.includes("ipc");
    if (isFork && options.file === process.execPath) include(options, launch);
  });
}

function include({ args, cwd, envPairs = [] }: SpawnOptions, launch: Launch): void {
  const valueOf = (name: string): string | undefined =>
    envPairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
  const { scriptAt, hasRegister } = readCommandLine(args, valueOf("NODE_OPTIONS"));
  if (scriptAt === undefined) return;
  const script = entryFileOf(resolve(cwd ?? "", args[scriptAt]!));
  const isProgram = script !== undefined && isModuleFile(script);
  // Node's cluster module knows its workers by this variable.
  const isClusterWorker = valueOf("NODE_UNIQUE_ID") !== undefined;
  if (!isProgram && !isClusterWorker) return;
  if (script) args[scriptAt] = script;
  if (hasRegister) return;

  const preload = new URL("./child.js", RUNNING_COPY);
  preload.searchParams.set("setup", JSON.stringify({ launch, isClusterWorker } satisfies ChildSetup));
  // A module without a main file has left our own script in argv. In its workers, the activators are all there is too.
  const hasNoMain = !isProgram && launch.module !== undefined && args[scriptAt] === entryFileOf(process.argv[1] ?? "");
  if (hasNoMain) args.splice(scriptAt, 1, "--eval", "", "--", args[scriptAt]!);
  // Last of the flags, so that the program's own preloads run first, as they did in this process.
  args.splice(scriptAt, 0, `--import=${preload.href}`);
}
