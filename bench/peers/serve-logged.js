import { randomUUID } from 'node:crypto';
import { listen } from './serve.js';

/**
 * Serves a peer of the gateway, and logs the same line for each request as the gateway does. The upstream checks the token.
 * @param {typeof import('pino').pino} pino
 * @param {import('node:http').RequestListener} listener
 */
export function serveLogged(pino, listener) {
  const logger = pino({ level: process.env.LOG_LEVEL, base: undefined });
  listen((request, response) => {
    const startedAt = performance.now();
    response.on('finish', () => {
      const ms = Math.round((performance.now() - startedAt) * 10) / 10;
      const [path] = request.url.split('?');
      logger.info(
        { requestId: randomUUID(), method: request.method, path, status: response.statusCode, ms },
        'request',
      );
    });
    listener(request, response);
  });
}
