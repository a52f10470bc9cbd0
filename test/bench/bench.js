// npm run bench -- [group...] [--row TEXT] [--pairs 15] [--real DIR[=GLOB,...]]... [--keep DIR] [--node FILE]
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundleRows } from "./bundle.js";
import { checkRows, constraintRows, cruiserRows, realRows, scaleRows, watchRows } from "./check.js";
import { prepare } from "./setting.js";
import { libraryRows, startRows } from "./start.js";

// A group yields [work, peer, target, measure] for each row. Only the rows that are asked for are prepared and measured.
const groups = {
  check: checkRows,
  watch: watchRows,
  start: startRows,
  scale: scaleRows,
  constraints: constraintRows,
  cruiser: cruiserRows,
  real: realRows,
  library: libraryRows,
  bundle: bundleRows,
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    row: { type: "string", default: "" },
    pairs: { type: "string", default: "15" },
    real: { type: "string", multiple: true, default: [] },
    keep: { type: "string" },
    node: { type: "string" },
  },
});
const unknown = positionals.find((name) => !Object.hasOwn(groups, name));
if (unknown) {
  console.error(`There is no group ${unknown}. The groups are: ${Object.keys(groups).join(", ")}.`);
  process.exit(2);
}

function figure({ ms, mb, cpuMs }) {
  const time = ms < 0.01 ? `${Math.round(ms * 1e6)} ns` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
  return mb ? `${time} (${Math.round(cpuMs)} of CPU), ${Math.round(mb)} MB` : time;
}

const folder = values.keep ? resolve(values.keep) : mkdtempSync(join(tmpdir(), "mortise-bench-"));
mkdirSync(folder, { recursive: true });
try {
  const setting = prepare(folder, values.node && resolve(values.node));
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, ${process.platform}\n`);
  console.log("| work | peer | ratio | target | mortise | the peer |\n| --- | --- | --- | --- | --- | --- |");
  for (const name of positionals.length > 0 ? positionals : Object.keys(groups)) {
    for await (const [work, peerName, target, measure] of groups[name](setting, Number(values.pairs), values.real)) {
      if (!work.includes(values.row)) continue;
      const { ratio, ours, peer } = await measure();
      console.log(`| ${work} | ${peerName} | ${ratio.toFixed(2)}× | ${target} | ${figure(ours)} | ${figure(peer)} |`);
    }
  }
} finally {
  if (!values.keep) rmSync(folder, { recursive: true });
}
