// Scans files of one short text repeated. At this size, work that is more than linear would take minutes for each.
import { scanSource } from "./scanner.js";

const SIZE = Number(process.env.SIZE ?? 100_000);

const texts = {
  "a.js": [
    "<T>(",
    "x=<T>(a);",
    "x=<a b={",
    "await /[",
    "yield /[;",
    "a>\n/ 1",
    "{}/",
    "!",
    "a++",
    "/** @import ",
    "/** @type {",
  ],
  "a.tsx": [
    "require=>",
    "(require)=>",
    "import(a)|",
    "import a,",
    "require<",
    "jest.mock('a').",
    "a.createRequire",
    "é ",
  ],
  "a.vue": ["<script ", '\n<script a="', " ", "{{import", ' :a="import', "<img ", "<!--", "<style>"],
  "a.astro": ["\n", "{import(", "---\n "],
  "a.mdx": ["import ", "\nport", "import {\n\n", "import a\n", "`import", "```\n", "{require"],
  "a.scss": ["@import ", "@import a,", "@value ", "@use /*", "@use url(", "//@use", "@use '#{"],
};
const nested = [
  ["require(", ")"],
  ["import((", "))"],
  ["new URL(", ",import.meta.url)"],
  ["(", " as a).require"],
  ["import(`a${", "}`)"],
  ["<a>(", ")</a>"],
];

function scan(file, source) {
  const start = performance.now();
  scanSource(file, source);
  console.log(Math.round(performance.now() - start), file, JSON.stringify(source.slice(0, 30)));
}

for (const [file, units] of Object.entries(texts))
  for (const unit of units) scan(file, unit.repeat(SIZE / unit.length));
for (const [opener, closer] of nested) {
  const times = SIZE / (opener + closer).length;
  scan("a.tsx", `${opener.repeat(times)}a${closer.repeat(times)}`);
}
for (const unit of ["* @import a ", "@type ", "@type {", " ", "*"])
  scan("a.js", `/** import ${unit.repeat(SIZE / unit.length)} */`);
