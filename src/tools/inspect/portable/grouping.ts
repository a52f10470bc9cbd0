// Sorts modules into groups by layer, folder or tag.
import { isRequirement } from "./drawing.js";
import type { Drawing, DrawnEdge, DrawnNode } from "./drawing.js";
import { reach } from "./excerpt.js";

/** "layer", "folder", "folder:<depth>", "tag", or "tag:<what comes before the colon of the tags>". */
export type Grouping = string;

export interface Group {
  readonly name: string;
  /** In build order. */
  readonly nodes: readonly DrawnNode[];
}

/** More groups than this are hard to take in, so "folder" goes no deeper. */
const MOST_FOLDERS = 20;
/** A folder with more modules than this is split by how their folders' names start. */
const CROWDED = 24;
const SMALLEST_FAMILY = 4;

export function isGrouping(text: string): boolean {
  return /^(layer|folder(:[1-9]\d*)?|tag(:[^*]*[^*:])?)$/.test(text);
}

/** Every node is in exactly one. They are sorted by name, and what is no module comes last. */
export function groupsOf({ layers, nodes, edges }: Drawing, grouping: Grouping): Group[] {
  const modules = nodes.filter(({ kind }) => kind === "module");
  const [by, detail] = [grouping.split(":")[0], grouping.split(":").slice(1).join(":")];
  const partOf = new Map<string | undefined, string>(layers.map(({ name, partOf = name }) => [name, partOf]));
  const groups =
    by === "layer"
      ? grouped(modules, ({ layer }) => partOf.get(layer)!)
      : by === "tag"
        ? grouped(modules, (node) => tagGroupOf(node, detail))
        : folderGroups(modules, edges, Number(detail));
  const others = nodes.filter(({ kind }) => kind !== "module");
  return [
    ...groups.sort((a, b) => (a.name < b.name ? -1 : 1)),
    ...(others.length > 0
      ? [{ name: others.length === 1 ? `(${others[0]!.name})` : "(not modules)", nodes: others }]
      : []),
  ];
}

/** Those that tell this drawing's modules apart, the most telling first. */
export function groupingsOf(drawing: Drawing): Grouping[] {
  const tags = drawing.nodes.flatMap((node) => node.tags ?? []);
  const axes = new Set(tags.flatMap((tag) => (/^[^:]+:/.test(tag) ? `tag:${tag.split(":")[0]}` : [])));
  const isTagged = (grouping: Grouping): boolean =>
    drawing.nodes.filter(({ tags = [] }) => tags.some((tag) => `tag:${tag}`.startsWith(`${grouping}:`))).length >
    drawing.nodes.length / 2;
  const sizeOf = (grouping: Grouping): number =>
    groupsOf(drawing, grouping).filter(({ nodes }) => nodes[0]!.kind === "module").length;
  // What the team has said about most modules goes before what folders suggest.
  const byTag = [...[...axes].sort(), "tag"];
  const stated = [...byTag.filter(isTagged), "layer"].filter(
    (each) => sizeOf(each) > 2 && sizeOf(each) <= MOST_FOLDERS,
  );
  return [...new Set([...stated, "folder", "layer", ...byTag])].filter((grouping) => sizeOf(grouping) > 1);
}

function grouped(nodes: readonly DrawnNode[], nameOf: (node: DrawnNode) => string): Group[] {
  const groups = new Map<string, DrawnNode[]>();
  for (const node of nodes) {
    const name = nameOf(node);
    if (!groups.get(name)?.push(node)) groups.set(name, [node]);
  }
  return [...groups].map(([name, members]) => ({ name, nodes: members }));
}

/** A module with several tags can't be in several groups, so each combination is a group. */
function tagGroupOf({ tags = [] }: DrawnNode, axis: string): string {
  const own = axis ? tags.filter((tag) => tag.startsWith(`${axis}:`) || tag === axis) : tags;
  return own.join(", ") || (axis ? `(no ${axis})` : "(no tags)");
}

/** By the folder that a module's own is in, or that folder's ancestor at `depth`. Without one, as deep as stays clear. */
function folderGroups(modules: readonly DrawnNode[], edges: readonly DrawnEdge[], depth: number): Group[] {
  const at = (steps: number): Group[] =>
    grouped(modules, ({ folder = "." }) => `${folder.split("/").slice(0, -1).slice(0, steps).join("/") || "."}/`);
  if (depth > 0) return at(depth).map(({ name, nodes }) => ({ name: `${name}*`, nodes }));

  let steps = Math.max(1, ...modules.map(({ folder = "" }) => folder.split("/").length - 1));
  while (steps > 1 && at(steps).length > MOST_FOLDERS) steps--;
  return at(steps).flatMap((folder) => familiesIn(folder, edges.filter(isRequirement)));
}

/** Where one folder holds nearly everything, names carry the structure: "plugin-syntax-*" beside "helper-*". */
function familiesIn({ name: start, nodes }: Group, requirements: readonly DrawnEdge[]): Group[] {
  const whole = [{ name: `${start}*`, nodes }];
  if (nodes.length <= CROWDED) return whole;
  const nextWord = ({ folder = "" }: DrawnNode): string =>
    /^[^-./_]+[-./_]/.exec(folder.slice(start === "./" ? 0 : start.length))?.[0] ?? "";
  const families = grouped(nodes, nextWord).filter((each) => each.name !== "" && each.nodes.length >= SMALLEST_FAMILY);
  const rest = nodes.filter((node) => !families.some((family) => family.nodes.includes(node)));
  if (rest.length > nodes.length / 2 || families.length > MOST_FOLDERS) return whole;

  const parts = families.flatMap((family) =>
    familiesIn({ ...family, name: (start === "./" ? "" : start) + family.name }, requirements),
  );
  // The rest holds both what the families are built on and what is built on them. As one group it would hide which way
  // things depend.
  const ids = families.flatMap((family) => family.nodes.map(({ id }) => id));
  const below = reach(requirements, ids, "dependencies");
  const sides = grouped(rest, ({ id }) => `${start}* (${below.has(id) ? "base" : "others"})`);
  const isWorthSplitting = sides.every((side) => side.nodes.length > 1);
  return [...parts, ...(isWorthSplitting ? sides : [{ name: `${start}* (others)`, nodes: rest }])];
}
