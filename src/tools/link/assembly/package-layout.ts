import { posix } from "node:path";
import { compareText } from "../../../core/diagnostics/index.js";
import type { PackageGraph } from "../contents/package-graph.js";

/** A folder that looks for packages: where it really is, and where in the image. */
export interface Requirer {
  readonly root: string;
  readonly path: string;
}

export interface LayoutRules {
  /** The highest folder that may hold a node_modules. */
  readonly top: string;
  /** Whether a package is copied to its place. If not, it lies elsewhere, and the place is only a link to it. */
  readonly isCopied: (root: string) => boolean;
  /** The image's folder whose node_modules has the package if that is laid out as it is on disk. */
  readonly holderOf: (root: string, layout: PackageLayout) => string | undefined;
}

/**
 * Lays packages out in node_modules folders, without links, so that Node finds for each requirer just the package that
 * it found in the project. Each goes as high as it can without hiding another from someone.
 */
export class PackageLayout {
  /** By real folder. A package has several places where versions compete for a name; the first is the one that runs. */
  readonly places = new Map<string, string[]>();
  readonly #graph: PackageGraph;
  readonly #rules: LayoutRules;
  readonly #occupants = new Map<string, string>();
  /** Places that someone looks past, to a package further up. */
  readonly #passed = new Set<string>();

  constructor(graph: PackageGraph, rules: LayoutRules) {
    this.#graph = graph;
    this.#rules = rules;
  }

  /** Places what `requirers` need, and all that this needs in turn. */
  serve(requirers: readonly Requirer[]): void {
    // Outer folders go first: nothing may have looked past a place that one of them needs for itself.
    const depth = ({ path }: Requirer): number => (path === "." ? 0 : path.split("/").length);
    const queue = requirers.toSorted((a, b) => depth(a) - depth(b) || compareText(a.path, b.path));
    for (const { root, path } of queue) {
      for (const [name, folder] of [...this.#graph.needsOf(root)].sort(([a], [b]) => compareText(a, b))) {
        const place = this.#place(path, name, folder);
        if (place !== undefined && this.#needsServing(folder, place)) queue.push({ root: folder, path: place });
      }
    }
  }

  /** Gives a place to a module that nobody looks for through Node. */
  accommodate(root: string, name: string): void {
    if (this.places.has(root)) return;
    let place = slotOf(this.#rules.top, name);
    for (let count = 2; this.#occupants.has(place) || this.#passed.has(place); count++) {
      place = slotOf(posix.join(this.#rules.top, "node_modules", `.${count}`), name);
    }
    this.#occupy(place, root);
    this.serve([{ root, path: place }]);
  }

  /** The new place, unless the package can be found from `from` already. */
  #place(from: string, name: string, root: string): string | undefined {
    const vacant: string[] = [];
    let occupant: string | undefined;
    for (const holder of this.#holdersFrom(from)) {
      occupant = this.#occupants.get(slotOf(holder, name));
      if (occupant !== undefined) break;
      vacant.push(slotOf(holder, name));
    }

    let place: string | undefined;
    if (occupant !== root) {
      const usable = vacant.filter((slot) => !this.#passed.has(slot));
      const asOnDisk = this.#rules.holderOf(root, this);
      place = usable.find((slot) => asOnDisk !== undefined && slot === slotOf(asOnDisk, name)) ?? usable.at(-1);
      if (place !== undefined) this.#occupy(place, root);
    }
    for (const slot of place === undefined ? vacant : vacant.slice(0, vacant.indexOf(place))) this.#passed.add(slot);
    return place;
  }

  /** Versions that need each other in a loop would nest without end. Only the first place runs, so that can stop. */
  #needsServing(root: string, place: string): boolean {
    return this.#rules.isCopied(root) && !this.places.get(root)!.some((other) => place.startsWith(`${other}/`));
  }

  #occupy(place: string, root: string): void {
    this.#occupants.set(place, root);
    this.places.set(root, [...(this.places.get(root) ?? []), place]);
  }

  /** The folders in whose node_modules Node looks from `path`, nearest first. */
  *#holdersFrom(path: string): Generator<string> {
    for (let folder = path; ; folder = posix.dirname(folder)) {
      if (!/(^|\/)node_modules(\/@[^/]*)?$/.test(folder)) yield folder;
      if (folder === this.#rules.top || folder === ".") return;
    }
  }
}

function slotOf(holder: string, name: string): string {
  return posix.join(holder, "node_modules", name);
}
