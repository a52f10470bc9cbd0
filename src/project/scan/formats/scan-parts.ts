import type { Language } from "../code/code-reader.js";
import { moveOffsets, scanScript } from "../code/scan-script.js";
import type { IgnoreComment, ScannedImport, SourceScan, SyntaxFault } from "../source-scan.js";

/** A stretch of code, and where it starts in its file. */
export interface Script {
  readonly code: string;
  readonly offset: number;
  readonly language: Language;
}

function scanInPlace({ code, offset, language }: Script): SourceScan {
  const scan = scanScript(Buffer.from(code), language);
  moveOffsets(scan, (at) => offset + at);
  return scan;
}

/** Gathers the scan of a file that mixes code, markup and styles. */
export class ScanParts {
  readonly imports: ScannedImport[] = [];
  readonly references: ScannedImport[] = [];
  readonly ignores: IgnoreComment[] = [];
  readonly #declaredModules: string[] = [];
  #mentionsServices = false;
  #fault: SyntaxFault | undefined;

  addScript(script: Script): void {
    const scan = scanInPlace(script);
    for (const found of scan.imports) this.imports.push(found);
    for (const name of scan.declaredModules ?? []) this.#declaredModules.push(name);
    this.#addRest(scan);
    this.#mentionsServices ||= scan.mentionsServices === true;
    this.#fault ??= scan.fault;
  }

  /** Adds what code in markup imports, as references. Says whether it was whole; if not, it may be prose. */
  addMarkupCode(script: Script): boolean {
    const scan = scanInPlace(script);
    if (scan.fault) return false;
    for (const found of scan.imports) if (found.form !== "computed") this.references.push({ ...found, via: "markup" });
    this.#addRest(scan);
    return true;
  }

  #addRest({ references = [], ignores = [] }: SourceScan): void {
    for (const found of references) this.references.push(found);
    for (const found of ignores) this.ignores.push(found);
  }

  toScan(): SourceScan {
    const inOrder = <T extends { start: number }>(found: T[]): T[] => found.sort((a, b) => a.start - b.start);
    return {
      imports: inOrder(this.imports),
      ...(this.references.length > 0 && { references: inOrder(this.references) }),
      ...(this.#declaredModules.length > 0 && { declaredModules: this.#declaredModules }),
      ...(this.ignores.length > 0 && { ignores: inOrder(this.ignores) }),
      ...(this.#mentionsServices && { mentionsServices: true }),
      ...(this.#fault && { fault: this.#fault }),
    };
  }
}
