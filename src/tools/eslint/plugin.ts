import manifest from "mortise/package.json" with { type: "json" };
import type { Plugin } from "./eslint-api.js";
import { ruleFor } from "./rule.js";

/** ESLint gives a rule one level, so errors and warnings each have their own. */
export const plugin: Plugin = {
  meta: { name: "mortise", namespace: "mortise", version: manifest.version },
  rules: { errors: ruleFor("error"), warnings: ruleFor("warning") },
  configs: {
    recommended: {
      name: "mortise/recommended",
      get plugins() {
        return { mortise: plugin };
      },
      rules: { "mortise/errors": "error", "mortise/warnings": "warn" },
    },
  },
};
