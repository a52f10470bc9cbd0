/** The entry points that start a program or one of its threads, by their names in dist/. */
export const runtimeEntries = {
  register: "src/register.ts",
  image: "src/hosts/runtime/launch/image.ts",
  thread: "src/hosts/runtime/launch/thread-main.ts",
  child: "src/hosts/runtime/launch/child-main.ts",
  worker: "src/hosts/runtime/isolation/worker-main.ts",
};
