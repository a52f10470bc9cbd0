// Puts a small copy of TypeScript into the build, for projects that have none that can be called.
// As a dependency it would take five times the room, and its `tsc` could displace the project's own.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

const LIB = "node_modules/typescript/lib";

/** Gives the files that went into it. */
export function bundleTypeScript(folder) {
  const { version } = JSON.parse(readFileSync(`${LIB}/../package.json`, "utf8"));
  // Minifying takes longer than the rest of the build.
  const kept = `node_modules/.cache/typescript-${version}`;
  if (!existsSync(kept)) {
    mkdirSync(`${kept}.draft`, { recursive: true });
    const options = { minify: true, legalComments: "none", lineLimit: 1000, target: "node20.19" };
    writeFileSync(`${kept}.draft/typescript.cjs`, transformSync(readFileSync(`${LIB}/typescript.js`), options).code);
    for (const name of readdirSync(LIB).filter((each) => /^lib\..*d\.ts$/.test(each))) {
      const declarations = readFileSync(`${LIB}/${name}`, "utf8").replace(/^\s*\/\*[^]*?\*\/\s*?\n/gm, "");
      writeFileSync(`${kept}.draft/${name}`, declarations);
    }
    cpSync(`${LIB}/../ThirdPartyNoticeText.txt`, `${kept}.draft/ThirdPartyNoticeText.txt`);
    renameSync(`${kept}.draft`, kept);
  }
  cpSync(kept, folder, { recursive: true });
  return [`${LIB}/typescript.js`];
}
