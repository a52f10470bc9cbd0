import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { compare, execute, median } from "./measure.js";

const COLD = ["check", "--no-cache"];
const jsonOf = (command) => JSON.parse(execute(command).stdout);
const plantedIn = (root) => JSON.parse(readFileSync(join(root, "planted.json"), "utf8"));

/** A checker that misses the planted imports could be as fast as it liked. */
function verified(setting, root) {
  const expected = plantedIn(root)
    .map(({ code, file }) => `${code} ${file}`)
    .sort();
  for (const args of [COLD, ["check"], ["check"]]) {
    const { diagnostics } = jsonOf(setting.mortise(root, [...args, "--format", "json"]));
    assert.deepEqual(diagnostics.map(({ code, file }) => `${code} ${file}`).sort(), expected);
  }
  return root;
}

function assertFindsPlanted(root, files) {
  assert.deepEqual(
    files.sort(),
    plantedIn(root)
      .map(({ file }) => file)
      .sort(),
  );
}

export function* checkRows(setting, pairs) {
  const root = verified(setting, setting.workspace());
  const { checks } = jsonOf(setting.revDep(root, "--format", "json")).rules[0];
  assertFindsPlanted(
    root,
    Object.values(checks).flatMap(({ issues }) => issues.map(({ filePath }) => filePath)),
  );

  const cold = setting.mortise(root, COLD);
  yield ["`check --no-cache`", "rev-dep", "1.0×, 150 MB", compare(cold, setting.revDep(root), pairs)];
  yield ["the same", "rev-dep's binary, without its launcher", "", compare(cold, setting.revDepBinary(root), pairs)];
  yield ["the same on Node 20", "rev-dep", "", compare(setting.mortise(root, COLD, 20), setting.revDep(root), pairs)];
  yield [
    "`check`, nothing changed",
    "rev-dep",
    "0.6×",
    compare(setting.mortise(root, ["check"]), setting.revDep(root), pairs),
  ];
}

export function* cruiserRows(setting) {
  const root = verified(setting, setting.workspace());
  assertFindsPlanted(
    root,
    jsonOf(setting.cruiser(root, "--output-type", "json")).summary.violations.map(({ from }) => from),
  );
  yield [
    "`check --no-cache`",
    "dependency-cruiser",
    "",
    compare(setting.mortise(root, COLD), setting.cruiser(root), 1),
  ];
}

export function* scaleRows(setting) {
  const usual = setting.mortise(verified(setting, setting.workspace()), COLD);
  for (const [what, ...options] of [
    ["files", "--files", "300"],
    ["modules", "--modules", "2000"],
  ]) {
    const large = setting.mortise(verified(setting, setting.workspace(...options)), COLD);
    yield [`ten times the ${what}`, "the usual size", "12×, also in memory", compare(large, usual, 3)];
  }
}

/** From the save to the report that shows it. */
export async function* watchRows(setting, pairs) {
  const root = verified(setting, setting.workspace());
  const { file: node, args } = setting.mortise(root, ["check", "--watch", "--format", "json"]);
  const child = spawn(node, args, { cwd: root });
  const reports = createInterface(child.stdout)[Symbol.asyncIterator]();
  const errorsReported = async () => JSON.parse((await reports.next()).value).summary.errors;
  const file = join(root, "modules/m0/src/f0.ts");
  const original = readFileSync(file, "utf8");
  const [saves, colds] = [[], []];
  try {
    const planted = await errorsReported();
    for (let pair = 0; pair < pairs; pair++) {
      colds.push(execute(setting.mortise(root, COLD)).ms);
      const illegal = 1 - (pair % 2);
      const start = performance.now();
      writeFileSync(file, `${'import "@bench/m1";\n'.repeat(illegal)}${original}`);
      while ((await errorsReported()) !== planted + illegal);
      saves.push(performance.now() - start);
    }
  } finally {
    child.kill();
    writeFileSync(file, original);
  }
  const [ours, peer] = [{ ms: median(saves) }, { ms: median(colds) }];
  yield ["`check --watch`, one file saved", "`check --no-cache`", "0.1×", { ratio: ours.ms / peer.ms, ours, peer }];
}

/** Works on a copy. rev-dep gets its nearest job: to resolve every import. */
export function* realRows(setting, pairs, { real, folder }) {
  if (!real) return;
  const root = join(folder, "real");
  if (!existsSync(root)) cpSync(real, root, { recursive: true, verbatimSymlinks: true });
  execute(setting.mortise(root, ["init"]));
  const rules = [{ path: ".", unresolvedImportsDetection: { enabled: true } }];
  writeFileSync(join(root, "rev-dep.config.json"), JSON.stringify({ configVersion: "1.0", rules }));
  const { summary } = jsonOf(setting.mortise(root, ["check", "--format", "json"]));
  assert.equal(summary.errors, 0);
  assert.ok(jsonOf(setting.revDep(root, "--format", "json")).rules[0].fileCount > 0);

  const size = `${summary.modules} modules, ${summary.files} files`;
  yield [
    `\`check --no-cache\`, real (${size})`,
    "rev-dep",
    "",
    compare(setting.mortise(root, COLD), setting.revDep(root), pairs),
  ];
  yield [
    "the same, nothing changed",
    "rev-dep",
    "",
    compare(setting.mortise(root, ["check"]), setting.revDep(root), pairs),
  ];
}
