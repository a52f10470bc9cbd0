import * as z from "zod/mini";
import { CODES, didYouMean, quoted } from "../diagnostics/index.js";
import type { Rules } from "../diagnostics/index.js";
import { patchableKeys } from "./descriptor-schema.js";
import type { WrittenPatch } from "./descriptor-schema.js";
import { objectToBackslash } from "./paths.js";
import { key, moduleName, object, rule, selector, sentence, serviceName, tag } from "./schema-parts.js";
import type { Objection } from "./validate.js";

/** Which copy wins when a layer and one of its ancestors have a module of the same name. */
export type Lookup = "parent-first" | "child-first";

export interface LayerSettings {
  readonly name: string;
  readonly modules?: readonly string[];
  readonly plugins?: string;
  readonly parents?: readonly string[];
  readonly lookup?: Lookup;
  readonly watch?: boolean;
  readonly isolation?: "none" | "worker";
  readonly builtins?: readonly string[];
}

export interface ServiceSettings {
  readonly prefer?: readonly string[];
  readonly disable?: readonly string[];
}

export interface ConstraintSettings {
  readonly from: string | readonly string[];
  readonly allow?: readonly string[];
  readonly deny?: readonly string[];
  readonly except?: readonly ("tests" | "types")[];
  readonly reason?: string;
}

/** The keys of the project file that the resolver and the access rule follow. */
export interface ArchitectureSettings {
  readonly tags?: Readonly<Record<string, readonly string[]>>;
  readonly constraints?: readonly ConstraintSettings[];
  readonly cycles?: { readonly except?: readonly "static"[] };
}

/** A `mortise.config.json` as it is written. */
export interface ProjectSettings extends ArchitectureSettings {
  readonly $schema?: string;
  readonly layers?: readonly LayerSettings[];
  readonly services?: Readonly<Record<string, ServiceSettings>>;
  readonly patch?: Readonly<Record<string, WrittenPatch>>;
  readonly rules?: Rules;
  readonly tests?: readonly string[];
  readonly ignore?: readonly string[];
  readonly virtual?: readonly string[];
}

function objectToLayer(layer: LayerSettings): Objection | undefined {
  if ((layer.modules === undefined) === (layer.plugins === undefined)) {
    return {
      message: `layer ${quoted(layer.name)} needs either "modules" or "plugins"`,
      hint: "give it one of the two",
    };
  }
  const pluginKey = (["watch", "isolation", "builtins"] as const).find((name) => layer[name] !== undefined);
  if (layer.plugins !== undefined || !pluginKey) return undefined;
  return { message: `${quoted(pluginKey)} is for layers of "plugins"`, hint: "remove it", at: [pluginKey, ""] };
}

function objectToLayerOrder(layers: readonly LayerSettings[]): Objection[] {
  const earlier = new Map<string, LayerSettings>();
  const objections: Objection[] = [];
  for (const [index, layer] of layers.entries()) {
    for (const [place, parent] of (layer.parents ?? []).entries()) {
      const at = [index, "parents", place];
      if (!earlier.has(parent)) {
        const hint = didYouMean(parent, earlier.keys()) ?? "list a layer after its parents";
        objections.push({ message: `no earlier layer is named ${quoted(parent)}`, hint, at });
      } else if (earlier.get(parent)?.plugins !== undefined) {
        const message = `${quoted(parent)} is a plugin folder, whose layers come and go, so it can't be a parent`;
        objections.push({ message, hint: 'name a layer of "modules"', at });
      }
    }
    if (earlier.has(layer.name)) {
      objections.push({
        message: `two layers are named ${quoted(layer.name)}`,
        hint: "rename one",
        at: [index, "name"],
      });
    }
    earlier.set(layer.name, layer);
  }
  if (layers[0]?.modules === undefined) {
    objections.push({ message: 'the first layer must be one of "modules"', hint: "start with the host's modules" });
  }
  return objections;
}

const path = z
  .string()
  .check(
    rule((text: string) =>
      text === "" ? { message: "it is empty", hint: "write a path or a glob" } : objectToBackslash(text),
    ),
  );

const layer = z.lazy(() =>
  object({
    name: z.string().check(z.describe("The layer's name.")),
    modules: key(z.array(path), "Globs, from the root, of the folders of its modules."),
    plugins: key(path, "A folder of plugins, each of which gets a layer of its own."),
    parents: key(
      z.array(z.string()),
      "The layers whose modules it can require. Default: the layer of modules before it.",
    ),
    lookup: key(z.enum(["parent-first", "child-first"]), "Whose copy of a module wins. Default: the parent's."),
    watch: key(z.boolean(), "For plugins: follow changes to the folder while the application runs."),
    isolation: key(z.enum(["none", "worker"]), "For plugins: run each in a worker thread of its own. Default: none."),
    builtins: key(patchableKeys.builtins.def.innerType, "For plugins: the most builtins that they may import."),
  }).check(rule(objectToLayer)),
);

const serviceSettings = z.lazy(() =>
  object({
    prefer: key(z.array(z.string()), "The ids of providers that come first, in this order."),
    disable: key(z.array(z.string()), "The ids of providers that no consumer sees."),
  }),
);

const patch = z.lazy(() =>
  object({
    ...patchableKeys,
    resources: key(path, "A folder, from the project's root, whose files win over the module's own resources."),
  }),
);

function objectToConstraint({ from, allow, deny }: ConstraintSettings): Objection | undefined {
  if (from.length === 0) return { message: "it selects no module", hint: 'add a selector, or "*"', at: ["from"] };
  if (allow || deny) return undefined;
  return { message: 'a constraint needs "allow" or "deny"', hint: "give it one of the two, or both" };
}

const constraint = z.lazy(() =>
  object({
    from: z
      .union([selector("modules"), z.array(selector("modules"))])
      .check(z.describe("Selectors of the modules whose imports it limits.")),
    allow: key(
      z.array(selector("targets")),
      "Selectors of the only modules that they may import. It limits packages, or builtins, only if it names one.",
    ),
    deny: key(z.array(selector("targets")), "Selectors of what they may not import. It wins over allow."),
    except: key(z.array(z.enum(["tests", "types"])), "It doesn't hold for test files, or for type-only imports."),
    reason: key(sentence, "Why. It is shown to whoever breaks the constraint."),
  }).check(rule(objectToConstraint)),
);

const cycles = z.lazy(() =>
  object({ except: key(z.array(z.enum(["static"])), "Loops that only static requirements close are allowed.") }),
);

const rules = z.lazy(() =>
  object(
    Object.fromEntries(
      Object.entries(CODES).map(([code, severity]) => [
        code,
        key(
          z.enum(["error", "warn", "off"]),
          `What ${code} counts as. Default: ${severity === "error" ? "error" : "warn"}.`,
        ),
      ]),
    ),
  ),
);

/** @internal */
export const projectSchema: z.ZodMiniType<ProjectSettings> = z.lazy(() =>
  object({
    $schema: key(z.string(), "The JSON Schema that editors complete this file from."),
    layers: key(
      z.array(layer).check(rule(objectToLayerOrder)),
      "The layers, parents first. Default: one with every module.",
    ),
    tags: key(
      z.record(tag, z.array(selector("modules"))),
      "For each tag, selectors of the modules that have it. They are added to the descriptors' own.",
    ),
    constraints: key(z.array(constraint), "What groups of modules may import, whatever their descriptors require."),
    cycles: key(cycles, "Which loops of requirements are allowed. Default: none."),
    services: key(
      z.record(serviceName, serviceSettings),
      "Which providers of a service come first, and which are left out.",
    ),
    patch: key(z.record(moduleName, patch), "Additions to descriptors that you can't edit, by module name."),
    rules: key(rules, "The level of each diagnostic, for check and run alike."),
    tests: key(z.array(path), "Globs, from each module's root, of its test files. They replace the default ones."),
    ignore: key(
      z.array(path),
      "Globs, from the root, of files and folders that are neither checked nor searched for modules.",
    ),
    virtual: key(z.array(z.string()), 'Specifiers that a bundler makes up, where "*" stands for any text.'),
  }).check(z.meta({ title: "mortise project file" })),
);
