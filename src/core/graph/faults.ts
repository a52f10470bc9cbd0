import { DESCRIPTOR_FILE } from "../descriptor/index.js";
import type { ModuleReference } from "../descriptor/index.js";
import type { Diagnostic, JsonPointer } from "../diagnostics/index.js";

/** Places a diagnostic in a module's descriptor. */
export function inDescriptor(
  { descriptor, file }: ModuleReference,
  pointer: JsonPointer,
  target: string,
): Pick<Diagnostic, "file" | "pointer" | "module" | "target"> {
  return { ...(file && { file, pointer }), module: descriptor.name, target };
}

/** Where a hint sends the reader to edit. An installed module's descriptor can only be patched. */
export function descriptorOf({ descriptor, file }: ModuleReference): string {
  if (!file) return `the descriptor of ${descriptor.name}`;
  return /(^|\/)node_modules\//.test(file) ? `a "patch" for ${descriptor.name} in mortise.config.json` : file;
}

/** Tells one copy of a module from another. */
export function copyOf({ descriptor: { name, version }, file }: ModuleReference): string {
  const folder = file && (file.slice(0, -DESCRIPTOR_FILE.length - 1) || ".");
  return `${name}${version ? ` ${version}` : ""}${folder ? ` (in ${folder})` : ""}`;
}
