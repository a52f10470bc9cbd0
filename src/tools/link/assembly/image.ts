import type { Part } from "../contents/contents.js";

/** Whose size a file counts towards. */
export type Share = Part | "runtime" | "other";

/** A file of the image: a copy of one on disk, or text that linking has made. */
export type ImageFile = ({ readonly copyOf: string } | { readonly text: string }) & { readonly share: Share };

/** An image that is yet to be written. Its paths start at its folder, and have "/". */
export interface Image {
  readonly files: ReadonlyMap<string, ImageFile>;
  /** They are made even if they are empty. */
  readonly pluginFolders: readonly string[];
  /** Only with them can it open layers, and then it is tied to this platform. */
  readonly withCompilers: boolean;
}

export const ENTRY_FILE = "main.mjs";
