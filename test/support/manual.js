import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./project.js";

const files = [
  "README.md",
  "packages/README.md",
  ...readdirSync(join(repository, "docs"), { recursive: true }).map((name) => `docs/${name}`),
];

/** The text of every page, by its path in the repository. */
export const pages = new Map(
  files.filter((file) => file.endsWith(".md")).map((file) => [file, readFileSync(join(repository, file), "utf8")]),
);

/** The fenced blocks of a page. One that starts with a comment naming a path shows that `file`. */
export function blocksOf(page) {
  return [...pages.get(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(([, language, text]) => ({
    language,
    text,
    file: /^\/\/ (\S+\.\w+)\n/.exec(text)?.[1],
  }));
}
