// node test/project/scan/agreement.js FOLDER...
// Compares the scanner with the parser on every script below the folders, and prints where they differ.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { comparable, judge } from "./judge.js";
import { scanSource } from "./scanner.js";

for (const folder of process.argv.slice(2)) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.([cm]?[jt]s|[jt]sx)$/.test(entry.name))
    .map(({ parentPath, name }) => join(parentPath, name));
  const counts = { agree: 0, differ: 0, "only the scanner reads": 0, "neither reads": 0 };
  for (const file of files) {
    const code = readFileSync(file, "utf8").replace(/^\uFEFF/, "");
    const scan = scanSource(file, code);
    const verdict = judge(file, code);
    if (!verdict) counts[scan.fault ? "neither reads" : "only the scanner reads"]++;
    else if (isDeepStrictEqual(...comparable(verdict, scan))) counts.agree++;
    else {
      counts.differ++;
      process.exitCode = 1;
      const facts = comparable(verdict, scan).map(({ imports, ...rest }) =>
        [...imports, rest].map((it) => JSON.stringify(it)),
      );
      const [ours, theirs] = facts.map((own, side) => own.filter((fact) => !facts[1 - side].includes(fact)));
      console.log(`${file}\n  scanner: ${ours.slice(0, 3)}\n  parser:  ${theirs.slice(0, 3)}`);
    }
  }
  console.log(folder, counts);
}
