import { usageError } from "../failure.js";

export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A byte-order mark tells the encoding; without one, so do the zero bytes of a first character in ASCII. */
export function encodingOf([a, b]: Uint8Array): string {
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return "utf-8";
}

/** For a job file that begins with these bytes. Throws if they show that it is neither UTF-8 nor UTF-16. */
function decoderFor(head: Uint8Array): InstanceType<typeof TextDecoder> {
  const [a, b, c, d] = head;
  const utf32 = (a === 0 && b === 0) || (b !== undefined && c === 0 && d === 0 && (b === 0 || b === 0xfe));
  if (utf32) throw usageError("The jobs are in UTF-32, or are not text. Save them as UTF-8.");
  if ((a === 0x1f && b === 0x8b) || (a === 0x50 && b === 0x4b && c === 3)) {
    throw usageError("The jobs are in a compressed file or a spreadsheet. Unpack them, or save them as text.");
  }
  return new TextDecoder(encodingOf(head));
}

async function* decodeBytes(bytes: Bytes): AsyncGenerator<string> {
  let head: Uint8Array = new Uint8Array();
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of bytes) {
    if (!decoder) head = Buffer.concat([head, chunk]);
    if (!decoder && head.length < 4) continue;
    const fresh = decoder ? chunk : head;
    decoder ??= decoderFor(head);
    yield decoder.decode(fresh, { stream: true });
  }
  yield decoder ? decoder.decode() : decoderFor(head).decode(head);
}

/** UTF-8 or UTF-16 as text, piece by piece, with "\n" for every line ending. Undecodable bytes become U+FFFD. */
export async function* decode(bytes: Bytes): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const text of decodeBytes(bytes)) {
    if (text === "") continue;
    yield text.slice(afterReturn && text.startsWith("\n") ? 1 : 0).replace(/\r\n?/g, "\n");
    afterReturn = text.endsWith("\r");
  }
}
