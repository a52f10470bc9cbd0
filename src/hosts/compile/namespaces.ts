import MagicString from "magic-string";
import { boundNames, parse, walk } from "../../project/syntax/index.js";
import type { Mappings } from "./source-map.js";

/** The transformer copies a namespace's `export let` once, and only warns. This ties the property to the variable. */
export function bindNamespaceVariables(file: string, source: string): { code: string; map: Mappings } | undefined {
  const edits = new MagicString(source);
  walk(parse(file, source, {}).program, {
    TSModuleDeclaration({ id, body, declare }) {
      const namespace = id.type === "TSQualifiedName" ? id.right : id;
      if (declare || namespace.type !== "Identifier") return;
      for (const statement of body?.body ?? []) {
        const variables = statement.type === "ExportNamedDeclaration" ? statement.declaration : null;
        if (variables?.type !== "VariableDeclaration" || variables.kind === "const" || variables.declare) continue;
        edits.remove(statement.start, variables.start);
        for (const name of boundNames(variables)) {
          const accessors = `get: () => ${name}, set: (${name}$) => { ${name} = ${name}$; }`;
          const property = `{ enumerable: true, configurable: true, ${accessors} }`;
          edits.appendLeft(statement.end, `;Object.defineProperty(${namespace.name}, "${name}", ${property});`);
        }
      }
    },
  });
  return edits.hasChanged() ? { code: edits.toString(), map: edits.generateMap({ hires: "boundary" }) } : undefined;
}
