/** In a browser, a resource is an asset of the build. */
export async function readJson(url: URL): Promise<unknown> {
  return (await fetch(url)).json();
}
