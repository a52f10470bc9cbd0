// Runs the project's own `tsc`. Its command line is the one interface that TypeScript 5, 6 and 7 share.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, parse, relative, resolve } from "node:path";
import { withoutCodeExtension } from "../../core/descriptor/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import { readSource, unlessFaulty } from "../../project/files/index.js";
import type { TypeProgram } from "./programs.js";

export interface TscError {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly code: number;
  /** The first line, and those that explain it. */
  readonly lines: string[];
}

export interface TscResult {
  /** The errors of the project's files. */
  readonly errors: readonly TscError[];
  /** The error on a line of the questions, counted from 0. */
  answerTo(line: number): TscError | undefined;
  /** What tsc has written for a source file, with its inferred types spelled out. */
  declarationsOf(file: string): string | undefined;
}

/** tsc checks no types while there is a fault of syntax or settings. This line fails whenever it does check. */
const MUST_FAIL = 'export const mustFail: number = "";';

/** The errors for an import that leads nowhere, or to no types. */
const UNFOUND = [2307, 2694, 2792, 7016];

/** `questions` are lines of TypeScript to check with the program. All that is written goes into `folder`. */
export async function runTsc(program: TypeProgram, questions: readonly string[], folder: string): Promise<TscResult> {
  const { root, typescript, compilerOptions, files } = program;
  const [questionFile, outDir, top] = [join(folder, "questions.cts"), join(folder, "out"), parse(root).root];
  const output = { declaration: true, emitDeclarationOnly: true, outDir, rootDir: top };
  const config = { compilerOptions: { ...compilerOptions, ...output }, files: [...files, questionFile] };
  mkdirSync(folder);
  writeFileSync(questionFile, [...questions, MUST_FAIL].join("\n"));
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));

  const args = [join(typescript.folder, "bin/tsc"), "--project", folder, "--pretty", "false"];
  const child = spawn(process.execPath, args, { cwd: root, stdio: ["ignore", "pipe", "pipe"], windowsHide: true });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
  await once(child, "close");

  const all = errorsIn(printed.stdout, root);
  const answers = new Map(all.flatMap((error) => (error.file === questionFile ? [[error.line! - 1, error]] : [])));
  if (!answers.has(questions.length)) throw refusal(program, all, printed.stderr || printed.stdout, folder);
  // What isn't found has the type `any`, which everything fits.
  const unfound = [...answers.values()].filter(({ code }) => UNFOUND.includes(code));
  if (unfound.length > 0) throw refusal(program, unfound, "", folder);
  return {
    errors: all.filter(({ file }) => file !== questionFile),
    answerTo: (line) => answers.get(line),
    declarationsOf(file) {
      const name = `${withoutCodeExtension(relative(top, file))}.d.${/\.([cm])[jt]s$/.exec(file)?.[1] ?? ""}ts`;
      return unlessFaulty(() => readSource(join(outDir, name), Infinity));
    },
  };
}

function errorsIn(output: string, root: string): TscError[] {
  const errors: TscError[] = [];
  // Types of other files are shown by their absolute paths.
  for (const text of output.replaceAll(`"${root.replaceAll("\\", "/")}/`, '"./').split(/\r?\n/)) {
    const [, file, line, column, code, message] = /^(?:(\S.*?)\((\d+),(\d+)\): )?error TS(\d+): (.*)/.exec(text) ?? [];
    if (code)
      errors.push({
        file: file && resolve(root, file),
        line: Number(line),
        column: Number(column),
        code: Number(code),
        lines: [message!],
      });
    else if (text.startsWith(" ")) errors.at(-1)?.lines.push(text.slice(2));
  }
  return errors;
}

function refusal({ root, name, typescript }: TypeProgram, errors: TscError[], printed: string, folder: string): Error {
  const described = errors.map(({ file, line, code, lines }) => {
    const place = file === undefined || file.startsWith(folder) ? "" : `${relative(root, file)}:${line}: `;
    return `${place}TS${code}: ${lines[0]}`;
  });
  const reasons = (described.length > 0 ? described : printed.trim().split("\n")).slice(0, 5).join("\n  ");
  return new MortiseError("usage", `TypeScript ${typescript.version} can't check the types of ${name}:\n  ${reasons}`, {
    hint: "mend these first: until then, no answer about types could be trusted",
  });
}
