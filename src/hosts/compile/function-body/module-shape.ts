import type { ImportAttribute, ModuleExportName, Program, StringLiteral } from "oxc-parser";
import { boundNames } from "../../../project/syntax/index.js";

/** One import or re-export statement. */
export interface ModuleRequest {
  readonly specifier: string;
  readonly attributes: Record<string, string>;
  /** Of `import source` and `import defer`. */
  readonly phase?: "source" | "defer";
  /** The exports that the statement names. */
  readonly names: string[];
  /** Whether it has `* as name`. */
  takesNamespace: boolean;
}

/** A variable of this module, an export of another, or (without a name) the other's namespace. */
type ExportOrigin = { readonly local: string } | { readonly request: ModuleRequest; readonly name?: string };

/** What an ES module imports and exports. */
export interface ModuleShape {
  readonly requests: ModuleRequest[];
  readonly exports: Map<string, ExportOrigin>;
  readonly starExports: ModuleRequest[];
}

export function describeModule(program: Program): ModuleShape {
  const shape: ModuleShape = { requests: [], exports: new Map(), starExports: [] };
  const imports = new Map<string, ExportOrigin>();

  function addRequest(
    source: StringLiteral,
    attributes: ImportAttribute[],
    phase?: ModuleRequest["phase"],
  ): ModuleRequest {
    const entries = attributes.map(({ key, value }) => [nameOf(key), value.value]);
    const request = {
      specifier: source.value,
      attributes: Object.fromEntries(entries),
      phase,
      names: [],
      takesNamespace: false,
    };
    shape.requests.push(request);
    return request;
  }

  function take(request: ModuleRequest, name: string): ExportOrigin {
    request.names.push(name);
    return { request, name };
  }

  function takeNamespace(request: ModuleRequest): ExportOrigin {
    request.takesNamespace = true;
    return { request };
  }

  for (const node of program.body) {
    if (node.type === "ImportDeclaration") {
      let request = addRequest(node.source, node.attributes, node.phase ?? undefined);
      for (const [index, item] of node.specifiers.entries()) {
        // `import a, * as b` becomes two statements: see source-edits.ts.
        if (index > 0 && item.type === "ImportNamespaceSpecifier") request = addRequest(node.source, node.attributes);
        const name = item.type === "ImportSpecifier" ? nameOf(item.imported) : "default";
        imports.set(
          item.local.name,
          item.type === "ImportNamespaceSpecifier" ? takeNamespace(request) : take(request, name),
        );
      }
    } else if (node.type === "ExportAllDeclaration") {
      const request = addRequest(node.source, node.attributes);
      if (node.exported) shape.exports.set(nameOf(node.exported), takeNamespace(request));
      else shape.starExports.push(request);
    } else if (node.type === "ExportDefaultDeclaration") {
      shape.exports.set("default", { local: "*default*" });
    } else if (node.type === "ExportNamedDeclaration") {
      const request = node.source && addRequest(node.source, node.attributes);
      for (const item of node.specifiers) {
        const local = nameOf(item.local);
        shape.exports.set(nameOf(item.exported), request ? take(request, local) : { local });
      }
      for (const local of boundNames(node.declaration)) shape.exports.set(local, { local });
    }
  }
  for (const [name, origin] of shape.exports) {
    if ("local" in origin) shape.exports.set(name, imports.get(origin.local) ?? origin);
  }
  return shape;
}

function nameOf(node: ModuleExportName): string {
  return node.type === "Literal" ? node.value : node.name;
}
