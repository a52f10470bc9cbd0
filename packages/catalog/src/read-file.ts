import { readFile } from "node:fs/promises";

/** On Node, a resource is a file. */
export async function readJson(url: URL): Promise<unknown> {
  return JSON.parse(await readFile(url, "utf8"));
}
