/** Published on the channel "mortise:resolve", for each module of a layer that has been resolved. */
export interface ResolveEvent {
  readonly layer: string;
  readonly module: string;
  readonly version: string | undefined;
  /** The module that requires it or, with `service`, that uses what it provides. A root has neither. */
  readonly from?: string;
  readonly service?: string;
}

/** Published on "mortise:bind", whenever a module's view of a service is worked out. */
export interface BindEvent {
  readonly layer: string;
  readonly module: string;
  readonly service: string;
  /** Their ids, in binding order. */
  readonly providers: readonly string[];
  /** A sentence for each provider that the module doesn't see. */
  readonly passedOver: readonly string[];
}

/** Published on "mortise:lifecycle". */
export interface LifecycleEvent {
  readonly type: "opened" | "starting" | "started" | "created" | "stopping" | "stopped" | "closed" | "failed";
  readonly layer: string;
  /** Absent where the event is the whole layer's. */
  readonly module?: string;
  /** Present where the event is a provider's, as is `provider`, its id. */
  readonly service?: string;
  readonly provider?: string;
  readonly error?: Error;
}
