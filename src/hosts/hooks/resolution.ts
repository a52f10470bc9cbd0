import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isCodeFile } from "../../core/descriptor/index.js";
import { needsCompiling } from "../compile/index.js";
import { isPathSpecifier } from "../../project/imports/index.js";
import type { Gate, RequestKind, Resolved } from "./gate.js";
import { isOnlyResolved } from "./importer-text.js";
import { ownEntryPoint } from "./running-copy.js";

export interface ImportRequest {
  readonly specifier: string;
  /** The path of the importing file. */
  readonly importer: string;
  readonly kind: RequestKind;
  /** Another loader may want a say, so Node's resolution must not be cut short. */
  readonly defers: boolean;
}

/** Yields each specifier that Node should resolve. Node answers at once or by promise, and this serves both. */
type Steps = Generator<string, Resolved, Resolved>;

export function resolveSync(gate: Gate, request: ImportRequest, next: (specifier: string) => Resolved): Resolved {
  const steps = resolution(gate, request);
  let step = steps.next();
  while (!step.done) {
    let answer: Resolved;
    try {
      answer = next(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(answer);
  }
  return step.value;
}

export async function resolveAsync(
  gate: Gate,
  request: ImportRequest,
  next: (specifier: string) => Promise<Resolved>,
): Promise<Resolved> {
  const steps = resolution(gate, request);
  let step = steps.next();
  while (!step.done) {
    step = await next(step.value).then(
      (answer) => steps.next(answer),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}

function* resolution(gate: Gate, request: ImportRequest): Steps {
  const { specifier, importer, kind, defers } = request;
  const own = ownEntryPoint(specifier);
  if (own) return { url: own, format: "module" };

  if (isNodeAskedFirst(request)) {
    const found = yield* attempt(specifier);
    if (found) return admitted(gate, request, found);
  }

  const { target, expected } = gate.route(specifier, importer, kind);
  if (target && wantsFolderUrl(gate, request)) return yield specifier;
  if (target && !defers) return target;
  if (target) return yield kind === "import" ? target.url : target.file;
  if (!expected) return firstCopyOf(gate, yield specifier);

  let found: Resolved;
  try {
    found = yield specifier;
  } catch (error) {
    if (expected.kind === "unresolved") gate.reportMissing(specifier, importer, expected);
    throw error;
  }
  const isAsExpected = expected.kind === "package" && found.url.includes("/node_modules/");
  return isAsExpected ? firstCopyOf(gate, found) : admitted(gate, request, found);
}

/** require() has its own order of extensions, and require.resolve() its `paths`: what Node finds stands. */
function isNodeAskedFirst({ specifier, importer, kind, defers }: ImportRequest): boolean {
  if (!defers && kind === "import") return false;
  // In TypeScript, a path to code means the source first, which Node doesn't look for.
  return isPathSpecifier(specifier) && (defers || !needsCompiling(importer) || /\.(json|node)$/.test(specifier));
}

/** To an import, a folder means its index file. `import.meta.resolve("./")` means the folder. */
function wantsFolderUrl({ project }: Gate, { specifier, importer, kind }: ImportRequest): boolean {
  if (kind !== "import" || isCodeFile(specifier) || !specifier.startsWith(".")) return false;
  return project.tree.isFolder(resolve(dirname(importer), specifier)) && isOnlyResolved(specifier, importer);
}

function* attempt(specifier: string): Generator<string, Resolved | undefined, Resolved> {
  try {
    return yield specifier;
  } catch {
    // The locator knows more spellings. If it fails too, Node is asked again for its error.
    return undefined;
  }
}

/** Where an image needs a package in two places, it is still one instance, as it was behind pnpm's links. */
function firstCopyOf({ project: { tree } }: Gate, found: Resolved): Resolved {
  if (tree.isAsOnDisk || !found.url.startsWith("file:")) return found;
  const file = fileURLToPath(found.url);
  return movedTo(tree.realFile(file) ?? file, file, found);
}

function admitted(gate: Gate, { specifier, importer, kind }: ImportRequest, found: Resolved): Resolved {
  if (!found.url.startsWith("file:")) return found;
  const file = fileURLToPath(found.url);
  return movedTo(gate.admit(specifier, importer, file, kind), file, found);
}

function movedTo(path: string, file: string, found: Resolved): Resolved {
  if (path === file) return found;
  const { search, hash } = new URL(found.url);
  return { ...found, url: pathToFileURL(path).href + search + hash };
}
