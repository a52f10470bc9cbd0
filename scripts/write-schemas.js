import { writeFileSync } from "node:fs";
import { schemas } from "./schemas.js";

for (const [name, text] of Object.entries(schemas)) writeFileSync(new URL(`../schema/${name}`, import.meta.url), text);
