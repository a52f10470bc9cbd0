// Small edits to a module's source, each at a place where the module-runner transform would change its meaning.
// https://github.com/oxc-project/oxc/blob/main/crates/oxc_transformer_plugins/src/module_runner_transform.rs
import MagicString from "magic-string";
import type { ExportDefaultDeclaration, Node, Program } from "oxc-parser";
import { boundNames, walk } from "../../../project/syntax/index.js";
import type { Mappings } from "../source-map.js";

export interface Edited {
  readonly code: string;
  readonly maps: Mappings[];
  /** Statements, on one line, to run before the module's own. */
  readonly setup: string;
  /** Found on the same walk. */
  readonly hasTopLevelAwait: boolean;
}

export function editForTransform(
  source: string,
  program: Program,
  variables: { exports: string; dynamicImport: string },
): Edited {
  const edits = new MagicString(source);
  const imports = program.body.flatMap((node) => (node.type === "ImportDeclaration" ? node.specifiers : []));
  const imported = new Set(imports.map(({ local }) => local.name));
  const assigned = new Set<string>();
  let setup = "";
  let hasCalls = false;
  let depth = 0;
  let hasTopLevelAwait = false;

  // The transform detaches `f()` from the namespace, but leaves it as `this` in `(f)()` and in f`…`.
  function detach(callee: Node): void {
    const inner = withoutParentheses(callee);
    if (inner.type !== "Identifier" || !imported.has(inner.name)) return;
    // A call, since a statement that began with a parenthesis would continue the line before.
    edits.appendRight(inner.start, "__mortise_same__(").prependLeft(inner.end, ")");
    if (!setup.includes("__mortise_same__")) setup += "function __mortise_same__(value) { return value; }";
  }
  function noteAssignment(target: Node): void {
    for (const name of boundNames(target)) if (imported.has(name)) assigned.add(name);
  }
  function noteAwait(awaits: boolean): void {
    hasTopLevelAwait ||= awaits && depth === 0;
  }
  const enter = (): void => void depth++;
  const leave = (): void => void depth--;

  walk(program, {
    FunctionDeclaration: enter,
    "FunctionDeclaration:exit": leave,
    FunctionExpression: enter,
    "FunctionExpression:exit": leave,
    ArrowFunctionExpression: enter,
    "ArrowFunctionExpression:exit": leave,
    AwaitExpression: () => noteAwait(true),
    ForOfStatement: (node) => noteAwait(node.await),
    VariableDeclaration: ({ kind }) => noteAwait(kind === "await using"),
    // The transform loses the default import of `import a, * as b`.
    ImportDeclaration({ specifiers: [first, second], source: from }) {
      if (second?.type !== "ImportNamespaceSpecifier") return;
      edits.update(first!.end, second.start, ` from ${from.raw}; import `);
    },
    // The transform drops the phase of `import.source()`.
    ImportExpression({ phase, start }) {
      if (phase) edits.update(start, start + "import".length, variables.dynamicImport);
    },
    TaggedTemplateExpression: ({ tag }) => detach(tag),
    CallExpression({ callee }) {
      if (callee.type === "ParenthesizedExpression") detach(callee);
      // V8 places `f()` at the name but `(0, ns.f)()` at the parenthesis. Rewritten as one piece, both map to the name.
      if (callee.type === "Identifier" && imported.has(callee.name) && source[callee.end] === "(") {
        edits.update(callee.start, callee.end + 1, `${callee.name}(`);
        hasCalls = true;
      }
    },
    AssignmentExpression: ({ left }) => noteAssignment(left),
    UpdateExpression: ({ argument }) => noteAssignment(argument),
    ExportDefaultDeclaration(node) {
      const isRenamed = nameDefaultExport(node, source, edits);
      if (isRenamed)
        setup += `({}).constructor.defineProperty(${variables.exports}.default, "name", { value: "default" });`;
    },
  });

  // The transform leaves an assignment to an import as it is, where it would reach a global of that name.
  for (const name of assigned) setup += `const ${name} = void 0;`;
  if (!hasCalls && !edits.hasChanged()) return { code: source, maps: [], setup, hasTopLevelAwait };
  const { names, mappings } = edits.generateMap({ hires: "boundary" });
  return { code: edits.toString(), maps: [{ names, mappings }], setup, hasTopLevelAwait };
}

/** An anonymous default export is called "default", and a function is hoisted. True if it needs its name back. */
function nameDefaultExport({ declaration }: ExportDefaultDeclaration, source: string, edits: MagicString): boolean {
  const value = withoutParentheses(declaration);
  if (!/^(Function|Class|ArrowFunction)/.test(value.type) || ("id" in value && value.id)) return false;
  if (value.type === "FunctionDeclaration") {
    const upToParameters = /^(?:\/\*[^]*?\*\/|\/\/.*|[^(])*/.exec(source.slice(value.start, value.body!.start))!;
    edits.appendLeft(value.start + upToParameters[0].length, " __mortise_default__");
    return true;
  }
  const terminator = value.type === "ClassDeclaration" ? ";" : "";
  edits.prependRight(value.start, "{ default: ").appendLeft(value.end, ` }.default${terminator}`);
  return false;
}

function withoutParentheses(node: Node): Node {
  return node.type === "ParenthesizedExpression" ? withoutParentheses(node.expression) : node;
}
