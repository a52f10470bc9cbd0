import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { isTypeScriptFile } from "../../core/descriptor/index.js";
import { diagnostic, PositionIndex } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { withPositions } from "../../project/discovery/index.js";
import { cacheFolderOf, makeFolder, readSource, unlessFaulty } from "../../project/files/index.js";
import { ImportLocator } from "../../project/imports/index.js";
import { ignoreCommentsInJson } from "../../project/scan/index.js";
import { IgnoreComments, type Checker } from "../check/index.js";
import { exportedFilesOf, Leaks } from "./leaks.js";
import { programsFor, type TypeProgram } from "./programs.js";
import { mismatchesAmong, providersIn, questionsAbout } from "./providers.js";
import { Symbols } from "./symbols.js";
import { runTsc, type TscResult } from "./tsc.js";

/** Each tsc may take a gigabyte. */
const MOST_AT_ONCE = 4;

/** TypeScript's errors for an inferred type that no import could name. It writes no declarations for such a file. */
const UNNAMEABLE = new Set([2742, 2883, 4023, 4029, 4041, 4053, 4058]);

/** `provider-mismatch` and `leaked-type`, before `rules` and the baseline. Throws `usage` if tsc is missing or can't check. */
export async function typeDiagnostics(checker: Checker): Promise<Diagnostic[]> {
  const { graph, ownModules } = checker;
  const { project } = graph;
  const locator = new ImportLocator(project, graph);
  const providers = providersIn(checker, locator);
  const exported = new Map(
    ownModules.flatMap((module) => exportedFilesOf(checker, module).map((file) => [file, module])),
  );
  const hasJavaScript = providers.some(
    ({ file, serviceFile }) => !isTypeScriptFile(file) || !isTypeScriptFile(serviceFile),
  );
  const programs = programsFor(
    checker,
    locator,
    [...providers.map(({ file }) => file), ...exported.keys()],
    hasJavaScript,
  );

  const folder = makeWorkFolder(project.root);
  try {
    const providersOf = ({ files }: TypeProgram): typeof providers => providers.filter(({ file }) => files.has(file));
    const results = await inParallel(programs, (program, index) =>
      runTsc(program, questionsAbout(providersOf(program)), join(folder, String(index))),
    );
    // A file's own tsconfig knows its types best, but another program may be the only one to have reached it.
    const emitted = (file: string): string | undefined => {
      const own = results[programs.findIndex(({ files }) => files.has(file))];
      for (const result of own ? [own] : results) {
        const text = result.declarationsOf(file);
        if (text !== undefined) return text;
      }
      return undefined;
    };
    const leaks = new Leaks(checker, new Symbols(graph, locator, emitted));
    const unnameable = results.flatMap(({ errors }, index) =>
      errors.flatMap(({ file = "", line, column, code, lines: [explanation] }) => {
        const module = UNNAMEABLE.has(code) && programs[index]!.files.has(file) && exported.get(file);
        if (!module) return [];
        return diagnostic("leaked-type", {
          message: `${module.name} exports a type that can't be named: ${explanation}`,
          hint: "export that type, or write the type of the export yourself",
          ...{
            file: project.label(file),
            line,
            column,
            module: module.name,
            target: /'(.*?)'/.exec(explanation!)?.[1],
          },
        });
      }),
    );
    const mismatches = programs.flatMap((program, index) => mismatchesAmong(providersOf(program), results[index]!));
    const leaked = ownModules.flatMap((module) => leaks.in(module));
    return [...withPositions(project.root, mismatches), ...leaked, ...unnameable].filter(
      (found) => !isIgnored(checker, found),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Whether a comment at the export, or in the descriptor, accepts a finding. */
function isIgnored({ files, graph }: Checker, { code, file = "", line }: Diagnostic): boolean {
  const path = resolve(graph.project.root, file);
  const text = unlessFaulty(() => readSource(path));
  if (!text?.includes("mortise-ignore")) return false;
  const comments = files.has(path) ? (files.get(path)!.scan.ignores ?? []) : ignoreCommentsInJson(text);
  return new IgnoreComments(text, new PositionIndex(text), comments).covers(code, [line]);
}

/** tsc wants all its files on one drive. */
function makeWorkFolder(root: string): string {
  const parent = parse(tmpdir()).root === parse(root).root ? tmpdir() : cacheFolderOf(root);
  makeFolder(parent);
  return realpathSync.native(mkdtempSync(join(parent, "mortise-types-")));
}

/** Lets every run end before it throws, so that none is left writing. */
async function inParallel(
  programs: readonly TypeProgram[],
  run: (program: TypeProgram, index: number) => Promise<TscResult>,
): Promise<TscResult[]> {
  const results: TscResult[] = [];
  const pending = [...programs.entries()];
  const lanes = Array.from({ length: Math.min(availableParallelism(), MOST_AT_ONCE) }, async () => {
    for (let next = pending.shift(); next; next = pending.shift()) results[next[0]] = await run(next[1], next[0]);
  });
  for (const lane of lanes) lane.catch(() => (pending.length = 0));
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
  return results;
}
