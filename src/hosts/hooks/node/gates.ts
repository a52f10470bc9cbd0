import { fileURLToPath } from "node:url";
import { isInside } from "../../../project/files/index.js";
import type { Gate, RequestKind } from "../gate.js";
import type { ImportRequest } from "../resolution.js";
import { isOwnFile } from "../running-copy.js";

interface Post {
  readonly gate: Gate;
  readonly defers: boolean;
}

/** The gates of the applications that run on this thread, oldest first. Node's hooks are shared by them all. */
const posts = new Map<number, Post>();
const paths = new Map<string, string>();

export function openGate(id: number, post: Post): void {
  posts.set(id, post);
}

export function closeGate(id: number): void {
  posts.delete(id);
}

/** The latest application that the file belongs to, else simply the latest. */
export function postFor(file: string): Post | undefined {
  if (isOwnFile(file)) return undefined;
  if (posts.size < 2) return posts.values().next().value;
  const latestFirst = [...posts.values()].reverse();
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
  const post = importer ? postFor(importer) : undefined;
  return post && [post.gate, { specifier, importer: importer!, kind, defers: post.defers }];
}

/** Remembered, because a file is asked for once for each of its imports. */
export function pathOf(url: string | undefined): string | undefined {
  if (!url?.startsWith("file:")) return undefined;
  let path = paths.get(url);
  if (path === undefined) paths.set(url, (path = fileURLToPath(url)));
  return path;
}
