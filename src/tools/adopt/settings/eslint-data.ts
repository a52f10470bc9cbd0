import type { Node } from "oxc-parser";
import { isCodeFile } from "../../../core/descriptor/index.js";
import { isJsonObject, readForeignJson, readSource, unlessFaulty } from "../../../project/files/index.js";
import { parse, visitEach } from "../../../project/syntax/index.js";
import { objectAt } from "../json/values.js";
import { readYaml } from "../repository/workspace-packages.js";

/** Stands for a value that only running the file would give. */
const COMPUTED = Symbol("computed");

const DEEPEST = 32;

/**
 * The lists that ESLint settings give as `option` to the rules that match `rule`, where these are on. The file is read
 * and never run, so an entry that is not plain data comes back as `undefined`.
 */
export function readEslintData(file: string, rule: RegExp, option: string): unknown[][] {
  return settingsOfRule(file, rule).flatMap((setting) => {
    if (setting === COMPUTED) return [[undefined]];
    if (!Array.isArray(setting) || setting[0] === "off" || setting[0] === 0) return [];
    const list = setting[1] === COMPUTED ? COMPUTED : objectAt(setting[1])[option];
    if (list === undefined) return [];
    return [Array.isArray(list) ? list.map((entry: unknown) => (isPlain(entry) ? entry : undefined)) : [undefined]];
  });
}

function settingsOfRule(file: string, rule: RegExp): unknown[] {
  try {
    if (isCodeFile(file)) return settingsInCode(file, rule);
    const data = /\.ya?ml$/.test(file) ? readYaml(file) : readForeignJson(file);
    const { overrides } = objectAt(data);
    return [data, ...(Array.isArray(overrides) ? (overrides as unknown[]) : [])]
      .flatMap((part) => Object.entries(objectAt(part, "rules")))
      .flatMap(([name, setting]) => (rule.test(name) ? [setting] : []));
  } catch {
    // A file that can't be parsed may still have meant to set the rule, and the user should hear of it.
    return rule.test(unlessFaulty(() => readSource(file)) ?? "") ? [COMPUTED] : [];
  }
}

function settingsInCode(file: string, rule: RegExp): unknown[] {
  const constants = new Map<string, Node>();
  const settings: Node[] = [];
  const mentions = new Map<string, number>();
  const changed = new Set<string>();
  const { program, errors } = parse(file, readSource(file), {});
  if (errors.length > 0) throw new SyntaxError(errors[0]!.message);
  visitEach(program, (node) => {
    if (node.type === "VariableDeclaration") {
      for (const { id, init } of node.declarations) {
        if (id.type !== "Identifier") continue;
        mentions.set(id.name, (mentions.get(id.name) ?? 0) + 1);
        if (node.kind === "const" && init) constants.set(id.name, init);
      }
    } else if (node.type === "MemberExpression" && node.object.type === "Identifier") changed.add(node.object.name);
    else if (node.type === "Property" && rule.test(keyOf(node) ?? "")) settings.push(node.value);
  });
  // A name that is declared twice may mean either, and a list whose members are used may have been added to.
  for (const [name, count] of mentions) if (count > 1 || changed.has(name)) constants.delete(name);
  return settings.map((node) => valueOf(node, constants, 0));
}

function keyOf({ key, computed }: Extract<Node, { type: "Property" }>): string | undefined {
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

function valueOf(node: Node | null | undefined, constants: ReadonlyMap<string, Node>, depth: number): unknown {
  const inner = (each: Node | null | undefined): unknown => valueOf(each, constants, depth + 1);
  if (!node || depth > DEEPEST) return COMPUTED;
  if (node.type === "Literal") return "regex" in node ? COMPUTED : node.value;
  if (node.type === "TemplateLiteral") return node.expressions.length > 0 ? COMPUTED : node.quasis[0]!.value.cooked;
  if (node.type === "Identifier") return inner(constants.get(node.name));
  if ("expression" in node && /^(Parenthesized|TSAs|TSSatisfies)Expression$/.test(node.type))
    return inner(node.expression as Node);
  if (node.type === "ArrayExpression")
    return node.elements.flatMap((item) => (item?.type === "SpreadElement" ? inner(item.argument) : [inner(item)]));
  if (node.type !== "ObjectExpression") return COMPUTED;

  const entries: [string, unknown][] = [];
  for (const property of node.properties) {
    const key = property.type === "Property" ? keyOf(property) : undefined;
    const value = inner(property.type === "Property" ? property.value : property.argument);
    if (key !== undefined) entries.push([key, value]);
    else if (property.type === "SpreadElement" && isJsonObject(value)) entries.push(...Object.entries(value));
    else return COMPUTED;
  }
  return Object.fromEntries(entries);
}

function isPlain(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).every(isPlain) : value !== COMPUTED;
}
