import {
  clausesOf,
  declaredFacts,
  modifiersOf,
  opennessOf,
  ORIGIN_NOTES,
  RESOLUTION_NOTES,
} from "../portable/index.js";
import type {
  DescribedConstraint,
  DescribedExport,
  DescribedProvision,
  DescribedRequirement,
  ModuleDescription,
  ModuleSummary,
  Reading,
  Source,
} from "../portable/index.js";
import { indented, paragraphs, problemLines, providerLines, section, table, useOf } from "./text-layout.js";

export function formatModuleList(modules: readonly ModuleSummary[]): string {
  const rows = modules.map((module) => {
    const { name, version = "-", layer, folder, tags = [] } = module;
    return [name, version, layer, folder, opennessOf(module), tags.join(", ")];
  });
  const heading = ["module", "version", "layer", "folder", "exports", modules.some(({ tags }) => tags) ? "tags" : ""];
  const open = modules.filter((module) => module.open).length;
  return paragraphs([table([heading, ...rows]), [`${modules.length - open} closed, ${open} open`]]);
}

export function formatModule(module: ModuleDescription): string {
  const orNone = (lines: string[]): string[] => (lines.length > 0 ? lines : ["(none)"]);
  const uses = module.uses.flatMap((use) => [
    `${useOf(use)}  ${noteOn(use.origin)}`.trimEnd(),
    ...indented(use.providers.length > 0 ? providerLines(use.providers) : ["(no providers)"]),
  ]);
  const properties = Object.entries(module.properties).map(([key, value]) => [
    key,
    JSON.stringify(value),
    noteOn(Object.hasOwn(module.patch?.properties ?? {}, key) ? "patch" : "descriptor"),
  ]);
  const packages = module.packages.map(({ name, testsOnly }) => [
    name,
    testsOnly ? "test" : "",
    RESOLUTION_NOTES.package,
    noteOn("package.json"),
  ]);
  return paragraphs([
    section(module.id, table(factsOf(module))),
    section("constraints", module.constraints.flatMap(constraintLines)),
    section("requires", orNone(table([...module.requires.map(requirementRow), ...packages]))),
    section("exports", orNone(table(module.exports.flatMap(exportRows)))),
    section("reads", orNone(table(module.reads.map(readingRow)))),
    section("read by", orNone(table(module.readBy.map(readingRow)))),
    section("uses", uses),
    section("provides", module.provides.flatMap(provisionLines)),
    section("properties", table(properties)),
    section("problems", module.problems.flatMap(problemLines)),
  ]);
}

function noteOn(source: Source): string {
  return ORIGIN_NOTES[source] && `(${ORIGIN_NOTES[source]})`;
}

function factsOf(module: ModuleDescription): string[][] {
  const { origins, builtins, patch } = module;
  const patchedBuiltins = builtins && patch?.builtins?.length ? `(${patch.builtins.join(", ")} from the patch)` : "";
  const facts: [label: string, value: string | undefined, note?: string][] = [
    ["name", module.name, noteOn(origins.name)],
    ["version", module.version ?? "(none)", noteOn(origins.version)],
    ["description", module.description, noteOn(origins.description)],
    ["layer", module.layer],
    ["descriptor", module.file, module.valid ? "" : "(invalid: only what could be read is shown)"],
    ["exports", opennessOf(module), module.open && "(by a catch-all, which `mortise seal` narrows)"],
    ...declaredFacts(module).map(([key, value, note]): [string, string, string] => [key, value, note && `(${note})`]),
    ["builtins", builtins ? builtins.join(", ") || "(none)" : "all", patchedBuiltins || noteOn(origins.builtins)],
    ["main", module.main],
    ["activator", module.activator],
    ["resources", patch?.resources, noteOn("patch")],
    ["resources", module.resources],
  ];
  return facts.flatMap(([label, value, note = ""]) => (value === undefined ? [] : [[label, `${value}  ${note}`]]));
}

function constraintLines(constraint: DescribedConstraint): string[] {
  const { index, from, reason } = constraint;
  return section(`constraints[${index}], on ${from.join(", ")}`, [
    ...clausesOf(constraint),
    ...(reason ? [`reason: ${reason}`] : []),
  ]);
}

function requirementRow(requirement: DescribedRequirement): string[] {
  const { module, target = module, resolution, origin } = requirement;
  return [target, modifiersOf(requirement).join(" "), RESOLUTION_NOTES[resolution], noteOn(origin)];
}

function exportRows({ subpath, targets, to, deprecated, origin }: DescribedExport): string[][] {
  const audience = to ? `only to ${to.join(", ") || "no one"}` : "";
  const paths = targets.map(({ path, conditions }) => (conditions.length > 0 ? `${path} [${conditions}]` : path));
  const [first = "(nothing)", ...others] = paths;
  return [
    [subpath, first, audience, deprecated ? `deprecated: ${deprecated}` : "", noteOn(origin)],
    ...others.map((path) => ["", path]),
  ];
}

function readingRow({ module, through, testsOnly }: Reading): string[] {
  const way = through.length > 0 ? `through ${through.join(" -> ")}` : "directly";
  return [module, testsOnly ? `${way}, in tests only` : way];
}

function provisionLines(provision: DescribedProvision): string[] {
  const { service, id, priority, when, properties, origins, disabled, boundFor } = provision;
  const ifDefault = (source: Source): string => (source === "default" ? `  ${noteOn(source)}` : "");
  const rows = [
    ["with", provision.with],
    ["id", id + ifDefault(origins.id)],
    ["priority", priority + ifDefault(origins.priority)],
    ...(when ? [["when", when.join(" or ")]] : []),
    ...(Object.keys(properties).length > 0 ? [["properties", JSON.stringify(properties)]] : []),
    ["bound for", boundFor.join(", ") || (disabled ? "no module: the project file disables it" : "no module")],
  ];
  return section(`${service}  ${noteOn(origins.entry)}`.trimEnd(), table(rows));
}
