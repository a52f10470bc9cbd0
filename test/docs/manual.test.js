import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { blocksOf, pages } from "../support/manual.js";
import { createProject, repository } from "../support/project.js";

const blocks = [...pages.keys()].flatMap((page) => blocksOf(page).map((block) => ({ ...block, page })));
const read = (file) => readFileSync(join(repository, file), "utf8");

test("every descriptor that is shown is valid", (t) => {
  const shown = blocks.filter(({ file }) => file?.endsWith("module-info.json"));
  assert.ok(shown.length > 5);
  const files = shown.flatMap(({ page, text }, index) => [
    [`${page}-${index}/module-info.json`, text],
    [`${page}-${index}/package.json`, { name: `shown-${index}` }],
  ]);
  const { diagnostics } = createProject(t, Object.fromEntries(files)).check();
  assert.deepEqual(
    diagnostics.filter(({ code }) => code === "invalid-descriptor"),
    [],
  );
  const unmarked = blocks.filter(
    ({ language, file, text }) =>
      language === "jsonc" && !file && /^ {0,2}\{? ?"(requires|provides|uses)": \["/m.test(text),
  );
  assert.deepEqual(unmarked, []);
});

test("every project file and baseline that is shown is valid", (t) => {
  const shown = blocks.filter(({ file }) => /^mortise\.(config|baseline)\.json$/.test(file));
  assert.ok(shown.length > 3);
  for (const { page, file, text } of shown) {
    const { stderr } = createProject(t, { "a/module-info.json": { name: "a" }, [file]: text }).mortise("check");
    assert.match(stderr, /^$|^error\[no-modules\]/, page);
  }
});

test("every link leads to a file, and to a heading in it", () => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...pages].flatMap(([page, text]) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? posix.join(posix.dirname(page), path) : page;
        return !existsSync(join(repository, target)) || (anchor && !anchorsOf(pages.get(target)).includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  assert.deepEqual(broken, []);
});

test("the README lists every page", () => {
  const unlisted = [...pages.keys()].filter(
    (page) => page.startsWith("docs/") && !pages.get("README.md").includes(`](${page}) |`),
  );
  assert.deepEqual(unlisted, []);
});

test("the manual has every code and every export", () => {
  const api = read("api/index.api.md");
  const codes = [
    ...api.matchAll(/readonly "?([\w-]+)"?: "(?:error|warning)";/g),
    .../type ErrorCode = .*/.exec(api)[0].matchAll(/"([\w-]+)"/g),
  ];
  const documented = [...pages.get("docs/reference/diagnostics.md").matchAll(/^\| `([\w-]+)` \|/gm)];
  assert.deepEqual(documented.map(([, code]) => code).sort(), codes.map(([, code]) => code).sort());

  const manual = [...pages.values()].join("\n");
  const exported = [...api.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);
  assert.deepEqual(
    exported.filter((name) => !new RegExp(`\`${name}\\b`).test(manual)),
    [],
  );
});
