import { dirname } from "node:path";
import type { EvaluatorHost } from "./host.js";

export function createImportMeta(url: string, file: string, host: EvaluatorHost): object {
  function resolve(specifier: unknown): string {
    const text = `${specifier}`;
    try {
      return host.resolve(text, file, "import").url;
    } catch (error) {
      // A path resolves whether or not there is a file at its end.
      const isPath = /^(\.{0,2}\/|\.{1,2}$|file:)/.test(text);
      const { code = "" } = error as NodeJS.ErrnoException;
      if (isPath && /MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT/.test(code)) return new URL(text, url).href;
      throw error;
    }
  }
  const meta = Object.assign(Object.create(null), {
    dirname: dirname(file),
    filename: file,
    ...("main" in import.meta && { main: false }),
    resolve,
    url,
  });
  host.onMeta(meta, file);
  return meta;
}
