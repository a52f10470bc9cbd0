import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import Ajv from "ajv";
import { tsImport } from "tsx/esm/api";

const { schemas } = await tsImport("../../../scripts/schemas.js", import.meta.url);

function undescribedKeys(schema) {
  if (typeof schema !== "object" || schema === null) return [];
  const { properties = {}, ...others } = schema;
  const own = Object.keys(properties).filter((key) => !properties[key].description);
  return [...own, ...[...Object.values(properties), ...Object.values(others)].flatMap(undescribedKeys)];
}

for (const [name, text] of Object.entries(schemas)) {
  test(`${name} is up to date, and describes every key`, () => {
    assert.equal(
      readFileSync(new URL(`../../../schema/${name}`, import.meta.url), "utf8"),
      text,
      "run `npm run schema`",
    );
    assert.deepEqual(undescribedKeys(JSON.parse(text)), []);
  });
}

test("the descriptor's schema tells a valid descriptor from an invalid one", () => {
  const validate = new Ajv({ strict: false }).compile(JSON.parse(schemas["module-info.schema.json"]));
  const descriptors = [
    { name: "@a/b", requires: ["c", { module: "d", static: true }] },
    { require: [] },
    { uses: ["no-hash"] },
  ];
  assert.deepEqual(
    descriptors.map((descriptor) => validate(descriptor)),
    [true, false, false],
  );
});
