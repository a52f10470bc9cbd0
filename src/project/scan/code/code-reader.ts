import type { SyntaxFault } from "../source-scan.js";
import { isInImportEquals, setOf } from "../tokens/context.js";
import { filterFor } from "../tokens/plain-tokens.js";
import { Kind, NONE } from "../tokens/tokens.js";
import type { Tokens } from "../tokens/tokens.js";
import { chainFrom, itemsIn } from "./expressions.js";
import type { Chain, Span } from "./expressions.js";
import { Found } from "./found.js";
import { readComponentPart, readContext, readGlob, readMocks, readUrl } from "./references.js";
import { callsOfMadeRequires, scopeOfOwnRequire } from "./require-names.js";
import { declaresMethod, formOfImportCall, readStatement } from "./statements.js";

/** JavaScript may have JSX, and Flow's types, under any extension. */
export type Language = "js" | "ts" | "tsx" | "dts";

/** The words at which `CodeReader` stops. */
export const WORDS = filterFor(
  setOf(
    "import export declare require module createRequire __non_webpack_require__ getBuiltinModule URL vi vitest jest rs " +
      "rstest proxyquire esmock rewire templateUrl styleUrl styleUrls defineService moduleOf load",
  ),
);

const GLOBAL_OBJECTS = setOf("window globalThis global self");

/** Visits the marked words of a script, and reads what stands around each. */
export class CodeReader {
  readonly found: Found;
  readonly declaredModules: string[] = [];
  fault: SyntaxFault | undefined;
  readonly #tokens: Tokens;
  readonly #isTypeScript: boolean;
  #isModule = false;
  /** The `declare` of each `declare module "…"`, and the bracket around it. */
  readonly #moduleDeclarations: [keyword: number, around: number][] = [];
  readonly #requires: Chain[] = [];
  readonly #ownRequires: Span[] = [];
  readonly #requireFactories: number[] = [];
  #mentionsServices = false;
  #knowsMortise = false;
  #loads = false;

  constructor(tokens: Tokens, language: Language) {
    this.#tokens = tokens;
    this.#isTypeScript = language !== "js";
    this.found = new Found(tokens, language === "dts");
  }

  read(): this {
    const { marks, markCount } = this.#tokens;
    for (let mark = 0; mark < markCount; mark += 2) this.#readWord(marks[mark]!, marks[mark + 1]!);
    if (this.#requires.length > 0) this.#addRequires();
    if (this.#requireFactories.length > 0)
      for (const chain of callsOfMadeRequires(this.#tokens, this.#requireFactories)) this.#addRequire(chain);
    for (const [keyword, around] of this.#moduleDeclarations) {
      // In a module, and inside another declaration, it adds to a module that must exist.
      const name = this.#tokens.value(keyword + 2);
      if (!this.#isModule && around === NONE && !name.startsWith(".")) this.declaredModules.push(name);
      else this.found.addReference(keyword, keyword + 2, "augmentation", "types");
    }
    return this;
  }

  /** Much else has a `load`. A module's is in a file that knows mortise, or goes by one of its usual names. */
  get mentionsServices(): boolean {
    if (this.#mentionsServices || !this.#loads) return this.#mentionsServices;
    return this.#knowsMortise || this.found.imports.some(({ specifier }) => specifier === "mortise");
  }

  #readWord(word: number, around: number): void {
    const tokens = this.#tokens;
    const text = tokens.at(word);
    if (tokens.isMember(word)) this.#readMember(text, word);
    else if (text === "import") this.#readImport(word, around);
    else if (text === "export") {
      this.#isModule ||= around === NONE;
      readStatement(this.found, word);
    } else this.#readName(text, word, around);
  }

  #readName(text: string, word: number, around: number): void {
    switch (text) {
      case "require":
        return this.#readRequire(word, around);
      case "module": {
        const chain = chainFrom(this.#tokens, word);
        if (/^\.require\b/.test(chain.members)) this.#addRequire({ ...chain, members: chain.members.slice(8) });
        else if (/^\.(parent|main)\.require$/.test(chain.members)) this.#addReference(chain, "host-require");
        return;
      }
      case "declare":
        return this.#readDeclaration(word, around);
      case "__non_webpack_require__":
        return this.#readHostRequire(word, word);
      case "vi":
      case "vitest":
      case "jest":
      case "rs":
      case "rstest":
        return readMocks(this.found, word);
      case "proxyquire":
      case "esmock":
      case "rewire":
        return this.#addReference(chainFrom(this.#tokens, word), "mock");
      case "templateUrl":
      case "styleUrl":
      case "styleUrls":
        return readComponentPart(this.found, word, around);
      default:
        return this.#readNameOrMember(text, word);
    }
  }

  #readMember(text: string, word: number): void {
    const tokens = this.#tokens;
    const last = word - (/^[?!]$/.test(tokens.at(word - 2)) ? 3 : 2);
    const receiver = tokens.at(last);
    if (text === "load") {
      if (!/^[(<]$/.test(tokens.at(word + 1))) return;
      this.#loads = true;
      this.#mentionsServices ||= receiver === "self" || receiver === "module";
    } else if (text === "require") {
      // Also `(window as any).require`.
      const head =
        receiver === ")" ? tokens.partner(last) + (tokens.at(tokens.partner(last) + 1) === "<" ? 4 : 1) : last;
      if (GLOBAL_OBJECTS.has(tokens.at(head)) && !tokens.isMember(head)) this.#readHostRequire(head, word);
    } else if (text === "module") {
      // That of node:test and of Bun.
      if (receiver === "mock") this.#addReference(chainFrom(tokens, last, word), "mock");
    } else this.#readNameOrMember(text, word);
  }

  #readNameOrMember(text: string, word: number): void {
    if (text === "URL") readUrl(this.found, word);
    else if (text === "createRequire") this.#requireFactories.push(word);
    else if (text === "getBuiltinModule") this.#addReference(chainFrom(this.#tokens, word), "builtin");
    else if (text === "defineService") this.#mentionsServices = true;
    else if (text === "moduleOf") this.#knowsMortise = true;
  }

  #readImport(keyword: number, around: number): void {
    const tokens = this.#tokens;
    const next = tokens.at(keyword + 1);
    if (next === "(") {
      if (declaresMethod(tokens, keyword, around)) return;
      const [argument] = itemsIn(tokens, keyword + 1, 1);
      const form = this.#isTypeScript ? formOfImportCall(tokens, keyword, around) : "import";
      if (argument) this.found.addCall(keyword, argument, form);
    } else if (next === ".") {
      const chain = chainFrom(tokens, keyword);
      const [argument] = chain.call === NONE ? [] : itemsIn(tokens, chain.call, 1);
      if (!argument || tokens.at(chain.first - 1) === "new") return;
      if (/^\.(source|defer|meta\.resolve)$/.test(chain.members)) this.found.addCall(chain.first, argument, "import");
      else if (/^\.meta\.glob(Eager(Default)?)?$/.test(chain.members)) readGlob(this.found, chain);
      else if (chain.members === ".meta.webpackContext") readContext(this.found, chain);
      else if (chain.members === ".meta.require") this.#addReference(chain, "host-require");
    } else if (readStatement(this.found, keyword)) {
      this.#isModule ||= around === NONE;
    } else if (around === NONE && tokens.at(keyword - 1) !== "as") {
      // In brackets it may be a key. Out here it can only be an import whose module would go unseen.
      this.fault ??= { message: "an import names no module", offset: tokens.starts[keyword]! };
    }
  }

  #readDeclaration(keyword: number, around: number): void {
    const tokens = this.#tokens;
    const what = tokens.at(keyword + 1);
    if ((what !== "module" && what !== "namespace" && what !== "global") || tokens.endsLine(keyword)) return;
    const isNamed = what === "module" && tokens.kind(keyword + 2) === Kind.String;
    if (isNamed) this.#moduleDeclarations.push([keyword, around]);
    let body = keyword + (what === "global" ? 2 : 3);
    while (tokens.at(body) === ".") body += 2;
    if (tokens.at(body) === "{") this.found.enterAmbient(body);
  }

  #readRequire(name: number, around: number): void {
    const tokens = this.#tokens;
    const isCalled = tokens.at(name + 1) === "(";
    const scope =
      isCalled && !/^(function|\*)$/.test(tokens.at(name - 1)) ? undefined : scopeOfOwnRequire(tokens, name, around);
    if (scope) this.#ownRequires.push(scope);
    else if (isInImportEquals(tokens, name)) return;
    else if (!isCalled || !declaresMethod(tokens, name, around)) this.#requires.push(chainFrom(tokens, name));
  }

  /** A function may be used above its declaration, so the calls are sorted out at the end. */
  #addRequires(): void {
    const scopes = this.#ownRequires.sort((a, b) => b.first - a.first);
    let ownUntil = -1;
    for (const chain of this.#requires) {
      while (scopes.length > 0 && scopes.at(-1)!.first <= chain.first)
        ownUntil = Math.max(ownUntil, scopes.pop()!.last);
      if (chain.first > ownUntil) this.#addRequire(chain);
    }
  }

  #addRequire(chain: Chain): void {
    const { first, members, call } = chain;
    const [argument] = call === NONE ? [] : itemsIn(this.#tokens, call, 1);
    if (!argument) return;
    // It loads all the same, though no tool takes it for an import.
    if (this.#tokens.at(first - 1) === "new") this.#addReference(chain, "host-require");
    else if (members === "" || members === ".resolve") this.found.addCall(first, argument, "require");
    else if (members === ".context") readContext(this.found, chain);
    else if (members === ".requireActual" || members === ".requireMock") this.#addReference(chain, "mock");
    else if (members === ".resolveWeak" || members === ".main.require") this.#addReference(chain, "host-require");
  }

  #readHostRequire(first: number, last: number): void {
    const chain = chainFrom(this.#tokens, first, last);
    if (chain.members === "" || chain.members === ".resolve") this.#addReference(chain, "host-require");
  }

  #addReference({ first, call }: Chain, via: "mock" | "builtin" | "host-require"): void {
    if (call !== NONE) this.found.addArgument(first, itemsIn(this.#tokens, call, 1)[0], via, "require");
  }
}
