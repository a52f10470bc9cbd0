// The calls and settings by which code reaches a file without importing it.
import { REACH, setOf } from "../tokens/context.js";
import { Kind, NONE } from "../tokens/tokens.js";
import type { Tokens } from "../tokens/tokens.js";
import { chainFrom, dottedName, isText, itemsIn, propertyOf, soleToken, textsIn } from "./expressions.js";
import type { Chain, Span } from "./expressions.js";
import type { Found } from "./found.js";

const MOCKING = setOf(
  ".mock .doMock .unmock .doUnmock .dontMock .deepUnmock .setMock .importActual .importMock .requireActual .requireMock " +
    ".createMockFromModule .genMockFromModule .unstable_mockModule .unstable_unmockModule .mockRequire .doMockRequire",
);

/** `vi`, `jest` or the like. Jest's calls can be chained. */
export function readMocks(found: Found, receiver: number): void {
  const { tokens } = found;
  const form = tokens.at(receiver) === "jest" ? "require" : "import";
  let chain = chainFrom(tokens, receiver);
  for (
    ;
    chain.call !== NONE && chain.members !== "";
    chain = chainFrom(tokens, chain.first, tokens.partner(chain.call))
  ) {
    if (MOCKING.has(chain.members)) found.addArgument(chain.first, itemsIn(tokens, chain.call, 1)[0], "mock", form);
  }
}

/** `new URL("…", import.meta.url)` */
export function readUrl(found: Found, name: number): void {
  const { tokens } = found;
  const [path, base] = tokens.at(name + 1) === "(" ? itemsIn(tokens, name + 1, 2) : [];
  if (dottedName(tokens, base) !== "import.meta.url") return;
  found.addArgument(tokens.at(name - 1) === "new" ? name - 1 : name, path, "url");
}

/** `import.meta.glob(patterns, { base })` */
export function readGlob(found: Found, { first, call }: Chain): void {
  const { tokens } = found;
  const [patterns, options] = itemsIn(tokens, call, 2);
  const texts = patterns ? textsIn(tokens, patterns) : [];
  const base = propertyOf(tokens, options, "base")?.first ?? NONE;
  const fromBase = (pattern: string): string =>
    isText(tokens, base) && pattern.startsWith(".") ? `${tokens.value(base).replace(/\/$/, "")}/${pattern}` : pattern;
  const isNegated = (text: number): boolean => tokens.value(text).startsWith("!");
  // Each reference carries the list, so its length is limited. Fewer exceptions only widen what is judged.
  const except = texts
    .filter(isNegated)
    .slice(0, REACH)
    .map((text) => fromBase(tokens.value(text).slice(1)));
  for (const text of texts.filter((each) => !isNegated(each))) {
    const reference = found.addReference(first, text, "glob");
    reference.specifier = fromBase(reference.specifier);
    if (except.length > 0) reference.except = except;
  }
}

/** `require.context(folder, isDeep, filter)` and `import.meta.webpackContext(folder, { recursive, regExp })` */
export function readContext(found: Found, { first, call, members }: Chain): void {
  const { tokens } = found;
  const [folder, second, third] = itemsIn(tokens, call, 3);
  const text = folder ? soleToken(tokens, folder) : NONE;
  if (!isText(tokens, text)) return;
  const [deep, filter] =
    members === ".context" ? [second, third] : ["recursive", "regExp"].map((name) => propertyOf(tokens, second, name));
  found.addReference(first, text, "context", "require").context = {
    isDeep: !deep || tokens.at(deep.first) !== "false",
    ...(filter && tokens.kind(filter.first) === Kind.RegExp && { filter: tokens.text(filter.first, filter.first) }),
  };
}

/** `templateUrl`, `styleUrl` or `styleUrls` in the object `around`. */
export function readComponentPart(found: Found, key: number, around: number): void {
  const { tokens } = found;
  if (tokens.at(key + 1) !== ":" || !isComponentSettings(tokens, around)) return;
  const value: Span = { first: key + 2, last: tokens.after(key + 2) - 1 };
  for (const text of textsIn(tokens, value)) found.addReference(key, text, "component-part");
}

/** The argument of a decorator. AngularJS has the same keys elsewhere, with URLs that count from the page. */
function isComponentSettings(tokens: Tokens, opener: number): boolean {
  if (tokens.at(opener) !== "{" || tokens.at(opener - 1) !== "(") return false;
  return tokens.at(opener - 2) === "Component" || tokens.at(opener - 3) === "@";
}
