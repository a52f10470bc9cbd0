import assert from "node:assert/strict";
import { mock } from "node:test";
import { ESLint } from "eslint";
import mortise from "mortise/eslint";
import typescript from "typescript-eslint";
import { createProject } from "../../support/project.js";

// The plugin rations its looks for changes by the time that they take. On this clock they take none, on any machine.
export const clock = { now: performance.now(), step: 0 };
mock.method(performance, "now", () => (clock.now += clock.step));

export const basics = {
  "package.json": { name: "root", workspaces: ["*"] },
  "app/module-info.json": { name: "app", requires: ["lib"] },
  "app/index.js": 'import "lib";\n',
  "lib/module-info.json": { name: "lib" },
  "lib/index.js": "export {};\n",
  "lib/secret.js": "export {};\n",
  "other/module-info.json": { name: "other" },
  "other/index.js": "export {};\n",
};

export const SECRET = 'import "../lib/secret.js";\n';

/** A project, and one ESLint that lives as long as it, as in an editor. */
export function openEditor(t, files, { cwd = ".", config = {} } = {}) {
  const project = createProject(t, files);
  const eslint = new ESLint({
    cwd: project.path(cwd),
    overrideConfigFile: true,
    overrideConfig: [
      { files: ["**/*.ts"], languageOptions: { parser: typescript.parser } },
      mortise.configs.recommended,
      config,
    ],
  });
  const lint = async (file, text = project.read(file)) =>
    (await eslint.lintText(text, { filePath: project.path(file) }))[0].messages;
  return {
    ...project,
    lint,
    /** As "code line". */
    found: async (file, text) => (await lint(file, text)).map(({ messageId, line }) => `${messageId} ${line}`),
    /** Asserts that linting all files says what `check` says of them, and gives that as "code file:line". */
    async agreed() {
      const linted = (await eslint.lintFiles(".")).flatMap(({ filePath, messages }) =>
        messages.map(({ messageId: code, severity, message, line, column }) => {
          const file = filePath.slice(project.root.length + 1);
          return { code, severity: severity === 2 ? "error" : "warning", message, file, line, column };
        }),
      );
      const checked = project
        .check()
        .diagnostics.filter(({ file }) => !file.endsWith(".json"))
        .map(({ message, hint, ...rest }) => ({ ...rest, message: `[${rest.code}] ${message}; hint: ${hint}` }));
      const sorted = (list) => list.toSorted((a, b) => a.file.localeCompare(b.file));
      assert.deepEqual(sorted(linted), sorted(checked));
      return checked.map(({ code, file, line }) => `${code} ${file}:${line}`);
    },
  };
}
