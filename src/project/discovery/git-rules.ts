import ignore from "ignore";
import type { Ignore } from "ignore";

interface Rule {
  readonly line: string;
  /** Every path that the rule matches, once it is put between slashes, matches this expression and has this text. */
  readonly telltale: string;
  readonly text: string;
}

/** Classes such as "[._]" and "[a-w]", which mean the same to git and in a regular expression. */
const CLASS = String.raw`\[(?:a-[a-z]|A-[A-Z]|0-\d|[\w.])+\]`;
const UNUSUAL = new RegExp(String.raw`\[[^\]]*\\.*|\\[^#]|(?!${CLASS})\[.*|\s+$`, "g");
const STRETCH = new RegExp(String.raw`(?:[\w.@~#/-]|${CLASS})+`, "g");

function ruleOf(line: string): Rule {
  const pattern = line.replace(/^!/, "").replace(UNUSUAL, "*").replace(/^\/?/, "/").replace(/\/?$/, "/");
  // What it matches has its stretches of plain text, in order. Two are enough to tell.
  const stretches = (pattern.replaceAll("**/", "*").match(STRETCH) ?? []).filter((it) => it !== "/");
  const ends = stretches.length > 2 ? [stretches[0]!, stretches.at(-1)!] : stretches;
  const texts = stretches.flatMap((it) => it.split(/\[.*?\]/)).sort((a, b) => b.length - a.length);
  return { line, telltale: ends.map((it) => it.replaceAll(".", "\\.")).join(".*"), text: texts[0] ?? "" };
}

/** The rules of one .gitignore. The library is slow to take in a rule and to try it, so it gets only those that could match. */
export class GitRules {
  readonly #rules: readonly Rule[];
  readonly #telltale: RegExp;
  readonly #matchers = new Map<string, Ignore>();

  private constructor(rules: readonly Rule[]) {
    this.#rules = rules;
    this.#telltale = new RegExp(rules.map(({ telltale }) => telltale).join("|"), "s");
  }

  static of(text: string): GitRules {
    const lines = text.split(/\r?\n/).filter((line) => !/^(#|\s*$)/.test(line));
    return new GitRules(lines.map(ruleOf));
  }

  followedBy(line: string): GitRules {
    return new GitRules([...this.#rules, ruleOf(line)]);
  }

  /** Nothing if no rule speaks of it. `path` is relative, and that of a folder ends in "/". */
  ignores(path: string): boolean | undefined {
    const whole = path.endsWith("/") ? `/${path}` : `/${path}/`;
    if (!this.#telltale.test(whole)) return undefined;
    let lines = "";
    for (const { line, text } of this.#rules) if (whole.includes(text)) lines += `${line}\n`;
    if (lines === "") return undefined;

    let matcher = this.#matchers.get(lines);
    if (!matcher)
      this.#matchers.set(lines, (matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(lines)));
    const { ignored, unignored } = matcher.test(path);
    return ignored || (unignored ? false : undefined);
  }
}
