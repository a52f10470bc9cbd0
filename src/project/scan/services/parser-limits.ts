// The parser recurses in native code, where running out of stack kills the process, and its tree can exhaust the
// heap. So it only gets code whose tokens show that it is safe.
import { endsOperand, setOf } from "../tokens/context.js";
import { Kind } from "../tokens/tokens.js";
import type { Tokens } from "../tokens/tokens.js";

/** A tree takes some hundred bytes for each token. This many fit in 256 MB, and are some 4 MB of ordinary code. */
const MOST_TOKENS = 800_000;

/** Well within what fits the stack of a worker thread, which is half that of the main thread. */
const DEPTH = { most: 2_500, bracket: 5 };

const JOINING = setOf("as satisfies in instanceof extends is keyof readonly unique infer");

/** What is open inside one pair of brackets. */
interface Level {
  /** The depth of the brackets, and one for each `else`: such chains go on across semicolons. */
  floor: number;
  /** Type arguments, which go on across commas. */
  angles: number;
  /** The tokens since the last separator. */
  chain: number;
}

/** Why the parser must not be given these tokens, if there is a reason. */
export function objectionToParsing(tokens: Tokens): string | undefined {
  if (tokens.count > MOST_TOKENS) return `it has more tokens than the parser's limit of ${MOST_TOKENS}`;
  return isTooDeep(tokens) ? "it is nested too deeply" : undefined;
}

/** Any token may start a level, which then lasts until the end of its item or statement. */
function isTooDeep(tokens: Tokens): boolean {
  const outer: Level[] = [];
  let level: Level = { floor: 0, angles: 0, chain: 0 };
  for (let index = 0; index < tokens.count; index++) {
    const text = tokens.at(index);
    if (tokens.isOpener(index)) {
      outer.push(level);
      level = { floor: depthOf(level) + DEPTH.bracket, angles: 0, chain: 0 };
    } else if (tokens.isCloser(index)) {
      level = outer.pop()!;
      if (!isFollowedByChild(tokens, index)) level.chain++;
    } else if (text === "else") level.floor++;
    else if (text === "<") level.angles++;
    else if (text === ">" && level.angles > 0 && !tokens.isArrow(index - 1)) level.angles--;
    else if (text === ",") level.chain = 0;
    else if (text === ";" || startsStatement(tokens, index)) level.chain = level.angles = 0;
    else level.chain++;
    if (depthOf(level) > DEPTH.most) return true;
  }
  return false;
}

function depthOf({ floor, angles, chain }: Level): number {
  return floor + angles * DEPTH.bracket + chain;
}

function isFollowedByChild(tokens: Tokens, closer: number): boolean {
  return tokens.kind(closer + 1) === Kind.Element || tokens.at(closer + 1) === "{";
}

function startsStatement(tokens: Tokens, index: number): boolean {
  if (!tokens.isWord(index) || JOINING.has(tokens.at(index)) || JOINING.has(tokens.at(index - 1))) return false;
  return tokens.at(index - 1) === "}" || (tokens.endsLine(index - 1) && endsOperand(tokens, index - 1));
}
