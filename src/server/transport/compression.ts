// Compresses large responses. The fetch handler does not use this, as its caller reads the body itself.

import { pipeline, Readable, type Transform } from 'node:stream';
import { constants, createBrotliCompress, createGzip } from 'node:zlib';
import { type Reply, varyBy } from '../http.js';
import { codingFor, EVENT_STREAM } from '../negotiation.js';

/** Less than this fits in one packet anyway. */
const MIN_BYTES = 1_400;

/** At fast compression levels. */
const CODINGS = {
  gzip: (): Transform => createGzip({ level: 4 }),
  br: (): Transform => createBrotliCompress({ params: { [constants.BROTLI_PARAM_QUALITY]: 3 } }),
};
type Coding = keyof typeof CODINGS;

export function compressed(reply: Reply, accepted: string | undefined): Reply {
  const { status, headers, cookies, body } = reply;
  // A compressor would buffer the events.
  if (headers['content-type']?.startsWith(EVENT_STREAM)) return reply;
  varyBy(headers, 'Accept-Encoding');
  const isLarge = body instanceof Readable || (body?.length ?? 0) >= MIN_BYTES;
  const coding = isLarge && !headers['content-encoding'] && codingFor(accepted, Object.keys(CODINGS) as Coding[]);
  if (!coding) return reply;

  headers['content-encoding'] = coding;
  if (headers.etag) headers.etag = headers.etag.replace(/"$/, `-${coding}"`);
  const compressor = CODINGS[coding]();
  if (body instanceof Readable)
    pipeline(body, compressor, () => {}); // its errors reach whoever reads the compressor
  else compressor.end(body);
  return { status, headers, cookies, body: compressor };
}
