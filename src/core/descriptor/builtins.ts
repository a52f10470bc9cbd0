/** Node's builtins, from Node 20 to 26. It is a list because a descriptor must mean the same wherever it is read. */
export const BUILTINS: readonly string[] = `
  _http_agent _http_client _http_common _http_incoming _http_outgoing _http_server _stream_duplex
  _stream_passthrough _stream_readable _stream_transform _stream_wrap _stream_writable _tls_common _tls_wrap assert
  assert/strict async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns
  dns/promises domain events ffi fs fs/promises http http2 https inspector inspector/promises module net os path
  path/posix path/win32 perf_hooks process punycode querystring quic readline readline/promises repl sea sqlite
  stream stream/consumers stream/promises stream/web string_decoder sys test test/reporters timers timers/promises
  tls trace_events tty url util util/types v8 vm wasi worker_threads zlib
`
  .trim()
  .split(/\s+/);

/** `name` may start with "node:", and then it may be a newer one. */
export function isBuiltinName(name: string): boolean {
  return name.startsWith("node:") || BUILTINS.includes(name);
}
