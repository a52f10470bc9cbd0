// Programs whose behaviour depends on how they are compiled. None has an expected output: tsc's build is the judge.
// Each has a main.ts, and may call `show`. `only` limits it to one format, and `decorators` to one kind of them.

const META = `let last: any[] = [];
(Reflect as any).metadata = (key: string, value: unknown) => () => { last.push(key, [value].flat().map(nameOf)); };
const nameOf = (type: any) => (typeof type === "function" ? type.name : typeof type);
export const Mark = (...target: any[]): any => { show(target[1] ?? nameOf(target[0]), last); last = []; };`;

export const programs = {
  "a cycle sees undefined, not a dead zone": {
    only: "commonjs",
    "main.ts": 'import "./a.js";',
    "a.ts": 'import "./b.js";\nexport class A {}\nexport const n = 1;\nexport enum E { X }\nexport function f() {}',
    "b.ts": 'import { A, n, E, f } from "./a.js";\nshow(typeof A, n, typeof E, typeof f);',
  },
  "exports can be stubbed, and imports run in their place": {
    only: "commonjs",
    "main.ts": `(globalThis as any).early = "set";
import mail = require("./mail.js");
import { signUp } from "./signup.js";
(mail as any).send = () => "stubbed";
show(signUp(), mail.early, Object.getOwnPropertyDescriptors(mail));`,
    "mail.ts": 'export function send() { return "sent"; }\nexport const early = (globalThis as any).early;',
    "signup.ts": 'import { send } from "./mail.js";\nexport const signUp = () => send();',
  },
  "import() and default exports": {
    "main.ts": `import Job, * as all from "./job.js";
show(Job.name, Object.keys(all));
export default import("./job.js").then((job) => show(typeof job.default, Object.keys(job).filter((key) => key !== "module.exports")));`,
    "job.ts": "export default class {}\nexport const other = 1;",
  },
  "a file without imports is strict as the tsconfig says": {
    "main.ts": 'import "./script.js";',
    "script.ts": "show((function (this: unknown) { return this === undefined; })());",
  },
  "types that are passed on are dropped": {
    "main.ts": 'import * as all from "./barrel.js";\nshow(Object.keys(all).sort());',
    "barrel.ts": `import Shape from "./shape.js";
import { Alias } from "./deep.js";
export { Options, Both, value } from "./deep.js";
export { Unused } from "./loud.js";
export { Shape, Alias as Other };
export { Settings, sign } from "typed";`,
    "deep.ts": 'export * from "./types.js";',
    "types.ts":
      "export interface Options {}\nexport type Alias = 1;\nexport interface Both {}\nexport const Both = 1, value = 2;",
    "shape.ts": 'show("shape ran");\nexport default interface Shape {}',
    "loud.ts": 'show("loud ran");\nexport namespace Unused { export type T = 1; }',
  },
  "imports that nothing uses as values are dropped": {
    "main.ts":
      'import { A } from "./a.js";\nimport { b } from "./b.js";\nimport "./empty.js";\nimport { type A as C } from "./c.js";\nexport { type A } from "./c.js";\nimport "./d.js";\nlet a: A;',
    "empty.ts": 'import {} from "./c.js";\nexport {} from "./c.js";',
    ...Object.fromEntries(
      ["a", "b", "c", "d"].map((name) => [`${name}.ts`, `show("${name}");\nexport class A {}\nexport const b = 1;`]),
    ),
  },
  "const enums are written in place": {
    "main.ts":
      'import "./named.js";\nimport "./whole.js";\nimport "./packaged.js";\nimport "./global.js";\nimport "./local.js";',
    "named.ts": 'import { Size } from "./size.js";\nshow(Size.Big);',
    "whole.ts": 'import * as sizes from "./size.js";\nshow(sizes.Size["Small"]);',
    "packaged.ts": 'import { Level } from "typed";\nshow(Level.High);',
    "global.ts": "show(Planet.Mars);\nexport {};",
    "local.ts":
      "const early = () => Late.A;\nshow(early(), Ambient.B);\nconst enum Late { A = 3 }\ndeclare const enum Ambient { B = 4 }\nexport {};",
    "size.ts": 'show("size ran");\nexport const enum Size { Small = 1, Big = Small << 4 }',
    "planets.d.ts": 'declare const enum Planet { Mars = "mars" }',
  },
  enums: {
    "main.ts": `import { Role, prefix } from "./role.js";
import "./plain.js";
enum Public { Guest = Role.Guest, Named = \`\${prefix}x\`, Counted = "abc".length }
show(Public);`,
    "role.ts": 'export enum Role { Admin = "admin", Guest = "guest" }\nexport const prefix = "p";',
    "plain.ts": `export enum Flags { A = 1, B = A << 1, C = A | B, D, "e f" = -1, G = "g", H = G, I = "a" + "b", J = \`j\` }
export enum Flags { K = 9 }
function inner() { enum Local { X, Y } return Local; }
show(Flags, inner());`,
  },
  namespaces: {
    "main.ts": `import { Counter } from "./counter.js";
import Kind = Counter.Kind;
import up = Counter.up;
up(); Counter.n += 10;
function f() {}
namespace f { export const tag = "t"; }
show(Counter.n, up(), f.tag, Counter.A.B.c);`,
    "counter.ts": `export namespace Counter { export type Kind = 1; export let n = 1; export function up() { return ++n; } }
export namespace Counter.A.B { export const c = n; }`,
  },
  "class fields": {
    "main.ts": `class Base { set watched(value: number) { show("setter", value); } kept: unknown = "base"; }
class Derived extends Base {
  static made = Derived.name;
  watched = 1;
  kept: unknown;
  declare absent: string;
  optional?: string;
  #hidden = 2;
  constructor(public first: number, readonly second = first + 1) { show("before"); super(); show(this.#hidden); }
}
class Reader { copy = this.given; constructor(private given: string) {} }
abstract class Abstract { abstract missing: string; }
show(Object.entries(new Derived(5)), Derived.made, Object.entries(new Reader("given")), Object.keys(new (Abstract as any)()));
export {};`,
  },
  "accessors and using": {
    "main.ts": `class Box { accessor size = 1; }
(Symbol as any).dispose ??= Symbol.for("dispose");
{ using held = { [(Symbol as any).dispose]: () => show("disposed") } as any; show(new Box().size, Object.keys(new Box())); }
export {};`,
    since: 5.2,
  },
  "decorator metadata": {
    decorators: "experimental",
    "main.ts": `import { Mark } from "./meta.js";
import { Status, Level, Mixed, Cents, Names, Options, Clock, Handler } from "./types.js";
import type { Clock as OnlyType } from "./types.js";
import { Settings, Level as Packaged, Signer } from "typed";
type Local = "a" | "b";
@Mark class Invoice<T extends string> {
  @Mark status!: Status; @Mark level!: Level; @Mark mixed!: Mixed; @Mark member!: Status.Open;
  @Mark total!: Cents; @Mark names!: Names; @Mark local!: Local; @Mark text!: string | null; @Mark generic!: T;
  @Mark date!: Date; @Mark list!: ReadonlyArray<Clock>; @Mark handler!: Handler; @Mark only!: OnlyType; @Mark packaged!: Packaged;
  @Mark async send(signer: Signer, settings: Settings): Promise<void> {}
  constructor(options: Options, clock: Clock) {}
}`,
    "meta.ts": META,
    "types.ts": `export enum Status { Open = "open" }
export enum Level { Low }
export enum Mixed { A = "a", B = 1 }
export type Cents = number;
export type Names = string[];
export type Handler = () => void;
export interface Options { port: number }
export class Clock {}`,
  },
  "entities that name each other": {
    only: "commonjs",
    decorators: "experimental",
    "main.ts": 'import "./author.js";',
    "author.ts":
      'import { Mark } from "./meta.js";\nimport { Profile } from "./profile.js";\nexport class Author { @Mark profile!: Profile; }',
    "profile.ts":
      'import { Mark } from "./meta.js";\nimport { Author } from "./author.js";\nexport class Profile { @Mark author!: Author; }',
    "meta.ts": META,
  },
  "standard decorators": {
    decorators: "standard",
    "main.ts": `const twice = (method: any, { name }: any) => (show(name), () => method() * 2);
const tenfold = (_: undefined, context: any) => (context.addInitializer(() => show("made")), (value: number) => value * 10);
const named = (value: any, { kind, name }: any) => show(kind, name);
export @named class Price { @tenfold base = 2; @twice net() { return 4; } }
show(new Price().net(), new Price().base);`,
  },
  "types that only have to be erased": {
    "main.ts": 'import "./plain.js";\nimport "./joined.js";\nimport "./arrow.js";',
    "plain.ts": `import { type T, one, unused } from "./values.js";
interface Sized { size?(): number }
abstract class Base<A> implements Sized { abstract name: string; protected static readonly kind?: string = "k"; size?(): number; }
function pick<A,>(this: void, a?: A): A;
function pick(a?: any) { return a!; }
let late!: number;
show(pick<T>(one), <any>Base.name, ({ late } satisfies object as any).late, Object.keys(Base));
export type { Sized };`,
    // Without its types, each of these two would be another program, or none.
    "joined.ts": "const a = show\ntype T = 1;\n[1].forEach((n) => a(n))\nexport {}",
    "arrow.ts":
      "const f = (a: number): Array<\nnumber\n> => [a];\nfunction g() { return <\nT>(x: T) => x; }\nshow(f(1), typeof g());\nexport {};",
    "values.ts": "export type T = 1;\nexport const one = 1, unused = 2;",
  },
  JSX: {
    "main.ts": 'import view from "./view.js";\nshow(view);',
    "view.tsx": `const h = (...all: unknown[]) => all;
export default <a b="c &amp; d" {...{ e: 1 }}>
  one {2}
  <i />
</a>;`,
  },
};

/** A package whose declarations say more than its code does. */
export const typedPackage = {
  "node_modules/typed/package.json": { name: "typed", version: "1.0.0", main: "lib/index.js" },
  "node_modules/typed/lib/index.js": "exports.sign = () => 1;\nexports.Signer = class Signer {};",
  "node_modules/typed/lib/index.d.ts":
    'export * from "./level";\nexport interface Settings {}\nexport function sign(): 1;\nexport class Signer {}',
  "node_modules/typed/lib/level.d.ts": "export declare const enum Level { Low, High }",
};
