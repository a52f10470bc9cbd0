import type { ImportForm, ScannedImport, SourceScan } from "../../../project/scan/index.js";

/** A scan for the cache or for another thread. Five values an import: as objects they would take twice as long to load. */
export type PackedScan = readonly [imports: readonly (string | number)[], rest?: Omit<SourceScan, "imports">];

export function packScan({ imports, ...rest }: SourceScan): PackedScan {
  const packed: (string | number)[] = [];
  for (const { specifier, form, start, end, statement } of imports) packed.push(specifier, form, start, end, statement);
  return Object.keys(rest).length > 0 ? [packed, rest] : [packed];
}

export function unpackScan(scan: PackedScan): SourceScan {
  const packed = scan[0];
  const imports: ScannedImport[] = [];
  for (let at = 0; at < packed.length; at += 5) {
    imports.push({
      specifier: packed[at] as string,
      form: packed[at + 1] as ImportForm,
      start: packed[at + 2] as number,
      end: packed[at + 3] as number,
      statement: packed[at + 4] as number,
    });
  }
  return { imports, ...scan[1] };
}
