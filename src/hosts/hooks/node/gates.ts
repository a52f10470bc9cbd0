import { fileURLToPath } from "node:url";
import { isInside } from "../../../project/files/index.js";
import type { Gate, RequestKind } from "../gate.js";
import type { ImportRequest } from "../resolution.js";
import { isOwnFile } from "../running-copy.js";

interface OpenGate {
  readonly gate: Gate;
  /** Another loader may want a say in where an import leads. */
  readonly defers: boolean;
}

const THREAD_CODE = "[worker eval]";

/** The gates of the applications that run on this thread, oldest first. Node's hooks are shared by them all. */
const gates = new Map<number, OpenGate>();
const paths = new Map<string, string>();

export function openGate(id: number, open: OpenGate): void {
  gates.set(id, open);
}

export function closeGate(id: number): void {
  gates.delete(id);
}

/** The latest application that the file belongs to, else simply the latest. */
export function gateFor(file: string): OpenGate | undefined {
  if (isOwnFile(file)) return undefined;
  if (gates.size < 2) return gates.values().next().value;
  const latestFirst = [...gates.values()].reverse();
  return latestFirst.find(({ gate }) => governs(gate, file)) ?? latestFirst[0];
}

function governs({ project, view }: Gate, file: string): boolean {
  if (isInside(project.root, file)) return true;
  const owner = project.modules.ownerOf(file);
  return owner.kind === "module" && view.moduleAt(owner.reference) !== undefined;
}

/** Who decides on an import by the file at `importer`, and what to ask. Nothing if it is Node's affair alone. */
export function requestFrom(
  importer: string | null | undefined,
  specifier: string,
  kind: RequestKind,
): [Gate, ImportRequest] | undefined {
  const open = importer ? gateFor(importer) : undefined;
  // Code that a thread is given as text is in no file. Like a preload it is an entry point, known by its folder.
  const file = importer?.endsWith(THREAD_CODE) ? importer.slice(0, -THREAD_CODE.length) : importer;
  return open && [open.gate, { specifier, importer: file!, kind, defers: open.defers }];
}

/** Remembered, because a file is asked for once for each of its imports. */
export function pathOf(url: string | undefined): string | undefined {
  if (!url?.startsWith("file:")) return undefined;
  let path = paths.get(url);
  if (path === undefined) paths.set(url, (path = fileURLToPath(url)));
  return path;
}
