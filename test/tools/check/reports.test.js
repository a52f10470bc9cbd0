import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, basename } from "node:path";
import { test } from "node:test";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { cli, createProject } from "../../support/project.js";
import { workspace } from "./workspace.js";

const deep = { "app/a.ts": '\nimport { secret } from "../lib/src/secret.js";\n' };

test("text says where, names both parties and gives the edit", (t) => {
  const { stdout, status } = workspace(t, deep).mortise("check");
  assert.equal(
    stdout,
    `error[not-exported] app imports src/secret.ts, which lib does not export
  app/a.ts:2:24
  2 | import { secret } from "../lib/src/secret.js";
    |                        ^^^^^^^^^^^^^^^^^^^^^^
  hint: import from "lib", or add "./secret": "./src/secret.ts" to exports in lib/module-info.json

1 error, 0 warnings (3 modules, 5 files, 2 imports)
`,
  );
  assert.equal(status, 1);
});

test("JSON has the documented shape, from any folder of the project", (t) => {
  const project = workspace(t, deep);
  assert.deepEqual(
    JSON.parse(project.node([cli, "check", "--format", "json"], { cwd: project.path("lib/src") }).stdout),
    {
      diagnostics: [
        {
          code: "not-exported",
          severity: "error",
          message: "app imports src/secret.ts, which lib does not export",
          hint: 'import from "lib", or add "./secret": "./src/secret.ts" to exports in lib/module-info.json',
          file: "app/a.ts",
          line: 2,
          column: 24,
        },
      ],
      summary: { modules: 3, files: 5, imports: 2, errors: 1, warnings: 0 },
    },
  );
});

test("colour is for terminals, and NO_COLOR wins", (t) => {
  const project = workspace(t, deep);
  const isColoured = (env) => project.node([cli, "check"], { env }).stdout.includes("\x1b[");
  assert.deepEqual([{}, { FORCE_COLOR: "1", NO_COLOR: "" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(isColoured), [
    false,
    true,
    false,
  ]);
});

test("long text is grouped and ends with counts", (t) => {
  const files = Array.from({ length: 14 }, (_, index) => [
    `app/f${index}.ts`,
    index < 2 ? 'import "./gone.js";' : 'import "other";',
  ]);
  const { stdout, stderr } = workspace(t, Object.fromEntries(files)).mortise("check");
  assert.equal(stdout.match(/^error\[not-readable\]/gm).length, 1);
  assert.match(stdout, /also app\/f11\.ts:1:8/);
  assert.match(
    stdout,
    /12 {2}error\[not-readable\]\n +2 {2}warning\[unresolved-import\]\n\n12 errors, 2 warnings .*\n$/,
  );
  assert.equal(stderr, "");
});

test("a family of made-up specifiers gets one pattern as its remedy", (t) => {
  const { diagnostics } = workspace(t, { "app/a.ts": 'import "astro:env/client";\nimport "$app/state";' }).check();
  assert.deepEqual(
    diagnostics.map(({ hint }) => /add (\S+) to "virtual"/.exec(hint)[1]),
    ['"astro:*"', '"$app/*"'],
  );
});

test("GitHub annotations are escaped, and placed from the repository", (t) => {
  const project = workspace(t, { "app/a,b:100%.ts": 'import "./x%\\n::error::.js";' });
  const { stdout } = project.node([cli, "check", "--format", "github"], {
    env: { GITHUB_WORKSPACE: dirname(project.root) },
  });
  const [annotation, ...rest] = stdout.trimEnd().split("\n");
  assert.ok(
    annotation.startsWith(`::warning file=${basename(project.root)}/app/a%2Cb%3A100%25.ts,line=1,col=8,`),
    annotation,
  );
  assert.match(
    annotation,
    /title=mortise unresolved-import::app imports ".\/x%25\\n::error::.js", which was not found%0Ahint: /,
  );
  assert.equal(rest.length, 1);
});

test("SARIF is valid against the 2.1.0 schema", (t) => {
  const schema = JSON.parse(
    readFileSync(
      new URL("../../../node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json", import.meta.url),
    ),
  );
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const project = workspace(t, { "app/é #1.ts": 'import "other";\nimport "./gone.js";' });
  const log = JSON.parse(project.node([cli, "check", "--format", "sarif"], { env: { GITHUB_WORKSPACE: "" } }).stdout);
  assert.ok(validate(log), JSON.stringify(validate.errors));
  assert.deepEqual(
    log.runs[0].results.map(({ ruleId, level, locations }) => [
      ruleId,
      level,
      locations[0].physicalLocation.artifactLocation.uri,
    ]),
    [
      ["not-readable", "error", "app/%C3%A9%20%231.ts"],
      ["unresolved-import", "warning", "app/%C3%A9%20%231.ts"],
    ],
  );
});

test("users' text is no link and no placeholder in SARIF", (t) => {
  const { stdout } = workspace(t, { "app/a.ts": 'import "./{0}[a](b)";' }).mortise("check", "--format", "sarif");
  assert.ok(JSON.parse(stdout).runs[0].results[0].message.text.includes(String.raw`"./{{0}}\[a\](b)"`));
});

test("control characters in users' text don't reach the terminal", (t) => {
  const project = workspace(t, {
    "app/\x1b[31m.ts": 'import "./\x1b]0;title\x07\u009b.js"; // \x1b[2J',
    "other/module-info.json": '{ "\\u001b[2J": 1 }',
  });
  for (const format of ["text", "json", "github", "sarif"]) {
    assert.doesNotMatch(project.mortise("check", "--format", format).stdout.replaceAll("\n", ""), /\p{Cc}/u, format);
  }
});

test("exit 2 is for a command that can't do its job", (t) => {
  const empty = createProject(t, { "package.json": {} });
  const outcomes = [
    [empty.mortise("check"), /no module was found[^]*mortise init/],
    [empty.mortise("check", "--format", "xml"), /Allowed choices/],
    [empty.mortise("chek"), /Did you mean check/],
    [empty.mortise("\x1b[2J"), /unknown command '\\u001b\[2J'/],
    [empty.mortise("run", "app", "--port", "80"), /unknown option '--port'[^]*\[-- <the program's arguments>\]/],
    [empty.mortise("check", "--root", "nowhere"), /nowhere is no folder/],
    [
      workspace(t, { "mortise.config.json": { layer: [] } }).mortise("check"),
      /mortise\.config\.json:2:3: unknown key "layer"\n {2}hint: did you mean "layers"\?/,
    ],
  ];
  for (const [{ status, stdout, stderr }, expected] of outcomes) {
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, expected);
  }
});
