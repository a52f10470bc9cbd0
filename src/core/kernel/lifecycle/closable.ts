import { throwStopFailures } from "../failures.js";

/** What ends once, whoever asks and however often: an application, a layer, a plugin folder. */
export abstract class Closable implements AsyncDisposable {
  #ended: Promise<Error[]> | undefined;

  async close(): Promise<void> {
    throwStopFailures(await this.shutDown());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Never rejects: it gives the failures. A second caller waits for the end too, but they are told only once. */
  shutDown(crash?: Error): Promise<Error[]> {
    if (this.#ended) return this.#ended.then(() => []);
    // In this order, because whoever hears of the beginning may ask to close as well.
    this.#ended = Promise.resolve().then(() => this.end());
    this.beginToClose?.(crash);
    return this.#ended;
  }

  protected get hasBegunToClose(): boolean {
    return this.#ended !== undefined;
  }

  /** What has to hold as soon as `shutDown` returns. */
  protected beginToClose?(crash: Error | undefined): void;

  protected abstract end(): Promise<Error[]>;
}
