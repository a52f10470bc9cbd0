import type { RunningProvider } from "../../../core/kernel/index.js";
import type { Channel } from "./channel.js";
import type { InstanceData, ProviderAddress, ServiceCalls } from "./protocol.js";
import { pack, unpack, unpackFields } from "./wire.js";

/** The host puts its time limit around each call. `what` is as in "charge() of the provider card". */
type CallWrapper = <T>(what: string, call: () => Promise<T>) => Promise<T>;

const abandoned = new FinalizationRegistry<{ channel: Channel<ServiceCalls>; handle: number }>(({ channel, handle }) =>
  channel.tell("release", handle),
);

export function addressOf(provider: RunningProvider, layer: number): ProviderAddress {
  return { layer, module: provider.module.name, index: provider.module.providers.indexOf(provider) };
}

/** An object with the instance's methods, each of which gives a promise, and with a copy of its data. */
export function proxyFor(data: InstanceData, id: string, channel: Channel<ServiceCalls>, wrap: CallWrapper): unknown {
  if ("copy" in data) return unpack(data.copy);
  // Every method refers to this, so the instance is served for as long as even one of them is held.
  const held = { handle: data.handle };
  abandoned.register(held, { channel, handle: data.handle });

  function methodOf(name: string | undefined): (...args: unknown[]) => Promise<unknown> {
    const what = name === undefined ? `the provider ${id}` : `${name}() of the provider ${id}`;
    return async (...args) => {
      const packed = pack(args, `the arguments of ${what}`);
      return unpack(await wrap(what, () => channel.call("invoke", held.handle, name, packed)));
    };
  }

  const members = {
    ...unpackFields(data.fields),
    ...Object.fromEntries(data.methods.map((name) => [name, methodOf(name)])),
  };
  const dispose = (): Promise<void> =>
    wrap(`the disposal of the provider ${id}`, () => channel.call("dispose", held.handle));
  const properties = Object.getOwnPropertyDescriptors({
    ...members,
    ...(data.isDisposable && { [Symbol.asyncDispose]: dispose }),
  });
  return Object.defineProperties(data.isCallable ? methodOf(undefined) : {}, properties);
}
