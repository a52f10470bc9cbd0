// Vue, Svelte and Astro components.
import { ignoreComment } from "../ignore-comments.js";
import { scanBraces, scanVueTemplate } from "./markup.js";
import type { ScanParts, Script } from "./scan-parts.js";
import { scanStyles } from "./styles.js";

/** A script, a style sheet, a comment, or the tag that opens a template. */
interface Block {
  readonly name: "script" | "style" | "template" | "comment" | "front matter";
  readonly start: number;
  readonly end: number;
  readonly attributes: string;
  readonly content: string;
  /** Of the content. */
  readonly offset: number;
}

export function componentScripts(file: string, text: string): Script[] {
  return blocksOf(file, text).flatMap((block) => scriptIn(file, block) ?? []);
}

export function scanComponent(file: string, text: string, parts: ScanParts): void {
  const scanMarkup = file.endsWith(".vue") ? scanVueTemplate : scanBraces;
  let position = 0;
  for (const block of blocksOf(file, text)) {
    const { name, start, end, content, offset } = block;
    scanMarkup(text.slice(position, start), position, parts);
    position = end;

    const script = scriptIn(file, block);
    if (script) parts.addScript(script);
    else if (name === "style")
      scanStyles(content, offset, (attributeOf(block, "lang")?.value ?? "css") === "css", parts);
    else if (name === "comment") parts.ignores.push(...ignoreComment({ value: content, start, end }));

    const source = attributeOf(block, "src");
    if (!source || /^[/{]/.test(source.value)) continue;
    const found = {
      specifier: source.value,
      form: "import",
      start: source.start,
      end: source.end,
      statement: start,
    } as const;
    if (name !== "script") parts.references.push({ ...found, via: "component-part" });
    else if (isModuleScript(file, block)) parts.imports.push(found);
  }
  scanMarkup(text.slice(position), position, parts);
}

function attributeOf(block: Block, name: string): { value: string; start: number; end: number } | undefined {
  const match = new RegExp(`\\s${name}\\s*=\\s*("[^"]*"|'[^']*'|[^\\s>]+)`).exec(block.attributes);
  if (!match) return undefined;
  const end = block.start + `<${block.name}`.length + match.index + match[0].length;
  return { value: match[1]!.replace(/^["']|["']$/g, ""), start: end - match[1]!.length, end };
}

function isModuleScript(file: string, block: Block): boolean {
  // Astro sends a script with any attribute but `src` to the browser as it is, so its imports aren't the project's.
  const isInline = file.endsWith(".astro") && block.attributes.replace(/\ssrc\s*=\s*\S+/, "").trim() !== "";
  return (
    !isInline && /^(module|(text|application)\/(java|type)script)$/.test(attributeOf(block, "type")?.value ?? "module")
  );
}

function scriptIn(file: string, block: Block): Script | undefined {
  const { name, content: code, offset } = block;
  if (name === "front matter") return { code, offset, language: "ts" };
  if (name !== "script" || !isModuleScript(file, block)) return undefined;
  const isTypeScript = file.endsWith(".astro") || attributeOf(block, "type")?.value.endsWith("typescript");
  const lang = attributeOf(block, "lang")?.value ?? (isTypeScript ? "ts" : "js");
  if (!/^([jt]sx?|typescript|javascript)$/.test(lang)) return undefined;
  return { code, offset, language: lang === "tsx" ? "tsx" : lang.startsWith("t") ? "ts" : "js" };
}

function frontMatterOf(text: string): Block | undefined {
  const first = text.search(/\S/);
  const start = text.startsWith("<!--", first) ? text.indexOf("-->") + "-->".length : 0;
  const opening = /^\s*---/.exec(text.slice(start));
  const offset = start + (opening?.[0].length ?? 0);
  const closing = opening && /[\r\n][ \t]*---/.exec(text.slice(offset));
  if (!closing) return undefined;
  const content = text.slice(offset, offset + closing.index);
  return {
    name: "front matter",
    start,
    end: offset + closing.index + closing[0].length,
    attributes: "",
    content,
    offset,
  };
}

function blocksOf(file: string, text: string): Block[] {
  const frontMatter = file.endsWith(".astro") ? frontMatterOf(text) : undefined;
  const blocks = frontMatter ? [frontMatter] : [];
  // A script's tag follows a line break or another tag; after a quote it is only text.
  const opening = /<!--|<(?:style|script(?<=(?:^|>)[ \t]*<script))(?=[\s>])|^<template(?=\s)/gm;
  opening.lastIndex = frontMatter?.end ?? 0;
  for (let match; (match = opening.exec(text));) {
    const name = match[0] === "<!--" ? "comment" : (match[0].slice(1) as Block["name"]);
    const offset = name === "comment" ? opening.lastIndex : endOfTag(text, opening.lastIndex);
    const isEmpty = name === "template" || (name !== "comment" && text[offset - 2] === "/");
    const closer = isEmpty ? "" : name === "comment" ? "-->" : `</${name}`;
    const closing = text.indexOf(closer, offset);
    const end = closing < 0 ? text.length : closing + closer.length;
    const attributes = text.slice(opening.lastIndex, offset).replace(/\/?>$/, "");
    const content = text.slice(offset, closing < 0 ? end : closing);
    blocks.push({ name, start: match.index, end: (opening.lastIndex = end), attributes, content, offset });
  }
  return blocks;
}

/** Attributes may hold ">", as generics do. */
function endOfTag(text: string, at: number): number {
  while (at < text.length && text[at] !== ">") {
    at = text[at] === '"' || text[at] === "'" ? text.indexOf(text[at]!, at + 1) + 1 || text.length : at + 1;
  }
  return Math.min(at + 1, text.length);
}
