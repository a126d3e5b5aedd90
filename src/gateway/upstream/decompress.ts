// Decompresses a response body by its `Content-Encoding`, within the byte limit.

import zlib from 'node:zlib';

type Decoder = (bytes: Buffer, maxOutputLength: number) => Buffer;

// Like `fetch`, these accept a body that lacks its checksum.
const { Z_SYNC_FLUSH: finishFlush, BROTLI_OPERATION_FLUSH } = zlib.constants;
const gunzip: Decoder = (bytes, maxOutputLength) => zlib.gunzipSync(bytes, { maxOutputLength, finishFlush });
/** Some servers leave out zlib's header, whose first byte ends in 8. */
const inflate: Decoder = (bytes, maxOutputLength) =>
  ((bytes[0] ?? 0) % 16 === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, { maxOutputLength, finishFlush });
const unbrotli: Decoder = (bytes, maxOutputLength) =>
  zlib.brotliDecompressSync(bytes, { maxOutputLength, finishFlush: BROTLI_OPERATION_FLUSH });
const DECODERS = new Map(Object.entries({ gzip: gunzip, 'x-gzip': gunzip, deflate: inflate, br: unbrotli }));

/**
 * Ignores `identity` and unknown encodings, such as the `utf-8` that some servers send. `onBytes` counts bytes, and
 * returns the remaining allowance.
 */
export function decompress(body: Buffer, encodings: string | null, onBytes: (count: number) => number): Buffer {
  if (encodings === null || body.length === 0) return body;
  return encodings.split(',').reduceRight((bytes, encoding) => {
    const decode = DECODERS.get(encoding.trim().toLowerCase());
    if (!decode) return bytes;
    const maxBytes = bytes.length + onBytes(0);
    try {
      const plain = decode(bytes, Math.min(maxBytes, 2 ** 31));
      onBytes(Math.max(0, plain.length - bytes.length));
      return plain;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') onBytes(maxBytes + 1);
      throw error;
    }
  }, body);
}
