/**
 * A filter for the bare specifiers that are none of `exceptions`. Go's regular expressions can't look ahead, so this spells
 * out each way to leave the tree of their characters.
 */
export function bareSpecifiersBut(exceptions: readonly string[]): RegExp {
  const plain = exceptions.filter((each) => /^[@\w][\w@/.~-]*$/.test(each));
  return new RegExp(`^${otherThan(plain, 0)}`);
}

/** All `texts` have the same characters before `at`. */
function otherThan(texts: readonly string[], at: number): string {
  const branches = new Map<string, string[]>();
  for (const text of texts) {
    const next = text[at]?.replace(/[./-]/, "\\$&");
    if (next !== undefined && !branches.get(next)?.push(text)) branches.set(next, [text]);
  }
  const taken = [...branches.keys()].join("") + (at === 0 ? "./" : "");
  const ways = [
    taken === "" ? "." : `[^${taken}]`,
    ...(at === 0 || texts.some(({ length }) => length === at) ? [] : ["$"]),
    ...Array.from(branches, ([next, rest]) => next + otherThan(rest, at + 1)),
  ];
  return `(?:${ways.join("|")})`;
}
