const utf16be = (text) => Buffer.from(text, "utf16le").swap16();
const crlf = (text) => text.replaceAll("\n", "\r\n");

/** The ways in which editors save a text. */
export const savedForms = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a byte-order mark and CRLF": (text) => Buffer.from(`\uFEFF${crlf(text)}`),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${crlf(text)}`, "utf16le"),
  "UTF-16BE": (text) => utf16be(`\uFEFF${text}`),
  "UTF-16LE without a mark": (text) => Buffer.from(text, "utf16le"),
};
