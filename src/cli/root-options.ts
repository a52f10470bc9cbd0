/** What every command takes. */
export interface RootOptions {
  readonly root?: string;
}
