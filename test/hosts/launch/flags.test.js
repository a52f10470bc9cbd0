import assert from "node:assert/strict";
import { test } from "node:test";
import { cli } from "../../support/project.js";
import { createApp } from "./support.js";

test("--env-file gives what Node's gives, and its MORTISE_ variables count", (t) => {
  const project = createApp(
    t,
    "const { A, B, C } = process.env;\nconsole.log(A, B, C, process.argv.slice(2).join());",
    {
      "one.env": "A=one\nB=one\nC=one",
      "two.env": 'B="two words" # a comment\nMORTISE_TRACE=1',
    },
  );
  const flags = ["--env-file", "one.env", "--env-file=two.env"];
  const options = { env: { C: "shell" } };
  const { stdout, stderr } = project.node([cli, "run", ...flags, "app", "word"], options);
  assert.equal(stdout, "one two words shell word\n");
  assert.equal(stdout, project.node([...flags, "app/main.js", "word"], options).stdout);
  assert.match(stderr, /resolved app: a root/);

  const absent = project.mortise("run", "app", "--env-file", "absent.env");
  assert.deepEqual([absent.stdout, absent.status > 0], ["", true]);
  assert.match(absent.stderr, /absent\.env(: not found| can't be read)/);
});

test("--inspect opens the inspector in the program's process", (t) => {
  const project = createApp(t, 'console.log((await import("node:inspector")).url(), process.argv.slice(2).join());');
  const { stdout, stderr } = project.mortise("run", "--inspect=0", "app", "--", "--inspect");
  assert.match(stdout, /^ws:\/\/127\.0\.0\.1:\d+\/\S+ --inspect\n$/);
  assert.match(stderr, /^Debugger listening on ws:/);
  // The default port may be taken, which doesn't stop the program.
  assert.match(
    project.mortise("run", "--inspect", "app", "word").stdout,
    /^(ws:\/\/127\.0\.0\.1:9229\/\S+|undefined) word\n$/,
  );
  assert.match(
    project.mortise("run", "app", "--inspect=a:b").stderr,
    /^error\[usage\] the inspector can't listen on "a:b"/,
  );
});
