import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { repository } from "../../support/project.js";
import { comparable, judge } from "./judge.js";
import { scanSource } from "./scanner.js";
import { code, imports, jsx, typeScript } from "./statements.js";

const seed = Number(process.env.SEED ?? 5);
const scale = Number(process.env.RUNS ?? 1);

/** Says whether the parser took the code. */
function assertAgrees(file, source) {
  const verdict = judge(file, source);
  const scan = scanSource(file, source);
  if (verdict) assert.deepEqual(...comparable(verdict, scan));
  return verdict !== undefined;
}

function assertAgreesOn(inputs, runs) {
  let judged = 0;
  const agrees = ([file, source]) => void (judged += assertAgrees(file, source));
  fc.assert(fc.property(inputs, agrees), { seed, numRuns: runs * scale });
  assert.ok(judged > runs / 5, `the parser took only ${judged} inputs`);
}

for (const [file, statements] of Object.entries({
  "a.js": [...code, ...jsx],
  "a.ts": [...code, ...typeScript],
  "a.tsx": [...code, ...typeScript, ...jsx],
  "a.d.ts": typeScript,
})) {
  test(`the scanner agrees with the parser on tricky statements in ${file}`, () => {
    const statement = fc.oneof(fc.constantFrom(...imports), { arbitrary: fc.constantFrom(...statements), weight: 4 });
    const program = fc
      .array(fc.tuple(statement, fc.constantFrom(";\n", "\n", "; ", ";\r\n\n", " // '\n")), {
        minLength: 1,
        maxLength: 4,
      })
      .map((parts) => [file, parts.flat().join("")]);
    assertAgreesOn(program, 2_000);
  });
}

const sources = ["src", "packages"]
  .flatMap((folder) => readdirSync(join(repository, folder), { recursive: true }).map((path) => join(folder, path)))
  .filter((file) => /\.[jt]sx?$/.test(file) && !/node_modules|dist/.test(file))
  .sort()
  .map((file) => [file, readFileSync(join(repository, file), "utf8")]);

test("it agrees on mortise's own sources", () => {
  for (const [file, source] of sources) assert.ok(assertAgrees(file, source), file);
});

test("it agrees on sources that are mutated at random", () => {
  const pieces = [..."/<>{}()[]`'\"\\!?:;,.=*\n\u00a0\u2028é", "${", "/* ' */", "// `\n", "=>", "</", "/>"];
  const insertion = fc.oneof(
    fc.constantFrom("", ...pieces),
    fc.constantFrom(...code, ...typeScript, ...jsx).map((statement) => `\n${statement}\n`),
  );
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 3), insertion);
  // Copies, so that the seed gives the same mutants whatever happens to the sources.
  const folder = fileURLToPath(new URL("samples", import.meta.url));
  const samples = readdirSync(folder)
    .sort()
    .map((name) => [name.replace(/\.txt$/, ""), readFileSync(join(folder, name), "utf8")]);
  const mutants = fc.tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 2 }));
  const mutate = (source, [place, removed, inserted]) => {
    const at = place % (source.length + 1);
    return (source.slice(0, at) + inserted + source.slice(at + removed)).toWellFormed();
  };
  assertAgreesOn(
    fc.noBias(mutants).map(([[file, source], edits]) => [file, edits.reduce(mutate, source)]),
    2_000,
  );
});

test("a file that is cut off inside a bracket, a text or a statement is torn", () => {
  for (const source of [
    'import { a from "m";',
    "import a from",
    'import a "m"; b();',
    'import "m',
    "export * from",
    "export",
    "export const",
    "export default",
    "export class A",
    "const a =",
    "const a = () =>",
    "a.",
    "if (a)",
    "f(a, [b)]",
    "}",
    "/* a",
    "a = `b${c}",
    "a = /b",
    "a = <b",
    "a = <b c='d",
    "a = <b>c",
    "a = <b><c/></",
    "<<<<<<< HEAD\na();\n=======\nb();\n>>>>>>> other\n",
    "a\0\x01b",
  ]) {
    assert.equal(judge("a.tsx", source), undefined, source);
    for (const file of ["a.js", "a.tsx"]) assert.ok(scanSource(file, source).fault, source);
  }
});

test("Flow and proposals hide no import", () => {
  for (const source of [
    "type A = {| +a: ?string, -[key: string]: * |}; opaque type B: C = D;",
    "const f = <T>(a: T): T %checks => a, g = async <T: { a: 1 } = {}>(a: Array<T>) => <p>it's</p>;",
    "declare class A { <T>(a: T): void; static +b: <U>(U) => U } declare export default (a: mixed) => void;",
    "component A(b: string, ...rest: Props) renders B { return <B<string> c='/' />; }",
    "const a = (b: any) / 2, c = match (d) { 1 => /'/, _ => 0 }; enum E of string { A = 'a' }",
    "a |> f(%) |> % / 2; b::c; x = do { 1 }; y = #{ a: #[1] }; z = throw /'/;",
  ]) {
    const scan = scanSource("a.js", `${source}\nimport typeof A from "a";\nexport b, { c } from "b";\nrequire("c");`);
    assert.deepEqual(
      [scan.fault, scan.imports.map(({ form, specifier }) => `${form} ${specifier}`)],
      [undefined, ["types a", "import b", "require c"]],
      source,
    );
  }
});

test("bytes that are no UTF-8 move no offset", () => {
  const bytes = Buffer.concat([
    Buffer.from("// "),
    Buffer.from([0xe9, 0xf0, 0x9f, 0xff]),
    Buffer.from('\nimport "m";'),
  ]);
  assert.equal(scanSource("a.js", bytes).imports[0].start, bytes.toString().indexOf('"m"'));
});

test("repeated and nested text is scanned in linear time", () => {
  const hostile = fileURLToPath(new URL("hostile.js", import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, [hostile], { encoding: "utf8", timeout: 120_000 });
  assert.equal(status, 0, `${stdout.slice(-200)}${stderr}`);
});
