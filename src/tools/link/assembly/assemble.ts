import { dirname, join } from "node:path";
import { IMAGE_FILE } from "../../../core/descriptor/index.js";
import { foldersUpFrom } from "../../../project/files/index.js";
import type { Contents } from "../contents/contents.js";
import type { Selection } from "../selection/select-modules.js";
import { compiledText, nameCompiledFiles } from "./compiled-files.js";
import { ENTRY_FILE } from "./image.js";
import type { Image, ImageFile } from "./image.js";
import { ImagePaths } from "./image-paths.js";
import { addManifestsAbove, madeManifests, withoutMachinePaths } from "./package-scopes.js";
import { runtimeFiles } from "./runtime-copy.js";
import { storedGraph } from "./stored-graph.js";
import { flattenedTsconfigs, isTsconfig } from "./tsconfigs.js";

/** Gives everything its place in the image, and adds what the image needs to run. */
export function assembleImage(selection: Selection, contents: Contents, withCompilers: boolean): Image {
  const { project } = selection.graph;
  addManifestsAbove(project, contents);
  const paths = new ImagePaths(project, contents);
  const outputs = nameCompiledFiles(project, contents, [join(paths.base, ENTRY_FILE)]);

  const files = new Map<string, ImageFile>();
  function add(path: string, content: { copyOf: string } | { text: string }): void {
    for (const place of paths.allOf(path)) files.set(place, { ...content, share: contents.partOf(path) ?? "other" });
  }
  const addJson = (path: string, value: object): void => add(path, { text: `${JSON.stringify(value, null, 2)}\n` });

  const ownCode = [...contents.code].filter((file) => !paths.installedPartOf(file));
  const aboveCode = new Set(ownCode.flatMap(foldersUpFrom));
  for (const [path, copyOf] of contents.copies) {
    // A tsconfig that no code would look at is data, such as a template.
    if (isTsconfig(path) && aboveCode.has(dirname(path))) continue;
    const manifest = withoutMachinePaths(project, path);
    if (manifest) addJson(path, manifest);
    else add(path, { copyOf });
  }
  for (const [source, compiled] of contents.compiled) {
    const output = outputs.get(source);
    add(output ?? source, output === undefined ? { copyOf: source } : { text: compiledText(source, compiled) });
  }
  for (const [path, tsconfig] of flattenedTsconfigs(project, ownCode, paths.base)) addJson(path, tsconfig);
  for (const [folder, manifest] of madeManifests(project, contents, paths.base)) {
    addJson(join(folder, "package.json"), manifest);
  }

  files.set(IMAGE_FILE, { text: storedGraph(selection, contents, paths, outputs), share: "other" });
  return {
    files: new Map([...files, ...runtimeFiles({ withCompilers })]),
    withCompilers,
    pluginFolders: Array.from(contents.pluginFolders, (folder) => paths.of(folder)),
  };
}
