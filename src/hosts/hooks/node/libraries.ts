// Some libraries load TypeScript only if they find one of the loaders that they know by name.

const AUTOLOAD = /[/\\]@fastify[/\\]autoload[/\\]/;
const REAL_REQUIRE = /[/\\]node_modules[/\\]real-require[/\\]/;

/** Called for each `require`. Gives what the library gets instead, if it asks for a loader that it has no need of. */
export function accommodateLibrary(importer: string, specifier: string): object | undefined {
  // Without this, it refuses TypeScript on a Node that can't strip types itself.
  // https://github.com/fastify/fastify-autoload/blob/main/lib/runtime.js
  if (AUTOLOAD.test(importer)) process.env.FASTIFY_AUTOLOAD_TYPESCRIPT ??= "1";

  // A thread of pino asks for ts-node, by way of real-require, ahead of a transport in TypeScript.
  // https://github.com/pinojs/thread-stream/blob/main/lib/worker.js
  return specifier === "ts-node/register" && REAL_REQUIRE.test(importer) ? {} : undefined;
}
