import { didYouMean, quoted } from "../diagnostics/index.js";
import { isBuiltinName } from "./builtins.js";
import { isModuleName } from "./names.js";
import { normalizeRelative, objectToBackslash } from "./paths.js";
import type { Objection } from "./validate.js";

export type SelectorKind = "name" | "folder" | "tag" | "same" | "npm" | "node";

export interface Selector {
  /** As it is written. */
  readonly text: string;
  readonly kind: SelectorKind;
  /** What follows the prefix, where "*" stands for any text. A folder is "./…", with no "/" at its end. */
  readonly pattern: string;
  /** Whether the pattern matches a name, folder or tag. */
  readonly test: (text: string) => boolean;
  /** It takes matches away from the selectors before it. */
  readonly negated: boolean;
}

/** What a selector may be in each place. Only an import has two sides to compare, and can land on a package. */
const KINDS = {
  modules: ["name", "folder", "tag"],
  readers: ["name", "folder", "tag", "same"],
  targets: ["name", "folder", "tag", "same", "npm", "node"],
} as const satisfies Record<string, readonly SelectorKind[]>;

export type SelectorPlace = keyof typeof KINDS;

const PREFIXES = ["tag", "same", "npm", "node"] as const;

export function parseSelector(text: string): Selector {
  const negated = text.startsWith("!");
  // An accent is one character or two, depending on the editor and the file system.
  const body = text.slice(Number(negated)).normalize();
  const prefix = PREFIXES.find((each) => body.startsWith(`${each}:`));
  const kind = prefix ?? (/^\.\.?(\/|$)/.test(body) ? "folder" : "name");
  const pattern = prefix ? body.slice(prefix.length + 1) : kind === "folder" ? `./${normalizeRelative(body)}` : body;
  return { text, negated, kind, pattern, test: patternTest(kind === "same" ? `${pattern}:*` : pattern) };
}

/** A test for a pattern in which "*" stands for any text. It is no regular expression, which could backtrack for long. */
export function patternTest(pattern: string): (text: string) => boolean {
  const [first = "", ...middle] = pattern.split("*");
  const last = middle.pop();
  if (last === undefined) return (text) => text === pattern;
  return (text) => {
    if (!text.startsWith(first) || !text.endsWith(last)) return false;
    let at = first.length;
    for (let index = 0; index < middle.length; index++) {
      at = text.indexOf(middle[index]!, at);
      if (at < 0) return false;
      at += middle[index]!.length;
    }
    return at <= text.length - last.length;
  };
}

export function matchesPattern(pattern: string, text: string): boolean {
  return patternTest(pattern)(text);
}

export function objectToTag(tag: string): Objection | undefined {
  const message = `${quoted(tag)} is no tag`;
  if (tag.trim() === "")
    return { message: "the tag is empty", hint: 'write a word, such as "feature" or "scope:shop"' };
  if (tag !== tag.trim()) return { message, hint: "remove the space around it" };
  if (tag.startsWith("tag:"))
    return { message, hint: `only a selector starts with "tag:": write ${quoted(tag.slice(4))}` };
  return /^!|[*\p{Cc}]/u.test(tag)
    ? { message, hint: 'a tag has no "*" or control character, and no "!" first' }
    : undefined;
}

/** What is wrong with `text` as a selector in that place. */
export function objectToSelector(text: string, place: SelectorPlace): Objection | undefined {
  const { kind, pattern, negated } = parseSelector(text);
  const message = `${quoted(text)} is no selector`;
  if (text !== text.trim() || pattern !== pattern.trim()) return { message, hint: "remove the space" };
  if (!(KINDS[place] as readonly SelectorKind[]).includes(kind)) {
    return {
      message: `${quoted(text)} can't be used here`,
      hint: `${quoted(`${kind}:`)} is for the "allow" and "deny" of a constraint; select modules by name, "./folder" or "tag:name"`,
    };
  }
  if (pattern === "") return { message, hint: 'add a name, or "*" for any' };
  const backslash = objectToBackslash(text);
  if (backslash) return backslash;
  if (kind === "same" && pattern.includes("*")) {
    return { message, hint: 'name what comes before the ":" of the tags, as in "same:scope"' };
  }
  if (kind === "folder" && /[{}?]/.test(pattern)) {
    return { message, hint: '"*" is the only wildcard: give each folder a selector of its own' };
  }
  const isName = pattern.includes("*") ? /^([@*][\w.~@/*-]*|[\w.~*-]+)$/.test(pattern) : isModuleName(pattern);
  if (kind !== "name" || isName) return undefined;
  return { message, hint: remedyForName(pattern, negated ? "!" : "") };
}

function remedyForName(text: string, sign: string): string {
  const [prefix = "", ...rest] = text.split(":");
  if (rest.length > 0) {
    const spellings = PREFIXES.map((each) => `${each}:`);
    return didYouMean(`${prefix}:`, spellings) ?? `for a tag, write ${quoted(`${sign}tag:${text}`)}`;
  }
  if (isBuiltinName(text)) return `for a builtin, write ${quoted(`${sign}node:${text}`)}`;
  if (text.includes("/") && !text.startsWith("@")) {
    return `a folder starts with "./", as in ${quoted(`${sign}./${text.replace(/^\/+/, "")}`)}, and a package with "npm:"`;
  }
  return 'write a whole module\'s name, "./folder" or "tag:name"; "*" is the only wildcard';
}
