import { DESCRIPTOR_FILE, parseSelector, splitSpecifier, withoutCodeExtension } from "../descriptor/index.js";
import type { ArchitectureSettings, ModuleReference, Selector } from "../descriptor/index.js";
import { compareText, didYouMean, quoted } from "../diagnostics/index.js";
import { stronglyConnected } from "./digraph.js";

interface TagDefinition {
  readonly tag: string;
  readonly selectors: readonly Selector[];
}

/** The selector that decides for something, if the list selects it: the last that matches, unless that has a "!". */
export function decidingSelector<Each extends Selector>(
  selectors: readonly Each[],
  matches: (selector: Each) => boolean,
): Each | undefined {
  for (let index = selectors.length - 1; index >= 0; index--) {
    const selector = selectors[index]!;
    if (matches(selector)) return selector.negated ? undefined : selector;
  }
  return undefined;
}

/** A module's folder from the project's root, as "./…". One that exists in memory only has none. */
function folderOf({ file }: ModuleReference): string | undefined {
  return file && `./${file.slice(0, -DESCRIPTOR_FILE.length - 1).normalize()}`;
}

/** Whether a selector of packages or builtins covers `specifier`. It covers the subpaths of what it names. */
export function coversSpecifier({ test }: Selector, specifier: string): boolean {
  for (let end = specifier.indexOf("/"); end >= 0; end = specifier.indexOf("/", end + 1)) {
    if (test(specifier.slice(0, end))) return true;
  }
  // "lodash/fp.js" is "lodash/fp", but the package "chart.js" is not "chart".
  return test(specifier) || (splitSpecifier(specifier).subpath !== "." && test(withoutCodeExtension(specifier)));
}

/** Matches modules against selectors, with the tags that a project file adds to the descriptors' own. */
export class SelectorMatcher {
  /** Each after the tags that it is defined by. Tags that define each other share a group. */
  readonly #definitions: readonly (readonly TagDefinition[])[];
  readonly #tags = new WeakMap<ModuleReference, readonly string[]>();
  readonly #folders = new WeakMap<ModuleReference, string>();
  readonly #parsed = new WeakMap<readonly string[], readonly Selector[]>();

  constructor(tags: ArchitectureSettings["tags"] = {}) {
    const definitions = Object.entries(tags).map(([tag, texts]) => ({
      tag: tag.normalize(),
      selectors: texts.map(parseSelector),
    }));
    this.#definitions = stronglyConnected(definitions, ({ selectors }) =>
      selectors.flatMap(({ kind, test }) => (kind === "tag" ? definitions.filter(({ tag }) => test(tag)) : [])),
    );
  }

  /** Sorted. */
  tagsOf(module: ModuleReference): readonly string[] {
    const known = this.#tags.get(module);
    if (known) return known;
    const tags = module.descriptor.tags?.map((tag) => tag.normalize()) ?? [];
    // While they are worked out, a selector of tags sees those that are settled so far.
    this.#tags.set(module, tags);
    const matches = (selector: Selector): boolean => this.matches(selector, module);
    const isNew = ({ tag, selectors }: TagDefinition): boolean =>
      !tags.includes(tag) && !!decidingSelector(selectors, matches);
    for (const group of this.#definitions) {
      for (let next = group.find(isNew); next; next = group.find(isNew)) tags.push(next.tag);
    }
    return tags.sort(compareText);
  }

  /** Whether the list selects `module`. `other` is the other side of an import, which "same:" compares it with. */
  selects(texts: readonly string[], module: ModuleReference, other?: ModuleReference): boolean {
    let selectors = this.#parsed.get(texts);
    if (!selectors) this.#parsed.set(texts, (selectors = texts.map(parseSelector)));
    return !!decidingSelector(selectors, (selector) => this.matches(selector, module, other));
  }

  /** Whether one selector matches `module`, leaving its "!" aside. */
  matches({ kind, test }: Selector, module: ModuleReference, other?: ModuleReference): boolean {
    switch (kind) {
      case "name":
        return test(module.descriptor.name);
      case "folder":
        return module.file !== undefined && test(this.#folderOf(module));
      case "tag":
        return this.tagsOf(module).some(test);
      case "same":
        return !!other && this.tagsOf(module).some((tag) => test(tag) && this.tagsOf(other).includes(tag));
      case "npm":
      case "node":
        return false;
    }
  }

  #folderOf(module: ModuleReference): string {
    let folder = this.#folders.get(module);
    if (folder === undefined) this.#folders.set(module, (folder = folderOf(module)!));
    return folder;
  }

  /** What a selector that matches none of `modules` may be a slip for. */
  hintFor({ kind, pattern, negated }: Selector, modules: readonly ModuleReference[]): string | undefined {
    const tags = [...new Set(modules.flatMap((module) => this.tagsOf(module)))];
    const sign = negated ? "!" : "";

    // The right word with the wrong prefix, or a folder of modules in place of a module's folder.
    const bare = pattern.replace(/^\.\//, "");
    const meant = [`tag:${bare}`, `tag:${bare}:*`, bare, `./${bare}`, `./${bare}/*`].find((text) =>
      modules.some((module) => this.matches(parseSelector(text), module)),
    );
    if (meant !== undefined && kind !== "same") return `did you mean ${quoted(sign + meant)}?`;

    const known =
      kind === "name"
        ? modules.map(({ descriptor }) => descriptor.name)
        : kind === "folder"
          ? modules.flatMap((module) => folderOf(module) ?? [])
          : tags;
    // A pattern is compared with patterns: "scope:*" for "scope:shop", and "./src/*" for "./src/cart".
    const stems = (name: string): string[] =>
      [...name.matchAll(/[/:.-]/g)].map(({ index }) => name.slice(0, index + 1));
    const candidates =
      kind === "same"
        ? known.flatMap(stems).flatMap((stem) => (stem.endsWith(":") ? stem.slice(0, -1) : []))
        : pattern.includes("*")
          ? known.flatMap(stems).map((stem) => `${stem}*`)
          : known;
    // A slip in a scope counts as one in a name, so the "@" of a pattern is set aside as the other prefixes are.
    const prefix = kind === "tag" || kind === "same" ? `${kind}:` : /^@.*\*/.test(pattern) ? "@" : "";
    const without = (text: string): string[] => (prefix !== "@" ? [text] : text.startsWith("@") ? [text.slice(1)] : []);
    return didYouMean(without(pattern)[0]!, new Set(candidates.flatMap(without)))?.replace('"', `"${sign}${prefix}`);
  }
}
