import { PROJECT_FILE, withoutCodeExtension } from "../descriptor/index.js";
import { diagnostic, listed, quoted } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { coversBuiltin, deprecationOf, readsPackage, testOnlyImport } from "./access.js";
import type { AccessVerdict, Importer } from "./access.js";
import { describeBreach } from "./constraints.js";
import { loopEdgesOf } from "./cycles.js";
import { shortestPath } from "./digraph.js";
import { exportsBehind, isOpenTo } from "./exports.js";
import { copyOf, descriptorOf } from "./faults.js";
import type { ImportTarget, ModuleTarget } from "./import-target.js";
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

function wordingOf(verdict: AccessVerdict, from: Importer, target: ImportTarget, file: string): Wording {
  const { module, isTest, builtinCap } = from;
  if (target.kind === "module" && verdict === "not-exported") return notExported(module, target, file);
  if (target.kind === "module" && verdict === "deprecated-import") return deprecatedImport(module, target, file);
  // Only a module can be refused anything else.
  const importer = module!;
  if (target.kind === "module" && target.reference.root === importer.reference.root)
    return throughTestFile(from, target);
  if (verdict === "forbidden") return forbidden(importer, isTest, target);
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

/** A target as messages and the baseline name it. */
function nameOf(target: ImportTarget): string {
  if (target.kind === "module") return target.reference.descriptor.name;
  return target.kind === "unowned" ? target.path : `${target.kind === "builtin" ? "node:" : ""}${target.name}`;
}

function forbidden(importer: ResolvedModule, isTest: boolean, target: ImportTarget): Wording {
  const { constraints } = importer.configuration;
  const breach = constraints.breachOf(importer.reference, target, isTest)!;
  const name = nameOf(target);
  const what = target.kind === "package" ? `the package ${name}${target.subpath?.slice(1) ?? ""}` : name;
  const typesWouldDo = !constraints.breachOf(importer.reference, { ...target, typesOnly: true }, isTest);
  const remedy =
    target.kind === "module"
      ? `move what is needed into a module that ${importer.name} may import, or reach it through a service`
      : "move this code into a module that may import it, and reach that through a service";
  return {
    message: `${importer.name} imports ${what}, which is forbidden by ${describeBreach(breach)}`,
    hint: typesWouldDo ? `write "import type" if only types are needed; else ${remedy}` : remedy,
    target: name,
  };
}

function throughTestFile(importer: Importer, target: ModuleTarget): Wording {
  const { name, reference, configuration } = importer.module!;
  const reached = testOnlyImport(importer, target)!;
  const breach = configuration.constraints.breachOf(reference, reached.target);
  const [helper = "", needed] = [target.path?.slice(2), nameOf(reached.target)];
  const way = reached.file.endsWith(helper) ? "" : ` (in ${reached.file})`;
  const fault = breach ? `is forbidden by ${describeBreach(breach)}` : "only its test files read";
  return {
    message: `${name} imports its test file ${helper}, and through it ${needed}${way}, which ${fault}`,
    hint: `move what the shipped code needs out of ${helper}; if this file is for tests too, add it to "tests" in ${PROJECT_FILE}`,
    target: needed,
  };
}

function deprecatedImport(importer: ResolvedModule | undefined, target: ModuleTarget, file: string): Wording {
  const { advice, subpath = "." } = deprecationOf(importer, target)!;
  const what = nameOf(target) + subpath.slice(1);
  return {
    message: `${importer?.name ?? file} imports ${what}, which is deprecated: ${advice}`,
    hint: "move to what replaces it, or accept it with // mortise-ignore deprecated-import: <reason>",
    target: what,
  };
}

function addRequirement(importer: ResolvedModule, name: string, only?: "test" | "static" | false): string {
  const entry = only ? `{ "module": ${quoted(name)}, "${only}": true }` : quoted(name);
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
      : `${addRequirement(importer, name, isTest && "test")}, or list it in ${isTest ? "devDependencies" : "dependencies"} of the package.json beside it`,
    target: name,
  };
}

function moduleNotReadable(importer: ResolvedModule, isTest: boolean, target: ModuleTarget): Wording {
  const { reference, typesOnly } = target;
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
  const wayBack = inSight && !isTest ? shortestPath(inSight, importer, loopEdgesOf) : undefined;
  const { constraints } = importer.configuration;
  const isStatic =
    typesOnly &&
    (wayBack
      ? constraints.allowsStaticLoops
      : !!constraints.breachOf(importer.reference, { kind: "module", reference }));
  const hint =
    wayBack && !isStatic
      ? `requiring it would close a loop (${[importer, ...wayBack].map((step) => step.name).join(" -> ")}): move what they share into a new module, or use a service`
      : addRequirement(importer, name, isTest ? "test" : isStatic && "static");
  return wording(`${name}, which it does not read`, hint);
}

function notExported(importer: ResolvedModule | undefined, target: ModuleTarget, file: string): Wording {
  const { reference, path, subpath = "." } = target;
  const { name } = reference.descriptor;
  const who = importer?.name ?? `${file}, which is in no module,`;
  const what = path === undefined ? `${name}${subpath.slice(1)}` : path.slice(2);
  // Without the extension, a baseline entry outlives a move from JavaScript to TypeScript.
  const key = `${name}/${withoutCodeExtension((path ?? subpath).slice(2))}`;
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

  const open = reference.descriptor.exports
    .filter((entry) => isOpenTo(entry, reference, importer) && !entry.deprecated)
    .map((entry) => entry.subpath);
  const alternatives = (open.includes(".") ? ["."] : open.slice(0, 3)).map((each) => quoted(name + each.slice(1)));
  const addition = path === undefined ? quoted(subpath) : `${quoted(subpathFor(path))}: ${quoted(path)}`;
  return {
    message: `${who} imports ${what}, which ${name} does not export`,
    hint: `${open.length > 0 ? `import from ${listed(alternatives, "or")}, or ` : ""}add ${addition} to exports in ${where}`,
    target: key,
  };
}

function subpathFor(path: string): string {
  const stem = withoutCodeExtension(path);
  return (stem === path ? path : stem.replace(/\/index$/, "")).replace(/^\.\/(src|lib|dist)(?=\/|$)/, ".");
}
