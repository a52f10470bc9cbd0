export { typeDiagnostics } from "./type-diagnostics.js";
