import { MortiseError, quoted } from "../../diagnostics/index.js";
import type { Context } from "./module.js";

/** The part of the Standard Schema interface that is needed here. zod, Valibot and ArkType all have it. */
export interface StandardSchema {
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
  };
}

interface SchemaResult {
  readonly issues?:
    | readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[]
    | undefined;
}

/** Stands for the service whose providers are of type `T`. Two tokens with the same `id` are the same service. */
export interface Service<T> {
  /** `<export specifier>#<export name>`, as descriptors spell it. */
  readonly id: string;
  readonly schema?: StandardSchema;
  /** Never set: it only carries the type. */
  readonly type?: T;
}

/** A provider that a function makes. */
export interface ProviderDefinition<T> {
  readonly service: Service<T>;
  readonly create: (context: Context) => T | PromiseLike<T>;
}

/** `T` as it is across a thread: every method returns a promise. Declare a service so if a worker may take part in it. */
export type Remote<T> = T extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : { readonly [Key in keyof T]: T[Key] extends (...args: never) => unknown ? Remote<T[Key]> : T[Key] };

// Registered, so that a definition counts whichever copy of mortise made it.
const DEFINITION = Symbol.for("mortise.provider");

export function defineService<T>(id: string, { schema }: { readonly schema?: StandardSchema } = {}): Service<T> {
  if (typeof id !== "string" || !/.#./.test(id)) {
    throw new MortiseError("usage", `${quoted(String(id))} is no name for a service`, {
      hint: 'write "<export specifier>#<export name>", as in "@shop/api#Gateway"',
    });
  }
  if (schema !== undefined && typeof schema?.["~standard"]?.validate !== "function") {
    throw new MortiseError("usage", `the schema of ${id} is no Standard Schema`, {
      hint: "give one of zod, Valibot, ArkType or the like",
    });
  }
  return Object.freeze(schema ? { id, schema } : { id });
}

export function defineProvider<T>(
  service: Service<T>,
  create: (context: Context) => NoInfer<T> | PromiseLike<NoInfer<T>>,
): ProviderDefinition<T> {
  assertService(service, "defineProvider");
  if (typeof create !== "function") {
    throw new MortiseError("usage", `defineProvider needs a function that makes the ${service.id}`, {
      hint: "wrap a ready instance: defineProvider(Service, () => instance)",
    });
  }
  return Object.freeze({ service, create, [DEFINITION]: true });
}

/** @internal */
export function isProviderDefinition(value: unknown): value is ProviderDefinition<unknown> {
  return typeof value === "object" && value !== null && DEFINITION in value;
}

/** @internal */
export function assertService(service: Service<unknown>, caller: string): void {
  if (typeof service?.id === "string") return;
  const given = typeof service === "string" ? `the text ${quoted(service)}` : typeof service;
  throw new MortiseError("usage", `${caller} needs a service, but got ${given}`, {
    hint: "import the token that defineService made, and not only its type",
  });
}
