import { DefaultDeserializer } from "node:v8";

declare module "v8" {
  interface DefaultDeserializer {
    _readHostObject(): NodeJS.ArrayBufferView;
  }
}

/**
 * As `v8.deserialize`. That gives typed arrays whose `buffer` holds other things too, as only a Buffer's is expected to.
 * https://github.com/nodejs/node/blob/main/lib/v8.js
 */
export function deserializeOwnBuffers(bytes: Uint8Array): unknown {
  const deserializer = new OwnBuffersDeserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

class OwnBuffersDeserializer extends DefaultDeserializer {
  override _readHostObject(): NodeJS.ArrayBufferView {
    const view = super._readHostObject();
    if (Buffer.isBuffer(view)) return view;
    return Reflect.construct(view.constructor, [view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength)]);
  }
}

/**
 * Hands `write` what a worker thread prints, at once and in place of Node's own forwarding.
 * https://github.com/nodejs/node/blob/main/lib/internal/worker/io.js
 */
export function redirectWrites(stream: "stdout" | "stderr", write: (bytes: Uint8Array) => void): void {
  process[stream]._writev = (chunks, done) => {
    for (const { chunk, encoding } of chunks) write(typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk);
    done();
  };
}
