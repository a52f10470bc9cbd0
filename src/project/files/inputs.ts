import { PROBES, stampOf } from "./probes.js";

type Probes = typeof PROBES;
type ProbeName = keyof Probes;

/** A question and its answer. A folder with the same `stamp` needn't be listed again. */
type Probe = readonly [name: ProbeName, path: string, answer: string, stamp: string];

/** What a result was made from, as JSON. */
export interface StoredInputs {
  readonly files: readonly string[];
  readonly stamps: readonly string[];
  readonly probes: readonly Probe[];
}

// Reading is synchronous throughout, so one recorder at a time sees it all without being handed to every reader.
let recording: { readonly inputs: Inputs; readonly since: number } | undefined;

/** Everything on disk that a piece of work looked at. While none of it has changed, the work would give the same result. */
export class Inputs {
  readonly #files = new Map<string, { readonly readAt: number; stamp?: string }>();
  readonly #probes = new Map<string, Probe>();

  record<T>(work: () => T): T {
    const outer = recording;
    recording = { inputs: this, since: Date.now() };
    try {
      return work();
    } finally {
      recording = outer;
    }
  }

  static get isRecording(): boolean {
    return recording !== undefined;
  }

  /** A file's content is used. `stamp` saves asking for it again. */
  static noteFile(file: string, stamp?: string): void {
    if (recording && !recording.inputs.#files.has(file))
      recording.inputs.#files.set(file, { readAt: recording.since, stamp });
  }

  static probe<Name extends ProbeName>(name: Name, path: string): ReturnType<Probes[Name]> {
    const answer = PROBES[name](path);
    if (recording && !recording.inputs.#probes.has(name + path)) {
      const stamp = name === "list" ? stampOf(path, recording.since) : undefined;
      recording.inputs.#probes.set(name + path, [name, path, signatureOf(answer), stamp ?? ""]);
    }
    return answer as ReturnType<Probes[Name]>;
  }

  hasRead(file: string): boolean {
    return this.#files.has(file);
  }

  haveChanged(): boolean {
    const stored = this.store();
    return !stored || Inputs.differFrom(stored);
  }

  static differFrom({ files, stamps, probes }: StoredInputs): boolean {
    const now = Date.now();
    // Every save through a temporary file changes a folder's stamp, but not its listing.
    const differs = ([name, path, answer, stamp]: Probe): boolean =>
      !(name === "list" && stampOf(path, now) === stamp) && signatureOf(PROBES[name](path)) !== answer;
    return probes.some(differs) || files.some((file, index) => stampOf(file, now) !== stamps[index]);
  }

  /** Nothing if a later look could not tell for sure whether they have changed. */
  store(): StoredInputs | undefined {
    const stamps: string[] = [];
    for (const [file, input] of this.#files) {
      input.stamp ??= stampOf(file, input.readAt);
      if (input.stamp === undefined) return undefined;
      stamps.push(input.stamp);
    }
    return { files: [...this.#files.keys()], stamps, probes: [...this.#probes.values()] };
  }
}

function signatureOf(answer: ReturnType<Probes[ProbeName]>): string {
  if (typeof answer !== "object") return answer ?? "";
  // Added up piece by piece, the text would stay in pieces, which take several times the memory.
  const parts: string[] = [];
  answer.forEach((kind, name) => parts.push(name, kind));
  return parts.join("/");
}
