// Reads the operations of an OpenAPI description: their paths, parameters, bodies and responses.

import { MEDIA_TYPE } from '../../../client/validate.js';
import type { Notices } from '../notices.js';
import { listIn, type Node, type OpenApiDocument, objectIn, textIn } from './document.js';
import { Schema } from './schema.js';

const METHODS = ['get', 'post', 'patch', 'put', 'delete'];

export interface OpenApiParameter {
  readonly name: string;
  readonly location: string;
  readonly isRequired: boolean;
  /** Whether a list is sent by repeating the parameter. */
  readonly isExploded: boolean;
  readonly isDeepObject: boolean;
  readonly description: string | undefined;
  readonly schema: Schema;
}

export interface Operation {
  /** Such as `GET /books`. */
  readonly label: string;
  readonly id: string | undefined;
  readonly method: string;
  readonly path: string;
  /** The path with empty braces and no trailing slash, for comparing operations. */
  readonly pattern: string;
  readonly description: string | undefined;
  readonly isDeprecated: boolean;
  readonly parameters: readonly OpenApiParameter[];
  readonly body: Schema | undefined;
  readonly isBodyRequired: boolean;
  readonly response: Schema | undefined;
  readonly isAsync: boolean;
  readonly mediaTypes: readonly string[];
}

/** The URL of the description's first server, with its variables' defaults. */
export function serverOf({ root }: OpenApiDocument): string {
  const { url, variables } = objectIn(listIn(root.servers)[0]);
  const filled = (textIn(url) ?? '').replace(/\{(\w+)\}/g, (all, name: string) =>
    String(objectIn(objectIn(variables)[name]).default ?? all),
  );
  return filled.replace(/\/+$/, '');
}

/**
 * Returns a function that makes the description's paths relative to the upstream URL. That URL is taken to be the
 * description's server, unless its path shows that it is a parent or a child of it.
 */
function relativeTo(
  upstream: URL | undefined,
  server: string,
  paths: readonly string[],
): (path: string) => string | undefined {
  const base = upstream?.pathname.replace(/\/+$/, '') ?? '';
  const serverPath = server.replace(/^\w+:\/\/[^/]*/, '');
  if (upstream && server.startsWith(`${upstream.origin}${base}/`))
    return (path) => `${serverPath.slice(base.length)}${path}`.slice(1);
  const endings =
    serverPath && base.endsWith(serverPath) ? [] : [...base.matchAll(/\//g)].map(({ index }) => base.slice(index));
  const prefix = endings.find((ending) => paths.some((path) => path.startsWith(`${ending}/`))) ?? '';
  return (path) => (path.startsWith(`${prefix}/`) ? path.slice(prefix.length + 1) : undefined);
}

/** JSON:API's media type if it is offered, and else any JSON. */
function jsonIn(content: unknown): [mediaType: string, media: Node] | undefined {
  const all = Object.entries(objectIn(content)).map(([type, media]): [string, Node] => [type, objectIn(media)]);
  return all.find(([type]) => type.startsWith(MEDIA_TYPE)) ?? all.find(([type]) => /json|^\*\/\*/.test(type));
}

function parametersOf(document: OpenApiDocument, ...lists: unknown[]): OpenApiParameter[] {
  const all = lists.flatMap(listIn).map((each) => document.resolved(each));
  return [...new Map(all.map((each) => [`${each.in} ${each.name}`, each])).values()].flatMap((each) => {
    if (!textIn(each.name)) return [];
    const schema = Schema.of(document, each.schema ?? jsonIn(each.content)?.[1].schema);
    const isExploded = (each.explode ?? (each.style ?? 'form') === 'form') === true;
    const description = textIn(each.description) ?? schema.description;
    return {
      name: String(each.name),
      location: String(each.in),
      isRequired: each.required === true,
      isExploded,
      isDeepObject: each.style === 'deepObject',
      description,
      schema,
    };
  });
}

export function operationsOf(document: OpenApiDocument, upstream: URL | undefined, notices: Notices): Operation[] {
  const items = objectIn(document.root.paths);
  const paths = Object.keys(items).filter((path) => path.startsWith('/'));
  const relative = relativeTo(upstream, serverOf(document), paths);
  return paths.flatMap((fullPath) => {
    const item = document.resolved(items[fullPath]);
    return METHODS.filter((method) => item[method]).flatMap((method): Operation | [] => {
      const operation = objectIn(item[method]);
      const label = `${method.toUpperCase()} ${fullPath}`;
      function skip(why: string): [] {
        notices.add(`The operation was left out, as ${why}`, label);
        return [];
      }
      const path = relative(fullPath)?.replace(/#.*/s, '');
      if (path === undefined) return skip("it is not below the upstream's URL. Draft with a shorter URL to have it.");
      if (/[{}\\\s]|^\/|^[^/]*:|(^|\/)(\.|%2e){1,2}(\/|;|$)|%(25|2f|5c)/i.test(path.replace(/\{[^{}/]+\}/g, 'x')))
        return skip('its path is not one that the gateway may send. Mend the path, and draft again.');

      const successes = Object.entries(objectIn(operation.responses)).filter(([status]) => /^2/.test(status));
      const contents = (
        successes.length > 0 ? successes.map(([, each]) => each) : [objectIn(operation.responses).default]
      ).map((each) => document.resolved(each).content);
      const response = contents.map(jsonIn).find(Boolean);
      const request = method === 'get' ? {} : document.resolved(operation.requestBody);
      const body = jsonIn(request.content);
      const hasContent = (content: unknown): boolean => Object.keys(objectIn(content)).length > 0;
      if ((!body && hasContent(request.content)) || (!response && (method === 'get' || contents.some(hasContent))))
        return skip('it is not described as sending and answering JSON. To serve it, write a resolver.');
      const [summary, details] = [textIn(operation.summary), textIn(operation.description)];
      return {
        label,
        id: textIn(operation.operationId),
        method: method.toUpperCase(),
        path,
        pattern: path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, ''),
        description: details ?? summary,
        isDeprecated: operation.deprecated === true,
        parameters: parametersOf(document, item.parameters, operation.parameters),
        body: body && Schema.of(document, body[1].schema),
        isBodyRequired: request.required !== false,
        response: response && Schema.of(document, response[1].schema),
        isAsync: successes.length === 1 && successes[0]?.[0] === '202',
        mediaTypes: [response?.[0] ?? [], body?.[0] ?? []].flat(),
      };
    });
  });
}
