import { HttpError, json, type Reply } from '../http.js';
import type { HttpRequest } from '../request.js';

/** Handles every path that starts with one segment. */
export interface Surface {
  handle(request: HttpRequest): Promise<Reply>;
  /** Formats an error in the surface's own format. */
  formatError(error: HttpError): Reply;
}

export function firstSegment(path: string): string {
  return path.split('/', 2)[1] ?? '';
}

export function plainErrorReply({ status, message }: HttpError): Reply {
  return json(status, { message });
}

export function noRoute({ path }: HttpRequest): HttpError {
  return new HttpError(404, 'NOT_FOUND', `There is no route ${path.slice(0, 200)}`);
}

/** A surface with one path, with or without a trailing slash. */
export function singlePathSurface(
  path: string,
  answer: Surface['handle'],
  formatError: Surface['formatError'] = plainErrorReply,
): Surface {
  return {
    formatError,
    handle: (request) =>
      request.path === path || request.path === `${path}/` ? answer(request) : Promise.reject(noRoute(request)),
  };
}
