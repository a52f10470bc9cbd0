import { compileFunction } from "node:vm";
import { withoutCompilationCache } from "../node-internals/index.js";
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

/** Runs a script as the body of a function whose parameters are the keys of `scope`. */
export function runScript({ name, code, maps }: Script, scope: Record<string, unknown>, receiver?: unknown): unknown {
  if (maps.length > 0) {
    installStackTraceHook();
    const positions = new Positions(name, maps);
    scope = { ...scope, [POSITIONS]: positions };
    // The closure puts the maps in the scope that all the script's functions share: they live just as long.
    code += `\n;() => ${POSITIONS};\n//# sourceURL=${positions.scriptUrl}`;
  }
  // V8's compilation cache would keep the text of hundreds of versions of a file, with eval() as well. The one other
  // way around it, `contextExtensions`, makes each use of a global some thirty times slower.
  const compiled = withoutCompilationCache(() => compileFunction(code, Object.keys(scope), { filename: name }));
  return compiled.apply(receiver, Object.values(scope));
}
