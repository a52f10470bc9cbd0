import { fileURLToPath } from "node:url";
import { TraceMap, traceSegment } from "@jridgewell/trace-mapping";

/** One step back towards the original text. Without `sources` it stays in the same file. */
export interface MapStep {
  readonly mappings: string;
  readonly sources?: readonly string[];
}

/** Line and column count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

// Held weakly, and not dropped when a layer closes: V8 formats a stack only when it is first read, which may be later.
const byScriptUrl = new Map<string, WeakRef<Positions>>();
const collected = new FinalizationRegistry<string>((scriptUrl) => byScriptUrl.delete(scriptUrl));
// Tells this copy of mortise from another in the same process.
const prefix = `mortise-script:${Math.random().toString(36).slice(2, 8)}`;
let count = 0;

/** The true positions of one evaluation of one file. Two versions of a file may be alive at once. */
export class Positions {
  readonly scriptUrl: string;
  readonly #name: string;
  readonly #steps: readonly MapStep[];
  #decoded?: TraceMap[];

  static of(scriptUrl: string | null | undefined): Positions | undefined {
    return byScriptUrl.get(scriptUrl ?? "")?.deref();
  }

  constructor(name: string, steps: readonly MapStep[]) {
    this.#name = name;
    this.#steps = steps;
    this.scriptUrl = `${prefix}-${count++}/${name.replace(/[^\w./-]/g, "_").replace(/^(file_)?\/+/, "")}`;
    byScriptUrl.set(this.scriptUrl, new WeakRef(this));
    collected.register(this, this.scriptUrl);
  }

  original(line: number, column: number): Position {
    this.#decoded ??= this.#steps.map(({ mappings }) => new TraceMap({ version: 3, sources: [], names: [], mappings }));
    let position = { file: this.#name, line, column };
    for (const [index, map] of this.#decoded.entries()) {
      const segment = traceSegment(map, position.line - 1, position.column - 1);
      if (!segment || segment.length === 1) continue;
      const source = this.#steps[index]!.sources?.[segment[1]];
      const file = source?.startsWith("file:///") ? fileURLToPath(source) : (source ?? position.file);
      position = { file, line: segment[2] + 1, column: segment[3] + 1 };
    }
    return position;
  }
}
