import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { compare, execute } from "./measure.js";

export function* startRows(setting, pairs) {
  const rows = [
    ["`run`, 2,100 ES modules", "0.8×", 24, ["--modules", "100", "--files", "20"]],
    ["the same on Node 20", "1.6×", 20, ["--modules", "100", "--files", "20"]],
    ["`run`, three modules", "2×", 24, ["--modules", "2", "--files", "1"]],
  ];
  for (const [work, target, release, size] of rows) {
    const root = setting.workspace("--js", ...size);
    const commands = [
      setting.mortise(root, ["run", "@bench/app"], release),
      setting.node(root, ["modules/app/main.js"], release),
    ];
    const [ours, plain] = commands.map((command) => execute(command).stdout);
    assert.match(plain, /^\d+\n$/);
    assert.equal(ours, plain);
    yield [work, "`node main.js`", target, compare(...commands, pairs)];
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
    yield [work, peerName, "", { ratio: ours / peer, ours: { ms: ours }, peer: { ms: peer } }];
  }
}
