import { compareText } from "../../core/diagnostics/index.js";
import { foldersUpFrom } from "../../project/files/index.js";
import type { Image, Share } from "./assembly/image.js";
import type { Contents, Part } from "./contents/contents.js";
import type { Findings, Omission } from "./findings.js";
import type { Written } from "./output/write-image.js";
import type { Selection } from "./selection/select-modules.js";

export interface Size {
  readonly files: number;
  readonly bytes: number;
}

export interface Included extends Size {
  readonly name: string;
  readonly version: string | undefined;
  readonly reason: string;
}

/** What is in an image and why, and what is not. */
export interface LinkSummary {
  readonly modules: readonly Included[];
  readonly packages: readonly Included[];
  /** Files in no module or package, and the stored graph. */
  readonly other: Size;
  readonly runtime: Size;
  readonly withCompilers: boolean;
  readonly total: Size;
  /** From the image's folder. */
  readonly pluginFolders: readonly string[];
  readonly kept: readonly string[];
  /** Names, or paths from the project's root. */
  readonly leftOut: Readonly<Record<Omission, readonly string[]>>;
  readonly warnings: readonly string[];
}

interface Outcome {
  readonly selection: Selection;
  readonly contents: Contents;
  readonly image: Image;
  readonly findings: Findings;
  readonly written: Written;
}

const NOTHING: Size = { files: 0, bytes: 0 };

export function summarize({ selection, contents, image, findings, written }: Outcome): LinkSummary {
  const sizes = new Map<Share | "total", Size>();
  for (const [path, { share }] of image.files) {
    for (const each of [share, "total" as const]) {
      const { files, bytes } = sizes.get(each) ?? NOTHING;
      sizes.set(each, { files: files + 1, bytes: bytes + written.sizes.get(path)! });
    }
  }
  const included = (parts: readonly Part[]): Included[] =>
    parts
      .map((part) => ({ name: part.name, version: part.version, reason: part.reason, ...(sizes.get(part) ?? NOTHING) }))
      .sort((a, b) => compareText(a.name, b.name));
  const parts = [...contents.parts.values()];
  return {
    modules: included(parts.filter(({ reference }) => reference)),
    packages: included(parts.filter(({ reference }) => !reference)),
    other: sizes.get("other")!,
    runtime: sizes.get("runtime")!,
    withCompilers: image.withCompilers,
    total: sizes.get("total")!,
    pluginFolders: image.pluginFolders,
    kept: written.kept,
    leftOut: leftOutOf(selection, contents, findings),
    warnings: [...findings.warnings].sort(),
  };
}

/** What was passed over in one place may have come along for another reason. */
function leftOutOf({ graph }: Selection, contents: Contents, { omissions }: Findings): LinkSummary["leftOut"] {
  const { project, discovery } = graph;
  const present = new Set([...contents.copies.keys(), ...contents.compiled.keys()].flatMap(foldersUpFrom));
  const names = new Set(Array.from(contents.parts.values(), ({ name }) => name));
  const all = (kind: Omission): string[] => [...(omissions.get(kind) ?? [])].sort();
  const paths = (kind: Omission): string[] =>
    all(kind).flatMap((path) =>
      present.has(path) || present.has(contents.links.get(path)!) ? [] : project.label(path),
    );
  const roots = [...discovery.layers.flatMap(({ modules }) => modules.map(({ root }) => root)), ...discovery.unlayered];
  return {
    module: roots.flatMap((root) => (contents.parts.has(root) ? [] : project.modules.at(root).descriptor.name)).sort(),
    provider: all("provider"),
    package: all("package").filter((name) => !names.has(name)),
    test: paths("test"),
    "git-ignored": paths("git-ignored"),
    secret: paths("secret"),
    link: all("link").map((path) => project.label(path)),
  };
}
