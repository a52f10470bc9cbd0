import * as z from "zod/mini";
import { baselineSchema, descriptorSchema, projectSchema } from "../src/core/descriptor/index.ts";

const sources = {
  "module-info.schema.json": descriptorSchema,
  "mortise.config.schema.json": projectSchema,
  "mortise.baseline.schema.json": baselineSchema,
};

/** The text of each file in schema/, by name. Draft 7 is what every editor reads. */
export const schemas = Object.fromEntries(
  Object.entries(sources).map(([name, source]) => {
    const schema = z.toJSONSchema(source, { target: "draft-7", io: "input" });
    // These two tell VS Code that the files are JSON with comments.
    return [name, `${JSON.stringify({ ...schema, allowComments: true, allowTrailingCommas: true }, null, 2)}\n`];
  }),
);
