import type { BundleModule, HostPart } from "./bindings.js";

/** A bundle has a table of its resources where a program on disk has folders. */
export const withResources: HostPart = ({ modules }) => {
  const find = (module: unknown, matches: (name: string) => boolean): URL[] =>
    (module as BundleModule).resourcesIn.flatMap((place) => {
      const { resources } = modules[place]!;
      const names = Object.keys(resources).filter(matches);
      return names.sort().map((name) => new URL(resources[name]!()));
    });
  return {
    resource: (module, wanted) => find(module, (name) => name === normalized(wanted))[0],
    resources(module, glob) {
      const pattern = patternOf(normalized(glob));
      return find(module, (name) => pattern.test(name));
    },
  };
};

function normalized(name: string): string {
  return name.replace(/(?<=^|\/)(\.\/+)+/g, "");
}

/** Knows `*`, `**`, `?`, `[a-z]` and `{a,b}`. A library for globs would weigh more than the whole kernel. */
function patternOf(glob: string): RegExp {
  const sourceOf = (text: string): string =>
    text.replace(/(?<=^|\/)\*\*(\/|$)|\[[^\]]+\]|\{[^{}]*,[^{}]*\}|\W/g, (token) => {
      if (token.length === 1) return token === "*" ? "[^/]*" : token === "?" ? "[^/]" : `\\${token}`;
      if (token[0] === "*") return token === "**" ? ".*" : "(.*/)?";
      return token[0] === "["
        ? token.replace("[!", "[^")
        : `(${token.slice(1, -1).split(",").map(sourceOf).join("|")})`;
    });
  return new RegExp(`^${sourceOf(glob)}$`);
}
