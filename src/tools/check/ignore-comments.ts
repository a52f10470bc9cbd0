import { CODES, diagnostic, didYouMean, listed } from "../../core/diagnostics/index.js";
import type { Diagnostic, PositionIndex } from "../../core/diagnostics/index.js";
import type { IgnoreComment } from "../../project/scan/index.js";

const OF_TYPES = ["provider-mismatch", "leaked-type"];

/** The ignore comments of one file, and which of them have covered something. */
export class IgnoreComments {
  readonly #positions: PositionIndex;
  readonly #entries: readonly { comment: IgnoreComment; line: number; unused: Set<string> }[];

  constructor(text: string, positions: PositionIndex, comments: readonly IgnoreComment[]) {
    this.#positions = positions;
    const standsAlone = ({ start, end }: IgnoreComment): boolean => {
      const before = text.slice(start - positions.at(start).column + 1, start);
      return /^[\s{]*$/.test(before) && /^[ \t}]*(\r|\n|$)/.test(text.slice(end));
    };
    const ownLines = new Set(comments.filter(standsAlone).map(({ start }) => positions.at(start).line));
    this.#entries = comments.map((comment) => {
      // After code it covers its own line; alone, the next that isn't another such comment.
      let { line } = positions.at(comment.end);
      if (standsAlone(comment))
        do line++;
        while (ownLines.has(line));
      // Only `check --types` could tell whether a comment for one of its codes is of use.
      const codes = comment.codes.filter((code) => !comment.reason || !OF_TYPES.includes(code));
      return { comment, line, unused: new Set(codes) };
    });
  }

  /** Whether a comment accepts `code` on one of the lines. A comment without a reason accepts nothing. */
  covers(code: string, lines: readonly (number | undefined)[]): boolean {
    const entry = this.#entries.find(
      ({ comment, line }) => lines.includes(line) && comment.codes.includes(code) && comment.reason,
    );
    entry?.unused.delete(code);
    return entry !== undefined;
  }

  unused(file: string, module: string): Diagnostic[] {
    return this.#entries
      .filter(({ comment, unused }) => unused.size > 0 || comment.codes.length === 0)
      .map(({ comment, line, unused }) =>
        diagnostic("unused-ignore", {
          ...wordingFor(comment, line, [...unused]),
          file,
          ...this.#positions.at(comment.start),
          length: comment.end - comment.start,
          module,
          target: comment.codes.join(),
        }),
      );
  }
}

function wordingFor(
  { codes, reason }: IgnoreComment,
  line: number,
  unused: readonly string[],
): Pick<Diagnostic, "message" | "hint"> {
  if (codes.length === 0 || !reason) {
    const message = `this comment ignores nothing, because it gives no ${codes.length === 0 ? "code" : "reason"}`;
    return { message, hint: "write // mortise-ignore <code>: <reason>" };
  }
  const unknown = unused.find((code) => !Object.hasOwn(CODES, code));
  if (unknown !== undefined) {
    return {
      message: `this comment ignores ${unknown}, which is no code`,
      hint: didYouMean(unknown, Object.keys(CODES)) ?? "remove it",
    };
  }
  return { message: `this comment ignores ${listed(unused)}, but line ${line} has no such finding`, hint: "remove it" };
}
