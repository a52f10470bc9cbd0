import { once } from "node:events";
import { createServer } from "node:http";
import type { IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { Route } from "@shop/api";
import type { Reply } from "@shop/api";
import { loggerFor } from "@shop/log";
import type { Context, Provider, ServiceLoader } from "mortise";

const routeOf = ({ properties }: Provider<Route>): string => String(properties.route);

export async function start({ module, properties, onClose }: Context): Promise<void> {
  const log = loggerFor(module.name);
  const routes = module.load(Route);
  routes.subscribe(() => log.info(`routes: ${routes.providers().map(routeOf).join(", ")}`));

  const server = createServer(async (request, response) => {
    const { status, body } = await answer(routes, request).catch((error: Error) => {
      log.info(error.message);
      return { status: 500, body: { error: "the route has failed" } };
    });
    response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
  });
  await once(server.listen(Number(process.env.PORT ?? properties.port), "127.0.0.1"), "listening");
  onClose(() => once(server.close(), "close"));
  log.info(`listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
}

/** The loader is asked at each request, so routes come and go with their plugins. */
async function answer(routes: ServiceLoader<Route>, request: IncomingMessage): Promise<Reply> {
  const body = await json(request).catch(() => undefined);
  const wanted = `${request.method} ${request.url?.split("?")[0]}`;
  const provider = routes.providers().find((each) => routeOf(each) === wanted);
  if (!provider) return { status: 404, body: { routes: routes.providers().map(routeOf) } };
  const route = await routes.get(provider.id);
  return route(body);
}
