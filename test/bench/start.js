import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { compare, execute } from "./measure.js";

export function* startRows(setting, pairs) {
  const large = ["--modules", "100", "--files", "20"];
  const rows = [
    ["`run`, 2,100 ES modules", "0.8×", 24, "js", ["--js", ...large]],
    ["`run`, 2,100 ES modules, on Node 20", "1.6×", 20, "js", ["--js", ...large]],
    ["a second `run`, 2,100 TypeScript files", "0.5×", 24, "ts", ["--ts", ...large]],
    ["`run`, three modules", "2×", 24, "js", ["--js", "--modules", "2", "--files", "1"]],
  ];
  for (const [work, target, release, extension, options] of rows) {
    const measure = () => {
      const root = setting.workspace(...options);
      const commands = [
        setting.mortise(root, ["run", "@bench/app"], release),
        setting.node(root, [`modules/app/main.${extension}`], release),
      ];
      const [ours, plain] = commands.map((command) => execute(command).stdout);
      assert.match(plain, /^\d+\n$/);
      assert.equal(ours, plain);
      return compare(...commands, pairs);
    };
    yield [work, `\`node main.${extension}\``, target, measure];
  }
}

export function* libraryRows(setting) {
  const { stdout, stderr } = execute(
    setting.node(setting.workspace("--js", "--modules", "2", "--files", "1"), [
      fileURLToPath(new URL("library.js", import.meta.url)),
    ]),
  );
  assert.equal(stderr, "");
  for (const [work, peerName, ours, peer] of JSON.parse(stdout)) {
    yield [work, peerName, "", () => ({ ratio: ours / peer, ours: { ms: ours }, peer: { ms: peer } })];
  }
}
