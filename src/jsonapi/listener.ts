// Mounts the adapter on Node's `http`, on Express and on Fastify, without importing either framework.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { apiError, errorReply } from './errors.js';
import type { ApiReply } from './http.js';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** `prefix` is the part of the request's path that comes before `basePath`. */
type Handler = (request: Request, body: Chunks, prefix: string) => Promise<ApiReply>;

/** Node's request, with what Express adds to it. */
interface NodeRequest extends IncomingMessage {
  /** The listener's mount path, which Express strips from `url`. */
  readonly baseUrl?: string;
  readonly protocol?: string;
  readonly body?: unknown;
}

interface FastifyRequest extends Pick<NodeRequest, 'protocol' | 'body'> {
  readonly raw: IncomingMessage;
}

interface FastifyReply extends Pick<ServerResponse, 'getHeader'> {
  code(status: number): FastifyReply;
  headers(headers: object): FastifyReply;
  send(body?: Buffer): unknown;
}

interface FastifyInstance {
  readonly prefix: string;
  removeAllContentTypeParsers(): void;
  addContentTypeParser(type: string, parse: (request: unknown, payload: Readable) => Promise<unknown>): void;
  all(path: string, handler: (request: FastifyRequest, reply: FastifyReply) => unknown): void;
}

/** The function it returns is a request listener, an Express middleware, and a Fastify plugin or handler. */
export function createListener(
  basePath: string,
  handle: Handler,
): (request: object, response: object) => Promise<void> {
  /** `basePath` may repeat all or part of the framework's mount path. Otherwise it is appended to that path. */
  function prefixOf(mount: string): string {
    if (mount.endsWith(basePath)) return mount.slice(0, mount.length - basePath.length);
    return basePath.startsWith(`${mount}/`) ? '' : mount;
  }

  async function replyTo(raw: NodeRequest, parsed: Omit<FastifyRequest, 'raw'>, mount: string): Promise<ApiReply> {
    const stream = parsed.body instanceof Readable ? parsed.body : raw;
    try {
      return await handle(requestOf(raw, parsed.protocol), chunksOf(stream, parsed.body), prefixOf(mount));
    } catch (error) {
      return errorReply(apiError(400, `The request cannot be read: ${(error as Error).message}`).problems);
    } finally {
      // Drain the rest of a rejected body, so that the client can read the reply.
      stream.resume();
    }
  }

  async function serveNode(request: NodeRequest, response: ServerResponse): Promise<void> {
    const reply = await replyTo(request, request, request.baseUrl ?? '');
    // An earlier middleware, such as a timeout, may have responded already.
    if (!response.headersSent) response.writeHead(reply.status, headersOf(reply, response)).end(reply.body);
  }

  async function serveFastify(request: FastifyRequest, response: FastifyReply, mount = ''): Promise<void> {
    const reply = await replyTo(request.raw, request, mount);
    // For a string body Fastify would add a charset, which JSON:API's media type does not allow.
    const body = typeof reply.body === 'string' ? Buffer.from(reply.body) : reply.body;
    await response.code(reply.status).headers(headersOf(reply, response)).send(body);
  }

  /** A plugin's parsers apply only to its own routes. This one passes on the unread stream for every media type. */
  function register(app: FastifyInstance): void {
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', async (_request, payload) => payload);
    const prefix = app.prefix.replace(/\/$/, '');
    const root = (prefixOf(prefix) + basePath).slice(prefix.length);
    // A prefix may have parameters, so the mount is read from each URL.
    const mountOf = (url = ''): string => url.split(/[/?]/, prefix.split('/').length).join('/');
    for (const path of [root || '/', `${root}/*`])
      app.all(path, (request, reply) => serveFastify(request, reply, mountOf(request.raw.url)));
  }

  return async (first, second) => {
    if ('addContentTypeParser' in first) register(first as FastifyInstance);
    else if ('writeHead' in second) await serveNode(first as NodeRequest, second as ServerResponse);
    else await serveFastify(first as FastifyRequest, second as FastifyReply);
  };
}

function requestOf({ method, headers, socket, baseUrl = '', url = '/' }: NodeRequest, protocol?: string): Request {
  const scheme = protocol ?? ('encrypted' in socket ? 'https' : 'http');
  const { origin } = new URL(`${scheme}://${headers.host ?? headers[':authority'] ?? 'localhost'}`);
  const fields = Object.entries(headers).filter(([name, value]) => !name.startsWith(':') && value !== undefined);
  return new Request(origin + baseUrl + url.replace(/^https?:\/\/[^/?]*/, ''), {
    method,
    headers: fields.map(([name, value]): [string, string] => [name, String(value)]),
  });
}

/** If a body parser has consumed the stream, use its result, which is bytes, text or parsed JSON. */
function chunksOf(stream: Readable, parsed: unknown): Chunks {
  if (!stream.readableEnded) return stream.iterator({ destroyOnReturn: false });
  if (parsed instanceof Uint8Array) return [parsed];
  return [Buffer.from(typeof parsed === 'string' ? parsed : (JSON.stringify(parsed) ?? ''))];
}

/** Keeps what an earlier middleware has put in `Vary`, such as CORS's `Origin`. */
function headersOf({ headers, body }: ApiReply, response: Pick<ServerResponse, 'getHeader'>): Record<string, string> {
  const vary = [response.getHeader('vary'), headers.vary].flat().filter(Boolean).join(', ');
  return { ...headers, vary, ...(body !== undefined && { 'content-length': String(Buffer.byteLength(body)) }) };
}
