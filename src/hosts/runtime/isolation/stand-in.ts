import type { RunningProvider } from "../../../core/kernel/index.js";
import type { Channel } from "./channel.js";
import type { InstanceImage, ProviderAddress, ServiceCalls } from "./protocol.js";
import { pack, unpack, unpackFields } from "./wire.js";

/** Sees a call through: the host puts its time limit here. `what` is as in "charge() of the provider card". */
type Escort = <T>(what: string, call: () => Promise<T>) => Promise<T>;

const abandoned = new FinalizationRegistry<{ channel: Channel<ServiceCalls>; handle: number }>(({ channel, handle }) =>
  channel.tell("release", handle),
);

export function addressOf(provider: RunningProvider, layer: number): ProviderAddress {
  return { layer, module: provider.module.name, index: provider.module.providers.indexOf(provider) };
}

/** An object with the instance's methods, each of which gives a promise, and with a copy of its data. */
export function standInFor(image: InstanceImage, id: string, channel: Channel<ServiceCalls>, escort: Escort): unknown {
  if ("copy" in image) return unpack(image.copy);
  // Every method refers to this, so the instance is served for as long as even one of them is held.
  const lease = { handle: image.handle };
  abandoned.register(lease, { channel, handle: image.handle });

  function methodOf(name: string | undefined): (...args: unknown[]) => Promise<unknown> {
    const what = name === undefined ? `the provider ${id}` : `${name}() of the provider ${id}`;
    return async (...args) => {
      const packed = pack(args, `the arguments of ${what}`);
      return unpack(await escort(what, () => channel.call("invoke", lease.handle, name, packed)));
    };
  }

  const members = {
    ...unpackFields(image.fields),
    ...Object.fromEntries(image.methods.map((name) => [name, methodOf(name)])),
  };
  const dispose = (): Promise<void> =>
    escort(`the disposal of the provider ${id}`, () => channel.call("dispose", lease.handle));
  const properties = Object.getOwnPropertyDescriptors({
    ...members,
    ...(image.isDisposable && { [Symbol.asyncDispose]: dispose }),
  });
  return Object.defineProperties(image.isCallable ? methodOf(undefined) : {}, properties);
}
