import { readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { Project, realFolder } from "../../../project/discovery/index.js";
import { filesBelow, relativePath } from "../../../project/files/index.js";
import { RUNNING_COPY } from "../../../hosts/hooks/index.js";
import { PackageGraph } from "../contents/package-graph.js";
import { publishedFilesOf } from "../contents/published-package.js";
import { ENTRY_FILE } from "./image.js";
import type { ImageFile } from "./image.js";
import { PackageLayout } from "./package-layout.js";

const HOME = "node_modules/mortise";

/** What the runtime loads on demand, for plugins in TypeScript or in tarballs and for packages linked into them. */
const RUNTIME_PACKAGES = ["oxc-parser", "oxc-transform", "tar"];
const NEVER_LOADED = /\.map$|[/\\](readme|changelog)\.md$/i;

const ENTRY_TEXT = `#!/usr/bin/env node
import { runImage } from "./${HOME}/dist/image.js";

// Not awaited: the program may leave its own top-level await unsettled.
void runImage(import.meta.url);
`;

/** The image's entry, and the part of this copy of mortise that a running program needs. */
export function runtimeFiles({ withCompilers }: { readonly withCompilers: boolean }): Map<string, ImageFile> {
  const bundle = realFolder(dirname(fileURLToPath(RUNNING_COPY)));
  const root = dirname(bundle);
  const installation = new Project(root, {});
  const { name, version, license } = installation.manifests.in(root)!.fields;
  const exports = { ".": "./dist/index.js", "./register": "./dist/register.js", "./package.json": "./package.json" };
  const manifest = `${JSON.stringify({ name, version, license, type: "module", exports }, null, 2)}\n`;
  const chunks = JSON.parse(readFileSync(join(bundle, "runtime-files.json"), "utf8")) as string[];

  const copies: [string, string][] = [
    [`${HOME}/LICENSE`, join(root, "LICENSE")],
    ...[...chunks, "THIRD-PARTY-LICENSES.txt"].map((file): [string, string] => [
      `${HOME}/dist/${file}`,
      join(bundle, file),
    ]),
    ...(withCompilers ? [...typeScriptFiles(installation, bundle), ...packageFiles(installation)] : []),
  ];
  return new Map<string, ImageFile>([
    [ENTRY_FILE, { text: ENTRY_TEXT, share: "runtime" }],
    [`${HOME}/package.json`, { text: manifest, share: "runtime" }],
    ...copies.map(([path, copyOf]): [string, ImageFile] => [path, { copyOf, share: "runtime" }]),
  ]);
}

/** Our copy of TypeScript, for what the fast compiler can't write as tsc does. */
function typeScriptFiles({ tree }: Project, bundle: string): [string, string][] {
  return filesBelow(tree, join(bundle, "typescript")).map((file) => [
    `${HOME}/dist/${relativePath(bundle, file)}`,
    file,
  ]);
}

/** They lie inside mortise, where they neither meet the program's versions nor become readable to it. */
function packageFiles(installation: Project): [string, string][] {
  const { root, manifests } = installation;
  const graph = new PackageGraph(installation);
  for (const name of RUNTIME_PACKAGES) graph.add(root, name, manifests.installed(root, name) ?? incomplete(name));
  const packages = new Set(graph.needsOf(root).values());
  for (const folder of packages) {
    const { found, missing } = graph.addDependenciesOf(folder);
    if (missing[0] !== undefined) incomplete(missing[0]);
    for (const each of found) packages.add(each);
  }

  const layout = new PackageLayout(graph, { top: HOME, isCopied: () => true, holderOf: () => undefined });
  layout.serve([{ root, path: HOME }]);
  return [...layout.places].flatMap(([folder, places]) =>
    [...publishedFilesOf(installation, folder)]
      .filter(([file]) => !NEVER_LOADED.test(file))
      .flatMap(([file, real]) =>
        places.map((place): [string, string] => [posix.join(place, relativePath(folder, file)), real]),
      ),
  );
}

function incomplete(name: string): never {
  throw new MortiseError("read-failed", `mortise needs the package ${name} for an image, but that is not installed`, {
    hint: "install mortise again",
  });
}
