// Evaluates a closable layer's own files as plain functions, which unlike Node's modules can be collected.
// `new Evaluator(host)` has import(url, attributes?), require(url) and close(); host.ts says what it asks of the layer.
//
// Where it differs from native loading:
// - What is left to Node (packages, addons, host modules) stays loaded. It runs in its turn, but later modules wait
//   for it, its exports are checked only then, and a cycle can't read them earlier. One under `export *` runs first.
// - An ES module's code is rewritten. That shows in Function.prototype.toString, in messages that quote code, in a
//   debugger and in the line printed above an uncaught error. A direct eval() sees no imports.
// - In stack traces, the column of a call such as `f?.()` may be that of a neighbouring token.
//   Error.prepareStackTrace reads back as a wrapper of what was set.
// - A namespace is a proxy: console.log shows values as last read, and util.types doesn't know it.
// - require.cache holds only the layer's CommonJS and JSON files; require.extensions and loader hooks don't see them.
// - import() inside eval() or new Function() fails. process.getBuiltinModule("module") gives Node's own createRequire.
// - `import source` of WebAssembly works on every release of Node. A .wasm file of the layer can be imported only so.
export { Evaluator, type EvaluatorHost } from "./evaluator.js";
