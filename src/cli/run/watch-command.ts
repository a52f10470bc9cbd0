import { spawn } from "node:child_process";
import type { ChildProcess } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { printable } from "../../core/diagnostics/index.js";
import { WATCH_LIST_VARIABLE } from "../../hosts/hooks/index.js";
import { findRoot, realFolder } from "../../project/discovery/index.js";
import { relativePath } from "../../project/files/index.js";
import { EXIT, reportFailure } from "../exit.js";
import { ProgramChanges } from "./program-changes.js";
import type { RunCommandOptions } from "./run-command.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** After this long, the user is told what the restart is waiting for. */
const SLOW_STOP_MS = 2000;

/** `run --watch`: runs this same command without the flag, in a child process, and again after each change. */
export function watchCommand(options: RunCommandOptions): void {
  const root = realFolder(options.root ?? findRoot(process.cwd()));
  const envFiles = (options.envFile ?? []).map((file) => resolve(file));
  const folder = mkdtempSync(join(tmpdir(), "mortise-watch-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const list = join(folder, "loaded");
  writeFileSync(list, "");
  const program = new WatchedProgram(list);

  new ProgramChanges({
    root,
    list,
    envFiles,
    isRunning: () => program.isRunning,
    onChange(file) {
      say(`${relativePath(root, file)} has changed, restarting`);
      program.restart();
    },
  });
  for (const signal of SIGNALS) process.on(signal, () => program.end(signal, 128 + constants.signals[signal]));
  process.on("uncaughtException", (error) => {
    reportFailure(error);
    program.end("SIGTERM", EXIT.failed);
  });
  program.restart();
}

class WatchedProgram {
  readonly #list: string;
  #child: ChildProcess | undefined;
  /** What to do once the child, which has been told to stop, has. */
  #next: (() => void) | undefined;

  constructor(list: string) {
    this.#list = list;
  }

  get isRunning(): boolean {
    return this.#child !== undefined;
  }

  restart(): void {
    const child = this.#child;
    if (!child) return this.#start();
    if (this.#next) return;
    this.#next = () => this.#start();
    child.kill("SIGTERM");
    setTimeout(() => this.#child === child && say("waiting for the program to stop"), SLOW_STOP_MS);
  }

  /** Each signal is passed on, so a second one hurries the program as it would without us. */
  end(signal: NodeJS.Signals, status: number): void {
    if (!this.#child) process.exit(status);
    this.#next = () => process.exit(status);
    this.#child.kill(signal);
  }

  #start(): void {
    writeFileSync(this.#list, "");
    const args = process.argv.slice(1);
    const dashes = args.includes("--") ? args.indexOf("--") : args.length;
    const unwatched = args.filter((arg, place) => arg !== "--watch" || place > dashes);
    const env = { ...process.env, [WATCH_LIST_VARIABLE]: this.#list };
    this.#child = spawn(process.execPath, [...process.execArgv, ...unwatched], { stdio: "inherit", env });
    this.#child.once("close", (status, signal) => {
      const next = this.#next;
      this.#child = this.#next = undefined;
      if (next) next();
      else
        say(
          `the program has ${status === 0 ? "ended" : `failed (${signal ?? `status ${status}`})`}, waiting for changes`,
        );
    });
  }
}

function say(text: string): void {
  process.stderr.write(`mortise: ${printable(text)}\n`);
}
