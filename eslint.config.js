import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const nodeOnlyGlobals = Object.keys(globals.node).filter((name) => !(name in globals.browser));

export default defineConfig(
  { ignores: ["**/dist/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/core/**"],
    rules: { "no-restricted-globals": ["error", ...nodeOnlyGlobals] },
  },
  { files: ["**/*.cts", "**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
);
