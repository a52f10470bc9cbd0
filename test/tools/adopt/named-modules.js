/** Modules that import each other by name, with no workspace to tell TypeScript where they are. */
export const modules = {
  "package.json": { type: "module" },
  "api/module-info.json": { name: "api" },
  "api/index.ts": "export const one = 1;",
  "utils/module-info.json": { name: "utils", exports: { "./*": "./*" } },
  "utils/pad.ts": "export const two = 2;",
  "built/module-info.json": {},
  "built/package.json": {
    name: "built",
    type: "module",
    exports: { types: "./dist/main.d.ts", default: "./dist/main.js" },
  },
  "built/src/main.ts": "export const three = 3;",
  "app/module-info.json": { name: "app", requires: ["api", "built", "utils"], main: "./main.ts" },
  "app/main.ts": `import { one } from "api";
import { two } from "utils/pad";
import { three } from "built";
console.log(await (one + two + three));`,
};
