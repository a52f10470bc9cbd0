export { explorerPage } from "./page.js";
