// A plain package that a package manager has installed is not traced. Its text is searched only for what it would miss.
import { basename, dirname, resolve } from "node:path";
import { codeExtensionOf, isCodeFile, isJavaScriptFile, withoutCodeExtension } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { readSource, unlessFaulty } from "../../../project/files/index.js";
import { walkFolder } from "./folder-walk.js";

const RELATIVE_PATH = /["'](\.\.?\/[^"'\n]*)["']/g;
const HIDDEN_FOLDER = /(?:\brequire\(|\bfrom)\s*["'](\.(?!(?:bin|cache|pnpm)\/)\w[\w-]*)\//g;

/** All but its tests and its declarations, by the path that the program knows, with the real one. */
export function publishedFilesOf(project: Project, root: string): Map<string, string> {
  const { files } = walkFolder(project, root, { isForeign: () => false });
  const tests = testsAmong([...files.keys()], root);
  return new Map([...files].filter(([file]) => !tests.has(file) && !isTypes(file)));
}

/** The hidden folders of node_modules that its top files load by name, as Prisma's client does its generated part. */
export function generatedFoldersOf(root: string, files: Iterable<string>): string[] {
  const scripts = [...files].filter((file) => dirname(file) === root && isJavaScriptFile(file));
  return [...new Set(scripts.flatMap((file) => foundIn(file, HIDDEN_FOLDER)))];
}

/** TypeScript itself reads the declarations of the standard library when it runs. */
function isTypes(file: string): boolean {
  return codeExtensionOf(file.replace(/\.map$/, "")).startsWith(".d.") && !basename(file).startsWith("lib.");
}

function looksLikeTest(path: string): boolean {
  return /[/\\]__tests__[/\\]/.test(path) || (isCodeFile(path) && withoutCodeExtension(path).endsWith(".test"));
}

/** A file that the rest of the package names only looks like a test, as es.regexp.test.js in core-js. */
function testsAmong(files: readonly string[], root: string): Set<string> {
  const tests = new Set(files.filter((file) => looksLikeTest(file.slice(root.length))));
  if (![...tests].some((file) => isJavaScriptFile(file))) return tests;

  const readers = files.filter(
    (file) => !tests.has(file) && (isJavaScriptFile(file) || basename(file) === "package.json"),
  );
  for (const reader of readers) {
    for (const written of foundIn(reader, RELATIVE_PATH)) {
      const path = resolve(dirname(reader), written);
      for (const file of [path, `${path}.js`, resolve(path, "index.js")]) if (tests.delete(file)) readers.push(file);
    }
  }
  return tests;
}

function foundIn(file: string, pattern: RegExp): string[] {
  // If it can't be read, copying it will say so.
  const text = unlessFaulty(() => readSource(file, Infinity)) ?? "";
  return Array.from(text.matchAll(pattern), ([, found]) => found!);
}
