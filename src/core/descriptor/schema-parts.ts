import validVersion from "semver/functions/valid.js";
import validRange from "semver/ranges/valid.js";
import * as z from "zod/mini";
import { didYouMean, quoted } from "../diagnostics/index.js";
import { BUILTINS, isBuiltinName } from "./builtins.js";
import { isModuleName, MODULE_NAME, splitExportName, splitSpecifier } from "./names.js";
import { leavesFolder, objectToBackslash } from "./paths.js";
import { objectToSelector, objectToTag } from "./selector.js";
import type { SelectorPlace } from "./selector.js";
import type { Objection } from "./validate.js";

/** A check that words its own message and hint. */
export function rule<T>(object: (value: T) => Objection | readonly Objection[] | undefined): z.core.$ZodCheck<T> {
  return z.check<T>((payload) => {
    const objections = object(payload.value);
    if (!objections) return;
    for (const { message, hint, at = [] } of [objections].flat()) {
      payload.issues.push({
        code: "custom",
        input: payload.value,
        message,
        params: { hint },
        path: [...at],
        continue: true,
      });
    }
  });
}

/** An optional key, with the text that editors show for it. */
export function key<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> {
  return z.optional(schema).check(z.describe(description));
}

/** An object without unknown keys. The issue about one lists the known keys, so that the nearest can be suggested. */
export function object<Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined),
  });
}

function objectToName(name: string): Objection | undefined {
  if (isModuleName(name)) return undefined;
  const message = `${quoted(name)} is no module name`;
  if (isBuiltinName(name)) return { message, hint: `Node's builtins need no entry here; "builtins" restricts them` };
  if (isModuleName(name.trim())) return { message, hint: "remove the space around it" };
  const owner = splitSpecifier(name).name;
  if (isModuleName(owner)) return { message, hint: `name the whole module: ${quoted(owner)}` };
  return { message, hint: 'write it as an npm package name, such as "card" or "@shop/card"' };
}

export function objectToModulePath(path: string): Objection | undefined {
  if (path === "")
    return { message: "the path is empty", hint: 'start it at the module\'s folder, as in "./src/index.ts"' };
  const leaves = leavesFolder(path);
  const hint = 'paths stay inside the module and start at its folder, as in "./src/index.ts"';
  return objectToBackslash(path) ?? (leaves ? { message: `${quoted(path)} leaves the module`, hint } : undefined);
}

function objectToService(service: string): Objection | undefined {
  const { head, exportName } = splitExportName(service);
  if (exportName !== undefined && isModuleName(splitSpecifier(head).name)) return undefined;
  return {
    message: `${quoted(service)} is no service name`,
    hint: 'write <export specifier>#<export name>, as in "@shop/api#Gateway"',
  };
}

function objectToBuiltin(name: string): Objection | undefined {
  if (isBuiltinName(name)) return undefined;
  const hint = didYouMean(name, BUILTINS) ?? 'packages go in "requires"; write a newer builtin as "node:name"';
  return { message: `${quoted(name)} is none of Node's builtins`, hint };
}

export const moduleName = z.string().check(rule(objectToName), z.meta({ pattern: MODULE_NAME.source }));
export const modulePath = z.string().check(rule(objectToModulePath));
export const serviceName = z.string().check(rule(objectToService), z.meta({ pattern: "^[^#]+#[^#]+$" }));
export const builtinName = z.string().check(rule(objectToBuiltin));
export const tag = z.string().check(rule(objectToTag));
export const selector = (place: SelectorPlace): z.ZodMiniString<string> =>
  z.string().check(rule((text: string) => objectToSelector(text, place)));
export const sentence = z
  .string()
  .check(
    rule((text: string) =>
      text.trim() === "" ? { message: "it is empty", hint: "write a few words, or remove the key" } : undefined,
    ),
  );
export const properties = z.record(z.string(), z.unknown());

export const version = z
  .string()
  .check(
    rule((text: string) =>
      validVersion(text)
        ? undefined
        : { message: `${quoted(text)} is no version`, hint: 'write three numbers, as in "1.2.0"' },
    ),
  );

export const versionRange = z
  .string()
  .check(
    rule((text: string) =>
      validRange(text) === null
        ? { message: `${quoted(text)} is no version range`, hint: 'write a semver range, such as "^1.2.0"' }
        : undefined,
    ),
  );

export const count = z.number().check(
  rule((value: number) =>
    Number.isInteger(value) && value >= 0
      ? undefined
      : { message: `${value} is no count`, hint: "write a whole number, 0 or more" },
  ),
  z.meta({ minimum: 0, multipleOf: 1 }),
);
