import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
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

/** The generated workspace, once both checkers have been seen to find what is planted in it. */
function contested(setting) {
  const root = verified(setting, setting.workspace());
  const { checks } = jsonOf(setting.revDep(root, "--format", "json")).rules[0];
  assertFindsPlanted(
    root,
    Object.values(checks).flatMap(({ issues }) => issues.map(({ filePath }) => filePath)),
  );
  return root;
}

/** `prepare` gives the root. */
function* rowsAgainstRevDep(setting, pairs, name, prepare, [coldTarget, warmTarget]) {
  let root;
  const against = (args, before) => () => {
    root ??= prepare();
    return compare({ ...setting.mortise(root, args), before }, setting.revDep(root), pairs);
  };
  const dropCache = () => rmSync(join(root, "node_modules/.cache/mortise"), { recursive: true, force: true });
  yield [`${name}: \`check --no-cache\``, "rev-dep", coldTarget, against(COLD)];
  yield [`${name}: \`check\`, filling the cache`, "rev-dep", "", against(["check"], dropCache)];
  yield [`${name}: \`check\`, nothing changed`, "rev-dep", warmTarget, against(["check"])];
}

export function* checkRows(setting, pairs) {
  yield* rowsAgainstRevDep(setting, pairs, "generated", () => contested(setting), ["0.9×, 150 MB", "0.6×"]);
  const against = (peerOf, release) => () => {
    const root = contested(setting);
    return compare(setting.mortise(root, COLD, release), peerOf(root), pairs);
  };
  yield ["generated: a cold check", "rev-dep's binary, without its launcher", "", against(setting.revDepBinary)];
  yield ["generated: a cold check on Node 20", "rev-dep", "", against(setting.revDep, 20)];
}

export function* cruiserRows(setting) {
  const measure = () => {
    const root = verified(setting, setting.workspace());
    assertFindsPlanted(
      root,
      jsonOf(setting.cruiser(root, "--output-type", "json")).summary.violations.map(({ from }) => from),
    );
    return compare(setting.mortise(root, COLD), setting.cruiser(root), 1);
  };
  yield ["generated: a cold check", "dependency-cruiser", "", measure];
}

export function* scaleRows(setting) {
  const cold = (...options) => setting.mortise(verified(setting, setting.workspace(...options)), COLD);
  for (const [what, ...options] of [
    ["files", "--files", "300"],
    ["modules", "--modules", "2000"],
  ]) {
    yield [
      `ten times the ${what}`,
      "the usual size",
      "12×, also in memory",
      () => compare(cold(...options), cold(), 3),
    ];
  }
}

export function* watchRows(setting, pairs) {
  yield ["`check --watch`, one file saved", "`check --no-cache`", "0.1×", () => measureWatch(setting, pairs)];
}

/** Fifty constraints that nothing breaks, of which about twenty apply to each module. */
function fiftyConstraints() {
  const digits = [..."0123456789"];
  const tags = digits.flatMap((digit) => [
    [`scope:s${digit}`, [`./modules/m*${digit}`]],
    [`type:t${digit}`, [`@bench/m${digit}*`]],
  ]);
  const constraints = digits.flatMap((digit) => [
    { from: `tag:scope:s${digit}`, allow: ["same:scope", "tag:type:*"] },
    { from: `tag:type:t${digit}`, allow: ["tag:scope:*"], deny: ["node:child_process"] },
    { from: `./modules/*${digit}`, deny: ["./modules/*", "!@bench/*"], except: ["tests"] },
    { from: ["@bench/*", `!tag:scope:s${digit}`], deny: ["node:vm"] },
    { from: "*", allow: [`tag:scope:s${digit}`, "same:type", "@bench/*"] },
  ]);
  return { tags: Object.fromEntries(tags), constraints };
}

export function* constraintRows(setting, pairs) {
  const measure = () => {
    const free = verified(setting, setting.workspace("--modules", "1000"));
    const ruled = `${free}-ruled`;
    if (!existsSync(ruled)) cpSync(free, ruled, { recursive: true, verbatimSymlinks: true });
    writeFileSync(join(ruled, "mortise.config.json"), JSON.stringify(fiftyConstraints()));
    return compare(setting.mortise(verified(setting, ruled), COLD), setting.mortise(free, COLD), pairs);
  };
  yield ["1,000 modules under 50 constraints", "the same without", "1.05×", measure];
}

/** From the save to the report that shows it. */
async function measureWatch(setting, pairs) {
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
  return { ratio: ours.ms / peer.ms, ours, peer };
}

/** Each of `repositories` is a folder, and maybe "=" and the arguments of `init`, with commas between them. */
export function* realRows(setting, pairs, repositories) {
  for (const [folder, globs] of repositories.map((each) => each.split("="))) {
    const name = basename(resolve(folder));
    const prepare = () => adopted(setting, folder, name, globs?.split(",") ?? []);
    yield* rowsAgainstRevDep(setting, pairs, name, prepare, ["1.3×, 200 MB", "0.7×"]);
  }
}

/** Works on a copy. rev-dep gets its nearest job: to resolve every import. */
function adopted(setting, folder, name, globs) {
  const root = join(setting.folder, `real-${name}`);
  if (!existsSync(root)) {
    cpSync(folder, root, { recursive: true, verbatimSymlinks: true });
    assert.equal(execute(setting.mortise(root, ["init", ...globs])).status, 0, `init failed in ${root}`);
    const rules = [{ path: ".", unresolvedImportsDetection: { enabled: true } }];
    writeFileSync(join(root, "rev-dep.config.json"), JSON.stringify({ configVersion: "1.0", rules }));
  }
  const { summary } = jsonOf(setting.mortise(root, [...COLD, "--format", "json"]));
  // Its launcher cuts a long report short.
  const fileCount = Number(/"fileCount":(\d+)/.exec(execute(setting.revDep(root, "--format", "json")).stdout)?.[1]);
  assert.equal(summary.errors, 0, `${root} is not green after init`);
  assert.ok(fileCount > 0);
  console.error(`${name}: ${summary.modules} modules and ${summary.files} files; rev-dep reads ${fileCount} files`);
  return root;
}
