// For `node --import mortise/register app.js`.
import { preload } from "./hosts/runtime/index.js";

await preload();
