// For `node --import mortise/register app.js`.
import { preload } from "./runtime/index.js";

await preload();
