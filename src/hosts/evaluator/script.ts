import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";
import { installStackTraceHook } from "./stack/hook.js";
import { Positions, type MapStep } from "./stack/positions.js";

export interface Script {
  /** The path or URL that stack traces show. */
  readonly name: string;
  readonly code: string;
  /** The last step first. Empty if positions in `code` are true as they are. */
  readonly maps: readonly MapStep[];
}

const POSITIONS = "__mortise_positions__";
const HAS_COMPILATION_CACHE =
  !process.versions.node.startsWith("20.") && !process.execArgv.some((flag) => /^--no-?compilation.cache/.test(flag));

/** Runs a script as the body of a function whose parameters are the keys of `scope`. */
export function runScript({ name, code, maps }: Script, scope: Record<string, unknown>, receiver?: unknown): unknown {
  if (maps.length > 0) {
    installStackTraceHook();
    const positions = new Positions(name, maps);
    scope = { ...scope, [POSITIONS]: positions };
    // The closure puts the maps in the scope that all the script's functions share: they live just as long.
    code += `\n;() => ${POSITIONS};\n//# sourceURL=${positions.scriptUrl}`;
  }
  return compileUncached(code, Object.keys(scope), name).apply(receiver, Object.values(scope));
}

// From Node 22 on, V8's compilation cache keeps the text of every version of a file long after its last use. vm has
// no option against that but `contextExtensions`, which makes each use of a global some thirty times slower.
function compileUncached(code: string, parameters: string[], filename: string): ReturnType<typeof compileFunction> {
  if (!HAS_COMPILATION_CACHE) return compileFunction(code, parameters, { filename });
  setFlagsFromString("--no-compilation-cache");
  try {
    return compileFunction(code, parameters, { filename });
  } finally {
    setFlagsFromString("--compilation-cache");
  }
}
