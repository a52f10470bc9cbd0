// What the parser's tree says that a script imports. The scanner must say the same.
import { parseSync, visitorKeys } from "oxc-parser";

const WRAPPER = /^(TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|ChainExpression)$/;
const unwrapped = (node) => (WRAPPER.test(node.type) ? unwrapped(node.expression) : node);
const within = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;
const isFunction = (node) => /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/.test(node?.type);

function textOf(expression) {
  const node = unwrapped(expression);
  if (node.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  return node.type === "TemplateLiteral" && node.expressions.length === 0 ? node.quasis[0].value.cooked : undefined;
}

/** "a.b.c", with "?" for a part that is no plain name. */
function nameOf(expression) {
  const node = unwrapped(expression);
  if (node.type === "MetaProperty") return `${node.meta.name}.${node.property.name}`;
  if (node.type !== "MemberExpression") return node.type === "Identifier" ? node.name : "?";
  return `${nameOf(node.object)}.${node.computed ? (textOf(node.property) ?? "?") : node.property.name}`;
}

function nodesOf(program) {
  const nodes = [program];
  for (const node of nodes) {
    for (const key of visitorKeys[node.type] ?? [])
      for (const child of [node[key]].flat()) if (child) nodes.push(child);
  }
  return nodes;
}

function declaresOwnRequire(statement) {
  const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  if (node?.type === "FunctionDeclaration") return node.id?.name === "require";
  return node?.declarations?.some(({ id, init }) => id.name === "require" && isFunction(init));
}

/** Gives the test whether a call is one of Node's `require`. */
function requireTest(nodes) {
  const factories = nodes
    .filter(
      (node) => /^(ImportSpecifier|Property)$/.test(node.type) && (node.imported ?? node.key).name === "createRequire",
    )
    .map((node) => (node.local ?? node.value).name);
  const makesRequire = (expression) => {
    const { type, callee, arguments: [base] = [] } = unwrapped(expression);
    if (type !== "CallExpression" || !base) return false;
    const isFactory = ["createRequire", ...factories].includes(nameOf(callee).split(".").at(-1));
    return isFactory && /^(import\.meta\.(url|filename)|__filename)$/.test(nameOf(base));
  };
  const made = nodes.flatMap((node) => {
    if (node.type === "VariableDeclarator") return node.init && makesRequire(node.init) ? node.id.name : [];
    return node.type === "AssignmentExpression" && makesRequire(node.right) ? node.left.name : [];
  });
  const shadows = nodes.filter((node) =>
    isFunction(node)
      ? node.params.some(({ name }) => name === "require")
      : /^(Program|BlockStatement)$/.test(node.type) && node.body.some(declaresOwnRequire),
  );
  return (call) => {
    let callee = unwrapped(call.callee);
    if (nameOf(callee).endsWith(".resolve")) callee = callee.object;
    const name = nameOf(callee);
    if (name === "require") return !shadows.some((scope) => within(scope, call));
    return name === "module.require" || made.includes(name) || makesRequire(callee);
  };
}

function formOf(kind, specifiers = []) {
  if (kind === "type") return "types";
  const isType = (each) => (each.importKind ?? each.exportKind) === "type";
  return specifiers.length > 0 && specifiers.every(isType) ? "inline-types" : "import";
}

function parsed(file, code) {
  const lang = /\.d(\.\w+)?\.[cm]?ts$/.test(file)
    ? "dts"
    : file.endsWith("ts")
      ? "ts"
      : file.endsWith("tsx")
        ? "tsx"
        : "jsx";
  for (const sourceType of ["module", "script"]) {
    const result = parseSync("", code, { lang, sourceType, preserveParens: false });
    if (result.errors.length === 0) return { lang, program: result.program, comments: result.comments };
  }
}

/** Nothing if the parser refuses the code. */
export function judge(file, code) {
  const { lang, program, comments } = parsed(file, code) ?? {};
  if (!program) return undefined;
  const nodes = nodesOf(program);
  const isRequire = requireTest(nodes);
  const ambient = nodes.filter((node) => node.type === "TSModuleDeclaration" && node.declare);
  const imports = [];
  const add = (statement, source, form) => {
    const specifier = textOf(source);
    const { start, end } = specifier === undefined ? source : unwrapped(source);
    if (specifier === undefined) form = "computed";
    else if (lang === "dts" || ambient.some((block) => within(block, statement))) form = "types";
    imports.push({
      specifier: specifier ?? code.slice(start, end).slice(0, 60),
      form,
      start,
      end,
      statement: statement.start,
    });
  };
  for (const node of nodes) {
    if (/^(Import|Export(Named|All))Declaration$/.test(node.type) && node.source)
      add(node, node.source, formOf(node.importKind ?? node.exportKind, node.specifiers));
    else if (node.type === "ImportExpression") add(node, node.source, "import");
    else if (node.type === "TSImportType") add(node, node.source, "types");
    else if (node.type === "TSImportEqualsDeclaration" && node.moduleReference.expression)
      add(node, node.moduleReference.expression, node.importKind === "type" ? "types" : "require");
    else if (node.type !== "CallExpression" || node.arguments.length === 0) continue;
    else if (nameOf(node.callee) === "import.meta.resolve") add(node, node.arguments[0], "import");
    else if (isRequire(node)) add(node, node.arguments[0], "require");
  }
  const elements = nodes.filter(({ type }) => type === "JSXElement" || type === "JSXFragment");
  return {
    imports: imports.sort((a, b) => a.start - b.start),
    jsx: elements.reduce((first, { start }) => Math.min(first ?? start, start), undefined),
    comments,
  };
}

/** The same facts from both, to be compared. To the parser, JSDoc is only a comment. */
export function comparable(verdict, scan) {
  const isCode = (found) => found.form !== "types" || !verdict.comments.some((comment) => within(comment, found));
  return [
    { imports: scan.imports.filter(isCode), jsx: scan.jsx?.start, fault: scan.fault },
    { imports: verdict.imports, jsx: verdict.jsx, fault: undefined },
  ];
}
