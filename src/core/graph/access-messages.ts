import { diagnostic, listed, quoted } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { coversBuiltin, exportsBehind, openSubpathsOf, readsPackage } from "./access.js";
import type { AccessVerdict, Importer, ImportTarget, ModuleTarget } from "./access.js";
import { shortestPath } from "./digraph.js";
import { copyOf, descriptorOf } from "./faults.js";
import { requiredBy } from "./order.js";
import type { ResolvedModule } from "./resolved-module.js";

type Wording = Required<Pick<Diagnostic, "message" | "hint" | "target">>;

/** Words a verdict. `file` is the importing file, from the project's root. */
export function explainRefusal(
  verdict: Exclude<AccessVerdict, "allowed">,
  importer: Importer,
  target: ImportTarget,
  file: string,
): Diagnostic {
  return diagnostic(verdict, {
    ...wordingOf(verdict, importer, target, file),
    file,
    module: importer.module?.name ?? "",
  });
}

function wordingOf(
  verdict: AccessVerdict,
  { module, isTest, builtinCap }: Importer,
  target: ImportTarget,
  file: string,
): Wording {
  if (target.kind === "module" && verdict === "not-exported") return notExported(module, target, file);
  // Only a module can be refused anything else.
  const importer = module!;
  switch (target.kind) {
    case "module":
      return moduleNotReadable(importer, isTest, target);
    case "package":
      return packageNotReadable(importer, isTest, target.name);
    case "builtin":
      return builtinNotReadable(importer, target.name, !coversBuiltin(builtinCap, target.name));
    case "unowned":
      return {
        message: `${importer.name} imports ${target.path}, which is in no module`,
        hint: `move the file into ${importer.name}, or give its folder a module-info.json and require that`,
        target: target.path,
      };
  }
}

function addRequirement(importer: ResolvedModule, isTest: boolean, name: string): string {
  const entry = isTest ? `{ "module": ${quoted(name)}, "test": true }` : quoted(name);
  return `add ${entry} to requires in ${descriptorOf(importer.reference)}`;
}

function builtinNotReadable(importer: ResolvedModule, name: string, isCapped: boolean): Wording {
  const [whose, where] = isCapped
    ? ["the builtins that the host allows", "the settings of the plugin's layer"]
    : ["its builtins", descriptorOf(importer.reference)];
  return {
    message: `${importer.name} imports node:${name}, which is not among ${whose}`,
    hint: `add ${quoted(name)} to builtins in ${where}`,
    target: `node:${name}`,
  };
}

function packageNotReadable(importer: ResolvedModule, isTest: boolean, name: string): Wording {
  const forTests = readsPackage(importer, name, true);
  return {
    message: `${importer.name} imports the package ${name}, which ${forTests ? "only its test files read" : "it does not read"}`,
    hint: importer.readEdge(name, true)
      ? `remove "test" from that requirement in ${descriptorOf(importer.reference)}`
      : `${addRequirement(importer, isTest, name)}, or list it in ${isTest ? "devDependencies" : "dependencies"} of the package.json beside it`,
    target: name,
  };
}

function moduleNotReadable(importer: ResolvedModule, isTest: boolean, { reference }: ModuleTarget): Wording {
  const { name } = reference.descriptor;
  const wording = (reason: string, hint: string): Wording => ({
    message: `${importer.name} imports ${reason}`,
    hint,
    target: name,
  });

  const edge = importer.readEdge(name, isTest);
  const namesake = name === importer.name ? importer : edge?.target;
  if (namesake) {
    const reason = `${copyOf(reference)}, but reads another copy, ${copyOf(namesake.reference)}`;
    return wording(reason, `import it by its name, ${quoted(name)}`);
  }
  if (edge) {
    const reason = `${name}, a ${edge.requirement.test ? "test" : "static"} requirement that is not in its layer or above`;
    return wording(
      reason,
      `run with --add ${name}, or make it an ordinary requirement in ${descriptorOf(importer.reference)}`,
    );
  }
  if (importer.readEdge(name, true)) {
    return wording(
      `${name}, which only its test files read`,
      `remove "test" from that requirement in ${descriptorOf(importer.reference)}`,
    );
  }

  const inSight = importer.configuration.findModule(name);
  const wayBack = inSight && !isTest ? shortestPath(inSight, importer, requiredBy) : undefined;
  const hint = wayBack
    ? `requiring it would close a loop (${[importer, ...wayBack].map((step) => step.name).join(" -> ")}): move what they share into a new module, or use a service`
    : addRequirement(importer, isTest, name);
  return wording(`${name}, which it does not read`, hint);
}

function notExported(importer: ResolvedModule | undefined, target: ModuleTarget, file: string): Wording {
  const { reference, path, subpath = "." } = target;
  const { name } = reference.descriptor;
  const who = importer?.name ?? `${file}, which is in no module,`;
  const what = path === undefined ? `${name}${subpath.slice(1)}` : path.slice(2);
  // Without the extension, a baseline entry outlives a move from JavaScript to TypeScript.
  const key = `${name}/${(path ?? subpath).slice(2).replace(/(\.d)?\.[cm]?[jt]sx?$/, "")}`;
  const where = descriptorOf(reference);

  const qualified = exportsBehind(target).find(({ to, targets }) => to && targets.length > 0);
  if (qualified?.to) {
    const remedy = importer ? `add ${quoted(importer.name)} to "to" of` : 'remove "to" from';
    return {
      message: `${who} imports ${what}, which ${name} exports only to ${listed(qualified.to) || "no one"}`,
      hint: `${remedy} the export ${quoted(qualified.subpath)} in ${where}`,
      target: key,
    };
  }

  const open = openSubpathsOf(reference, importer?.name);
  const alternatives = (open.includes(".") ? ["."] : open.slice(0, 3)).map((each) => quoted(name + each.slice(1)));
  const addition = path === undefined ? quoted(subpath) : `${quoted(subpathFor(path))}: ${quoted(path)}`;
  return {
    message: `${who} imports ${what}, which ${name} does not export`,
    hint: `${open.length > 0 ? `import from ${listed(alternatives, "or")}, or ` : ""}add ${addition} to exports in ${where}`,
    target: key,
  };
}

function subpathFor(path: string): string {
  return path.replace(/^\.\/(src|lib|dist)\//, "./").replace(/(\/index)?(\.d)?\.[cm]?[jt]sx?$/, "");
}
