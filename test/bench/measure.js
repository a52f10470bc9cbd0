// Times whole processes. A command is { file, args, cwd }, and maybe something to do `before` each run.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

export function execute({ file, args, cwd, before }) {
  before?.();
  const start = performance.now();
  const result = spawnSync(file, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.error || result.signal)
    throw result.error ?? new Error(`${file} ${args.join(" ")} ended by ${result.signal}`);
  return { ...result, ms: performance.now() - start };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The peak memory of the largest process that the command starts, and the CPU time of all. It needs the system's `time`. */
function usageOf({ file, args, ...rest }) {
  if (!existsSync("/usr/bin/time")) return {};
  const isMac = process.platform === "darwin";
  const format = isMac ? ["-l"] : ["-f", "%U user %S sys %M maximum resident"];
  const { stderr } = execute({ file: "/usr/bin/time", args: [...format, file, ...args], ...rest });
  const numberBefore = (word) => Number(new RegExp(`([\\d.]+) +${word}`).exec(stderr.slice(-2_000))[1]);
  return {
    mb: numberBefore("maximum resident") / (isMac ? 2 ** 20 : 2 ** 10),
    cpuMs: (numberBefore("user") + numberBefore("sys")) * 1000,
  };
}

/** Runs the two in alternating order, so that drift in the machine's speed hits both alike. */
export function compare(ours, peer, pairs) {
  const usages = [ours, peer].map((each) => (execute(each), usageOf(each)));
  const times = Array.from({ length: pairs }, (_, pair) =>
    pair % 2 === 0
      ? [ours, peer].map((each) => execute(each).ms)
      : [peer, ours].map((each) => execute(each).ms).reverse(),
  );
  return {
    ratio: median(times.map(([a, b]) => a / b)),
    ours: { ms: median(times.map(([a]) => a)), ...usages[0] },
    peer: { ms: median(times.map(([, b]) => b)), ...usages[1] },
  };
}
