import type FastGlob = require("fast-glob");
import type Picomatch = require("picomatch");

// Many runs use no glob, and only CommonJS can load a bundled library both late and synchronously.
export = {
  fastGlob: (): typeof FastGlob => require("fast-glob"),
  picomatch: (): typeof Picomatch => require("picomatch"),
};
