import { createRequire } from "node:module";

// The parser recurses in native code, where running out of stack kills the process. That takes some thousands of
// levels. Code that could be so deep is first tried in a process of its own.

const SURELY_SHALLOW = { length: 4_000, brackets: 1_000, openText: 12_000, links: 5_000 };

export function overflowsParser(code: string, lang: string): boolean {
  return code.length > SURELY_SHALLOW.length && mayBeDeep(code) && crashesParser(code, lang);
}

/** Every level takes some text that is still open: in a bracket not yet closed, since the last ";", "," or empty line. */
function mayBeDeep(code: string): boolean {
  const outer: number[] = [];
  let open = 0;
  let links = 0;
  let position = 0;
  for (const { 0: token, index } of code.matchAll(/[()[\]{};,<]|\n\r?\n|else|$/g)) {
    open += index - position;
    position = index;
    if (open > SURELY_SHALLOW.openText) return true;
    if (token === "(" || token === "[" || token === "{") {
      if (outer.push(open) > SURELY_SHALLOW.brackets) return true;
    } else if (token === ")" || token === "]" || token === "}") {
      open = outer.pop() ?? 0;
    } else if (token === "else" || token === "<") {
      // Chains of `else if`, and JSX, go deeper across separators too.
      if (++links > SURELY_SHALLOW.links) return true;
    } else {
      open = outer.at(-1) ?? 0;
    }
  }
  return false;
}

function crashesParser(code: string, lang: string): boolean {
  const trial =
    'require(process.argv[1]).parseSync("", require("node:fs").readFileSync(0, "utf8"), { lang: process.argv[2] })';
  const { signal, status } = process
    .getBuiltinModule("node:child_process")
    .spawnSync(
      process.execPath,
      ["--input-type=commonjs", "-e", trial, createRequire(import.meta.url).resolve("oxc-parser"), lang],
      {
        input: code,
        env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
      },
    );
  // Windows reports a crash as a large status.
  return signal !== null || (status ?? 0) > 0xffff;
}
