import { childPath, isJsonObject, readSource, unlessFaulty } from "../files/index.js";
import type { FileTree, JsonObject } from "../files/index.js";

/** What the package manager of the workspace at `root` would do with a dependency on one of the workspace's packages. */
export class PackageManager {
  readonly #tree: FileTree;
  readonly #root: string;
  readonly #fields: JsonObject;
  readonly #answers = new Map<string, boolean>();
  readonly #texts = new Map<string, string | undefined>();

  /** `fields` are those of the root's package.json. */
  constructor(tree: FileTree, root: string, fields: JsonObject = {}) {
    this.#tree = tree;
    this.#root = root;
    this.#fields = fields;
  }

  /** Whether the root sends every dependency on `name` to a folder, whatever its range. */
  overrides(name: string): boolean {
    return this.#once(`overrides ${name}`, () => this.#overrides(name));
  }

  #overrides(name: string): boolean {
    const { resolutions, overrides, pnpm } = this.#fields;
    const maps = [resolutions, overrides, isJsonObject(pnpm) && pnpm.overrides].filter(isJsonObject);
    if (maps.some((map) => /^(workspace|link|portal):/.test(String(map[name])))) return true;
    const entries = this.#text("pnpm-workspace.yaml")?.matchAll(
      /^\s+["']?([^\s"':]+)["']?:\s*["']?(workspace|link):/gm,
    );
    return Array.from(entries ?? []).some((entry) => entry[1] === name);
  }

  /** Whether it links the package `name` for a plain range that its version meets. */
  links(name: string): boolean {
    return this.#once(`links ${name}`, () => this.#links(name));
  }

  /** Every importer of a package asks, and an answer may take searching the lock file. */
  #once(question: string, find: () => boolean): boolean {
    if (!this.#answers.has(question)) this.#answers.set(question, find());
    return this.#answers.get(question)!;
  }

  #links(name: string): boolean {
    if (/^enableTransparentWorkspaces:\s*false/m.test(this.#text(".yarnrc.yml") ?? "")) return false;
    const settings = this.#text("pnpm-workspace.yaml");
    if (settings === undefined) return true;
    const setting = /^link-?workspace-?packages\s*[:=]\s*(\w+)/im.exec(`${settings}\n${this.#text(".npmrc")}`)?.[1];
    if (setting !== undefined) return setting !== "false";
    // The default changed with pnpm 9. The lock file shows what came of it.
    const lock = this.#text("pnpm-lock.yaml");
    if (lock === undefined) return /^pnpm@[1-8]\./.test(String(this.#fields.packageManager));
    return !new RegExp(String.raw`^ {2}["']?/?${escaped(name)}[@/]\d`, "m").test(lock);
  }

  #text(name: string): string | undefined {
    const file = childPath(this.#root, name);
    if (!this.#texts.has(name))
      this.#texts.set(name, this.#tree.isFile(file) ? unlessFaulty(() => readSource(file)) : undefined);
    return this.#texts.get(name);
  }
}

function escaped(text: string): string {
  return text.replace(/\W/g, "\\$&");
}
