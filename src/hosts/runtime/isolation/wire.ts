// What crosses between threads is copied. Errors get more care than a structured clone gives them.
import { types } from "node:util";
import { serialize } from "node:v8";
import { MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import { deserializeOwnBuffers } from "../../node-internals/index.js";
import { describeThrown } from "../node-host.js";

export type Packed = Uint8Array;

export type WireError =
  | { readonly thrown: Packed }
  | {
      /** The nearest of its classes that both threads know. */
      readonly kind: Kind;
      readonly name: string;
      readonly message: string;
      readonly stack: string | undefined;
      readonly fields: Readonly<Record<string, Packed>>;
      readonly cause?: WireError;
      readonly errors?: readonly WireError[];
    };

const DEEPEST_CAUSE = 8;
/** Subclasses first. */
const CLASSES = {
  ResolutionError,
  MortiseError,
  DOMException,
  AggregateError,
  TypeError,
  RangeError,
  SyntaxError,
  ReferenceError,
  URIError,
  EvalError,
  Error,
};
type Kind = keyof typeof CLASSES;

/** `what` names the value for the error, as in "the result of charge()". */
export function pack(value: unknown, what: string): Packed {
  try {
    return serialize(value);
  } catch (cause) {
    throw new MortiseError("usage", `${what} can't be copied to another thread: ${describeThrown(cause)}`, {
      hint: "to and from a worker, pass only data: no functions, promises, streams or sockets",
      cause,
    });
  }
}

export function unpack<T = unknown>(packed: Packed): T {
  return deserializeOwnBuffers(packed) as T;
}

/** The own data properties that can be copied. */
export function packFields(holder: object): Record<string, Packed> {
  const entries = Object.entries(Object.getOwnPropertyDescriptors(holder)).flatMap(([key, property]) => {
    try {
      return property.enumerable && "value" in property ? [[key, serialize(property.value)] as const] : [];
    } catch {
      return [];
    }
  });
  return Object.fromEntries(entries);
}

export function unpackFields(fields: Readonly<Record<string, Packed>>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).map(([key, packed]) => [key, unpack(packed)]));
}

export function packError(thrown: unknown, depth = 0): WireError {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error)) {
    return { thrown: packFields({ thrown }).thrown ?? serialize(describeThrown(thrown)) };
  }
  const inner = (value: unknown): WireError => packError(value, depth + 1);
  const goesOn = depth < DEEPEST_CAUSE;
  return {
    kind: kindOf(thrown),
    name: String(thrown.name),
    message: String(thrown.message),
    stack: thrown.stack && String(thrown.stack),
    fields: packFields(thrown),
    ...(goesOn && "cause" in thrown && { cause: inner(thrown.cause) }),
    ...(goesOn && thrown instanceof AggregateError && { errors: thrown.errors.map(inner) }),
  };
}

/** By its name too, because one that comes from Node's hook thread has lost its class. */
function kindOf(error: Error): Kind {
  const kinds = Object.keys(CLASSES) as Kind[];
  return kinds.find((kind) => error instanceof CLASSES[kind] || error.name === kind) ?? "Error";
}

export function unpackError(wire: WireError): unknown {
  if ("thrown" in wire) return unpack(wire.thrown);
  const { kind, name, message, stack, fields, cause, errors } = wire;
  const error: Error =
    kind === "DOMException"
      ? new DOMException(message, name)
      : Object.setPrototypeOf(new Error(message), CLASSES[kind].prototype);
  const hidden = {
    name,
    stack,
    ...(cause && { cause: unpackError(cause) }),
    ...(errors && { errors: errors.map(unpackError) }),
  };
  for (const [key, value] of Object.entries({ ...unpackFields(fields), ...hidden })) {
    Object.defineProperty(error, key, { value, enumerable: key in fields, writable: true, configurable: true });
  }
  return error;
}
