import { PROBES, stampOf } from "./probes.js";

type Probes = typeof PROBES;
type ProbeName = keyof Probes;

/** What a result was made from, as JSON: each file with its stamp, and each other question with its answer. */
export interface StoredInputs {
  readonly files: readonly string[];
  readonly stamps: readonly string[];
  readonly probes: readonly (readonly [name: ProbeName, path: string, answer: string])[];
}

// Reading is synchronous throughout, so one recorder at a time sees it all without being handed to every reader.
let recording: Inputs | undefined;

/** Everything on disk that a piece of work looked at. While none of it has changed, the work would give the same result. */
export class Inputs {
  readonly #files = new Map<string, { readonly readAt: number; stamp?: string }>();
  readonly #probes = new Map<string, StoredInputs["probes"][number]>();
  #startedAt = 0;
  #isComplete = true;

  record<T>(work: () => T): T {
    this.#startedAt = Date.now();
    return Inputs.#within(this, work);
  }

  static #within<T>(inputs: Inputs, work: () => T): T {
    const outer = recording;
    recording = inputs;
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
    if (recording && !recording.#files.has(file)) recording.#files.set(file, { readAt: recording.#startedAt, stamp });
  }

  /** A library has looked at files that we can't name. */
  static noteUnknown(): void {
    if (recording) recording.#isComplete = false;
  }

  static probe<Name extends ProbeName>(name: Name, path: string): ReturnType<Probes[Name]> {
    const answer = PROBES[name](path);
    if (recording && !recording.#probes.has(name + path))
      recording.#probes.set(name + path, [name, path, signatureOf(answer)]);
    return answer as ReturnType<Probes[Name]>;
  }

  hasRead(file: string): boolean {
    return this.#files.has(file);
  }

  /** Nothing if a later look could not tell for sure whether they have changed. */
  store(): StoredInputs | undefined {
    return this.#isComplete ? this.#stamped() : undefined;
  }

  /** As far as we know the inputs. */
  haveChanged(): boolean {
    const stored = this.#stamped();
    return !stored || Inputs.differFrom(stored);
  }

  static differFrom({ files, stamps, probes }: StoredInputs): boolean {
    const now = Date.now();
    return (
      probes.some(([name, path, answer]) => signatureOf(PROBES[name](path)) !== answer) ||
      files.some((file, index) => stampOf(file, now) !== stamps[index])
    );
  }

  #stamped(): StoredInputs | undefined {
    const stamps: string[] = [];
    for (const [file, input] of this.#files) {
      input.stamp ??= stampOf(file, input.readAt);
      if (input.stamp === undefined) return undefined;
      stamps.push(input.stamp);
    }
    return { files: [...this.#files.keys()], stamps, probes: [...this.#probes.values()] };
  }
}

/** A listing is compared whole, and not by the folder's stamp, which every save through a temporary file changes. */
function signatureOf(answer: ReturnType<Probes[ProbeName]>): string {
  if (typeof answer !== "object") return answer ?? "";
  let signature = "";
  // Caches, ours among them, come and go in node_modules/.cache.
  answer.forEach((kind, name) => (signature += name === ".cache" ? "" : `${name}/${kind[1]}`));
  return signature;
}
