// Rolls the compiler's declarations up into one file an entry, and writes the report of the public API.
// With --record the report is copied to api/, where a test compares it with that of each later build.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";

const entries = { index: "dist/types/index.d.ts", eslint: "dist/types/tools/eslint/index.d.ts" };
const reports = resolve("node_modules/.cache/api");
mkdirSync(reports, { recursive: true });

for (const [name, entry] of Object.entries(entries)) {
  const silent = { logLevel: "none", addToApiReportFile: false };
  const configObject = {
    projectFolder: resolve("."),
    mainEntryPointFilePath: resolve(entry),
    newlineKind: "lf",
    compiler: {
      overrideTsconfig: {
        compilerOptions: {
          module: "nodenext",
          lib: ["es2023", "esnext.disposable"],
          types: ["node"],
          skipLibCheck: true,
        },
        files: [entry],
      },
    },
    dtsRollup: { enabled: true, untrimmedFilePath: resolve(`dist/${name}.d.ts`) },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: reports,
      reportTempFolder: resolve(reports, "temp"),
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: { default: silent }, tsdocMessageReporting: { default: silent } },
  };
  const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: resolve("package.json") });
  const messageCallback = (message) => void (message.handled = message.category === "console");
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded) process.exit(1);
  if (process.argv.includes("--record")) copyFileSync(resolve(reports, `${name}.api.md`), `api/${name}.api.md`);
}
// Layers and applications work with `await using`, whatever `lib` a user's tsconfig has.
writeFileSync(
  "dist/index.d.ts",
  `/// <reference lib="esnext.disposable" />\n\n${readFileSync("dist/index.d.ts", "utf8")}`,
);
rmSync("dist/types", { recursive: true });
