import { isJsonObject } from "../../../project/files/index.js";

const LINE_WIDTH = 80;

/** A whole file, laid out as Prettier would, so that a formatter has nothing to change. */
export function jsonFileText(value: object): string {
  return `${layOut(value, 0, "  ")}\n`;
}

/** The text of a value that lies `depth` levels deep, after `lead` characters of its line. */
export function layOut(value: unknown, depth: number, step: string, lead = 0): string {
  const entries = entriesOf(value);
  if (entries.length === 0) return oneLine(value);
  const isList = Array.isArray(value);
  const isTable = isList && entries.length > 1 && entries.every(([, item]) => entriesOf(item).length > 1);
  const isMap = !isList && (depth < 2 || (lead > 0 && entries.some(([, item]) => Array.isArray(item))));
  const fits = depth * step.length + lead + oneLine(value).length < LINE_WIDTH;
  if (fits && !isTable && !isMap) return oneLine(value);

  const lines = entries.map(([key, item]) => step.repeat(depth + 1) + key + layOut(item, depth + 1, step, key.length));
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${step.repeat(depth)}${isList ? "]" : "}"}`;
}

export function oneLine(value: unknown): string {
  const inside = entriesOf(value).map(([key, item]) => key + oneLine(item));
  if (Array.isArray(value)) return `[${inside.join(", ")}]`;
  if (isJsonObject(value)) return inside.length > 0 ? `{ ${inside.join(", ")} }` : "{}";
  return JSON.stringify(value);
}

/** Each with the text that stands before it. */
function entriesOf(value: unknown): [key: string, item: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ["", item]);
  return Object.entries(isJsonObject(value) ? value : {})
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => [`${JSON.stringify(key)}: `, item]);
}
