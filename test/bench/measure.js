// Times whole processes. A command is { file, args, cwd }.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

export function execute({ file, args, cwd }) {
  const start = performance.now();
  const result = spawnSync(file, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.error || result.signal)
    throw result.error ?? new Error(`${file} ${args.join(" ")} ended by ${result.signal}`);
  return { ...result, ms: performance.now() - start };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In MB, of the largest process that the command starts. It needs the system's `time`. */
export function peakMemory({ file, args, cwd }) {
  if (!existsSync("/usr/bin/time")) return undefined;
  const isMac = process.platform === "darwin";
  const { stderr } = execute({
    file: "/usr/bin/time",
    args: [...(isMac ? ["-l"] : ["-f", "%M maximum resident"]), file, ...args],
    cwd,
  });
  return Number(/(\d+) +maximum resident/.exec(stderr)[1]) / (isMac ? 2 ** 20 : 2 ** 10);
}

/** Runs the two in alternating order, so that drift in the machine's speed hits both alike. */
export function compare(ours, peer, pairs) {
  const memory = [ours, peer].map(peakMemory);
  const times = Array.from({ length: pairs }, (_, pair) =>
    pair % 2 === 0
      ? [ours, peer].map((each) => execute(each).ms)
      : [peer, ours].map((each) => execute(each).ms).reverse(),
  );
  return {
    ratio: median(times.map(([a, b]) => a / b)),
    ours: { ms: median(times.map(([a]) => a)), mb: memory[0] },
    peer: { ms: median(times.map(([, b]) => b)), mb: memory[1] },
  };
}
