import { relative, resolve, sep } from "node:path";

// These take normalised absolute paths. `node:path` would normalise again, which shows in a profile of a large check.

export function childPath(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

// Files come folder by folder. The same string again is neither cut nor hashed anew when it is used as a key.
let lastParent = "";

/** The folder above; nothing at the top of the file system. */
export function parentPath(path: string): string | undefined {
  const cut = path.lastIndexOf(sep);
  if (cut < 0 || cut === path.length - 1) return undefined;
  if (cut === path.indexOf(sep)) return path.slice(0, cut + 1);
  return cut === lastParent.length && path.startsWith(lastParent) ? lastParent : (lastParent = path.slice(0, cut));
}

/** Whether `path` is `folder` or lies below it. */
export function isInside(folder: string, path: string): boolean {
  if (!path.startsWith(folder)) return false;
  return path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep);
}

/** The way from `folder` to `path`, with "/" on every system. */
export function relativePath(folder: string, path: string): string {
  const way =
    path[folder.length] === sep && path.startsWith(folder) ? path.slice(folder.length + 1) : relative(folder, path);
  return sep === "/" ? way : way.replaceAll(sep, "/");
}

/** Whether a relative path has only names, with one "/" between them, so that there is nothing to normalise. */
export function isPlainPath(path: string): boolean {
  return !/^\.{0,2}(\/|$)|\/\.{0,2}(\/|$)|\\/.test(path);
}

/** `path.resolve`, with a short cut for the usual relative import. */
export function resolvePath(folder: string, path: string): string {
  let start: string | undefined = folder;
  let at = path.startsWith("./") ? 2 : 0;
  for (; start !== undefined && path.startsWith("../", at); at += 3) start = parentPath(start);
  const rest = path.slice(at);
  if (at === 0 || start === undefined || !isPlainPath(rest)) return resolve(folder, path);
  return childPath(start, sep === "/" ? rest : rest.replaceAll("/", sep));
}

/** Whether `path` lies in a node_modules folder. */
export function isInPackages(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`);
}

export function cacheFolderOf(root: string): string {
  return ["node_modules", ".cache", "mortise"].reduce(childPath, root);
}

/** `start` and every folder above it. */
export function foldersUpFrom(start: string): string[] {
  const folders: string[] = [];
  for (let folder: string | undefined = start; folder !== undefined; folder = parentPath(folder)) folders.push(folder);
  return folders;
}
