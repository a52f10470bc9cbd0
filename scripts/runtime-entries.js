/** The entry points that start a program or one of its threads, by their names in dist/. */
export const runtimeEntries = {
  register: "src/register.ts",
  image: "src/hosts/runtime/launch/image.ts",
  worker: "src/hosts/runtime/isolation/worker-main.ts",
};
