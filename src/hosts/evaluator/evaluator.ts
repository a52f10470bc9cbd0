import type { EvaluatorHost } from "./host.js";
import { Loader } from "./loader.js";

/** Holds one instance of each file of a closable layer. */
export class Evaluator {
  readonly #loader: Loader;

  constructor(host: EvaluatorHost) {
    this.#loader = new Loader(host, (evaluator) => evaluator.#loader);
  }

  /** Imports one of this evaluator's own files, by its `file:` URL. */
  import(url: string, attributes: Record<string, string> = {}): Promise<Record<string, unknown>> {
    return this.#loader.import(url, attributes);
  }

  require(url: string): unknown {
    return this.#loader.require(url);
  }

  /** Lets go of every module. Code that is still held runs on, but whatever it loads fails with "layer-closed". */
  close(): void {
    this.#loader.close();
  }
}
