import ignore from "ignore";
import type { Ignore } from "ignore";

interface Rule {
  readonly line: string;
  /** Every path that the rule matches has these, once it is put between slashes. The longest is first. */
  readonly texts: readonly string[];
}

/** An escape, or a class of characters. After an unusual class, nothing is certain. */
const NO_PLAIN_TEXT = /\\(.?)|\[[\w.-]+\]|\[.*|\s+$/gs;

function ruleOf(line: string): Rule {
  const pattern = line.replace(/^!/, "").replace(NO_PLAIN_TEXT, (_, escaped) => (escaped === "#" ? escaped : "*"));
  const texts = pattern.replace(/^\/?/, "/").replace(/\/?$/, "/").split(/[*?]+/);
  return { line, texts: texts.sort((a, b) => b.length - a.length) };
}

/** The rules of one .gitignore. The library is slow to take in a rule and to try it, so it gets only those that could match. */
export class GitRules {
  readonly #rules: readonly Rule[];
  readonly #telltale: RegExp;
  readonly #matchers = new Map<string, Ignore>();

  private constructor(rules: readonly Rule[]) {
    this.#rules = rules;
    this.#telltale = new RegExp(rules.map(({ texts }) => texts[0]!.replace(/[^\w/-]/g, "\\$&")).join("|"));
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
    for (const { line, texts } of this.#rules)
      if (whole.includes(texts[0]!) && texts.every((text) => whole.includes(text))) lines += `${line}\n`;
    if (lines === "") return undefined;

    let matcher = this.#matchers.get(lines);
    if (!matcher)
      this.#matchers.set(lines, (matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(lines)));
    const { ignored, unignored } = matcher.test(path);
    return ignored || (unignored ? false : undefined);
  }
}
