// The parser recurses in native code, where running out of stack kills the process, and its tree can exhaust the
// heap. So it only gets code whose tokens show that it is safe.
import { endsOperand, setOf } from "../tokens/context.js";
import { Kind } from "../tokens/tokens.js";
import type { Tokens } from "../tokens/tokens.js";

/** A tree takes some hundred bytes for each token. This many fit in 256 MB, and are some 4 MB of ordinary code. */
const MOST_TOKENS = 800_000;

/** The stack holds some thousands of brackets, and several times as many operators. */
const DEPTH = { most: 6_000, bracket: 6 };

const JOINING = setOf("as satisfies in instanceof extends is keyof readonly unique infer");

/** Why the parser must not be given these tokens, if there is a reason. */
export function objectionToParsing(tokens: Tokens): string | undefined {
  if (tokens.count > MOST_TOKENS) return `it has more tokens than the parser's limit of ${MOST_TOKENS}`;
  return isTooDeep(tokens) ? "it is nested too deeply" : undefined;
}

/** Any token may start a level, which then lasts until the end of its item or statement. */
function isTooDeep(tokens: Tokens): boolean {
  const outer: [floor: number, depth: number][] = [];
  let floor = 0;
  let depth = 0;
  for (let index = 0; index < tokens.count; index++) {
    const text = tokens.at(index);
    if (tokens.isOpener(index)) {
      outer.push([floor, depth]);
      floor = depth += DEPTH.bracket;
    } else if (tokens.isCloser(index)) {
      [floor, depth] = outer.pop()!;
      if (!isFollowedByChild(tokens, index)) depth++;
    } else if (text === "else" || text === "<") {
      // Chains of `else if`, and type arguments, go deeper across separators too.
      floor++;
      depth++;
    } else if (text === ">" && !tokens.isArrow(index - 1)) {
      floor = Math.max(floor - 1, outer.at(-1)?.[1] ?? 0);
    } else depth = text === "," || text === ";" || startsStatement(tokens, index) ? floor : depth + 1;
    if (depth > DEPTH.most) return true;
  }
  return false;
}

function isFollowedByChild(tokens: Tokens, closer: number): boolean {
  return tokens.kind(closer + 1) === Kind.Element || tokens.at(closer + 1) === "{";
}

function startsStatement(tokens: Tokens, index: number): boolean {
  if (!tokens.isWord(index) || JOINING.has(tokens.at(index)) || JOINING.has(tokens.at(index - 1))) return false;
  return tokens.at(index - 1) === "}" || (tokens.endsLine(index - 1) && endsOperand(tokens, index - 1));
}
