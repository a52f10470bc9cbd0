import { channel } from "node:diagnostics_channel";
import type { BindEvent, LifecycleEvent, ResolveEvent } from "../../core/kernel/index.js";

export interface Events {
  resolve: ResolveEvent;
  bind: BindEvent;
  lifecycle: LifecycleEvent;
}

const CHANNELS = {
  resolve: channel("mortise:resolve"),
  bind: channel("mortise:bind"),
  lifecycle: channel("mortise:lifecycle"),
};

export function publish<Topic extends keyof Events>(topic: Topic, event: Events[Topic]): void {
  CHANNELS[topic].publish(event);
}

export function subscribe<Topic extends keyof Events>(topic: Topic, listener: (event: Events[Topic]) => void): void {
  CHANNELS[topic].subscribe((event) => listener(event as Events[Topic]));
}
