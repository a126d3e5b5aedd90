// Undoes an answer's `Content-Encoding`, within the limit on bytes.

import zlib from 'node:zlib';

type Decoder = (bytes: Buffer, maxOutputLength: number) => Buffer;

// Like `fetch`, these take an answer that lacks its checksum.
const { Z_SYNC_FLUSH: finishFlush, BROTLI_OPERATION_FLUSH } = zlib.constants;
const gunzip: Decoder = (bytes, maxOutputLength) => zlib.gunzipSync(bytes, { maxOutputLength, finishFlush });
/** Some servers leave out zlib's header, whose first byte ends in 8. */
const inflate: Decoder = (bytes, maxOutputLength) =>
  ((bytes[0] ?? 0) % 16 === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, { maxOutputLength, finishFlush });
const unbrotli: Decoder = (bytes, maxOutputLength) =>
  zlib.brotliDecompressSync(bytes, { maxOutputLength, finishFlush: BROTLI_OPERATION_FLUSH });
const DECODERS = new Map(Object.entries({ gzip: gunzip, 'x-gzip': gunzip, deflate: inflate, br: unbrotli }));

/**
 * It passes over `identity`, and over a name that is no coding, such as the `utf-8` that some servers put there. `onBytes`
 * counts bytes, and gives how many more there may be.
 */
export function decoded(sent: Buffer, codings: string | null, onBytes: (count: number) => number): Buffer {
  if (codings === null || sent.length === 0) return sent;
  return codings.split(',').reduceRight((bytes, coding) => {
    const decode = DECODERS.get(coding.trim().toLowerCase());
    if (!decode) return bytes;
    const most = bytes.length + onBytes(0);
    try {
      const plain = decode(bytes, Math.min(most, 2 ** 31));
      onBytes(Math.max(0, plain.length - bytes.length));
      return plain;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') onBytes(most + 1);
      throw error;
    }
  }, sent);
}
