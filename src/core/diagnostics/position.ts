/** 1-based; a column counts UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Turns many offsets of one text into positions. */
export class PositionIndex {
  readonly lineStarts: number[] = [0];

  constructor(text: string) {
    for (const ending of text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(ending.index + ending[0].length);
  }

  at(offset: number): Position {
    let low = 0;
    let high = this.lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }
}

export function positionAt(text: string, offset: number): Position {
  return new PositionIndex(text.slice(0, offset)).at(offset);
}

export function offsetAt(text: string, { line, column }: Position): number {
  return (new PositionIndex(text).lineStarts[line - 1] ?? text.length) + column - 1;
}
