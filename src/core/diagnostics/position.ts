/** 1-based; a column counts UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Turns many offsets of one text into positions. It reads only as far as it is asked: imports are mostly at the top. */
export class PositionIndex {
  readonly #text: string;
  readonly #lineStarts: number[] = [0];
  readonly #lineEnd = /\r\n?|\n/g;
  #isComplete = false;

  constructor(text: string) {
    this.#text = text;
  }

  at(offset: number): Position {
    const starts = this.#lineStarts;
    while (!this.#isComplete && starts[starts.length - 1]! <= offset) this.#readLine();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  }

  offsetAt({ line, column }: Position): number {
    while (!this.#isComplete && this.#lineStarts.length < line) this.#readLine();
    return (this.#lineStarts[line - 1] ?? this.#text.length) + column - 1;
  }

  #readLine(): void {
    if (this.#lineEnd.test(this.#text)) this.#lineStarts.push(this.#lineEnd.lastIndex);
    else this.#isComplete = true;
  }
}

export function positionAt(text: string, offset: number): Position {
  return new PositionIndex(text).at(offset);
}

export function offsetAt(text: string, position: Position): number {
  return new PositionIndex(text).offsetAt(position);
}
