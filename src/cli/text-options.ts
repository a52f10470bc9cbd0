import { resolve } from "node:path";
import { readSource, unlessFaulty } from "../project/files/index.js";
import type { TextOptions } from "../tools/report/index.js";
import { wantsColour } from "./output.js";

/** How to word diagnostics of the project at `root` for `stream`. */
export function textOptions(root: string, stream: NodeJS.WriteStream): TextOptions {
  const known = new Map<string, readonly string[] | undefined>();
  return {
    colour: wantsColour(stream),
    linesOf(file) {
      if (!known.has(file)) known.set(file, readLines(resolve(root, file)));
      return known.get(file);
    },
  };
}

/** Showing one line isn't worth holding a huge file. */
const LARGEST_FRAMED_FILE = 2 ** 21;

function readLines(path: string): string[] | undefined {
  return unlessFaulty(() => readSource(path, LARGEST_FRAMED_FILE))?.split(/\r\n?|\n/);
}
