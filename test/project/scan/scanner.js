// The command reports only illegal imports, and starts too slowly for thousands of inputs. So these tests bundle the
// scanner as the build does, and call it.
import { buildSync } from "esbuild";
import { repository } from "../../support/project.js";

const { outputFiles } = buildSync({
  entryPoints: [`${repository}/src/project/scan/scan.ts`],
  bundle: true,
  platform: "node",
  format: "esm",
  write: false,
});
// mortise-ignore dynamic-import: it is the bundle above
export const { scanSource } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
);
