import { subscribe } from 'node:diagnostics_channel';
import { afterEach } from 'vitest';
import { checkDocument } from './check-document.js';

// Every JSON:API document that a server in this process sends is checked, whichever client asked for it.
const sent = [];

subscribe('http.server.request.start', ({ request, response }) => {
  const { writeHead, end } = response;
  let isDocument = false;
  response.writeHead = (status, headers) => {
    isDocument =
      headers?.['content-type']?.startsWith('application/vnd.api+json') && !headers['x-malformed-on-purpose'];
    return writeHead.call(response, status, headers);
  };
  response.end = (body, ...rest) => {
    if (isDocument && body) sent.push([String(body), request.url, response.statusCode]);
    return end.call(response, body, ...rest);
  };
});

afterEach(() => {
  for (const [text, url, status] of sent.splice(0)) checkDocument(JSON.parse(text), url, status);
});
