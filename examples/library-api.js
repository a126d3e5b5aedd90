// A small, read-only JSON:API service with made-up data, for trying the gateway. It needs only Node.
//
//   node library-api.js [PORT]

import { createServer } from 'node:http';

const DEFAULT_PORT = 4100;
const PAGE_SIZE = 5;

const DATA = {
  authors: [
    { id: '1', name: 'Imke Tarrow', born: 1961 },
    { id: '2', name: 'Osei Quillon', born: 1978 },
    { id: '3', name: 'Runa Peverell', born: 1985 },
  ],
  books: [
    { id: '1', title: 'The Salt Cartographer', year: 1998, available: true, author: '1', genres: ['1', '2'] },
    { id: '2', title: 'A Lantern for Thursday', year: 2011, available: false, author: '2', genres: ['3'] },
    { id: '3', title: 'Nine Wet Orchards', year: 2016, available: true, author: '3', genres: ['2'] },
    { id: '4', title: 'The Clockmender of Ulm Street', year: 2004, available: true, author: '1', genres: ['2', '3'] },
    { id: '5', title: 'Ferries to Nowhere Much', year: 2019, available: false, author: '2', genres: ['1'] },
    { id: '6', title: 'Who Moved the Lighthouse?', year: 2022, available: true, author: '3', genres: ['1', '3'] },
    { id: '7', title: 'Bees of the Lower Archive', year: 2009, available: true, author: '1', genres: ['2'] },
  ],
  genres: [
    { id: '1', name: 'Travel' },
    { id: '2', name: 'History' },
    { id: '3', name: 'Mystery' },
  ],
};

/** For each type and relationship, a function from a row to the related type and its row or rows. */
const RELATIONSHIPS = {
  authors: { books: ({ id }) => ['books', DATA.books.filter(({ author }) => author === id)] },
  books: {
    author: ({ author }) => ['authors', DATA.authors.find(({ id }) => id === author)],
    genres: ({ genres }) => ['genres', DATA.genres.filter(({ id }) => genres.includes(id))],
  },
  genres: { books: ({ id }) => ['books', DATA.books.filter(({ genres }) => genres.includes(id))] },
};

function fail(status, detail) {
  throw Object.assign(new Error(detail), { status });
}

/** Reads only an object's own members, as the name comes from the URL. */
const own = (object, name) => (Object.hasOwn(object, name) ? object[name] : undefined);
const oneOrMany = (rows, convert) => (Array.isArray(rows) ? rows.map(convert) : convert(rows));

function resourceObject(type, { id, ...members }, url) {
  const self = `${url.origin}/${type}/${id}`;
  const fields = url.searchParams.get(`fields[${type}]`)?.split(',');
  const attributes = {};
  const relationships = {};
  for (const name of Object.keys({ ...members, ...RELATIONSHIPS[type] })) {
    if (fields && !fields.includes(name)) continue;
    const [target, rows] = RELATIONSHIPS[type][name]?.({ id, ...members }) ?? [];
    if (target) {
      const data = oneOrMany(rows, (row) => ({ type: target, id: row.id }));
      relationships[name] = { data, links: { related: `${self}/${name}` } };
    } else attributes[name] = members[name];
  }
  return { type, id, attributes, relationships, links: { self } };
}

/** The resources along each path of `include`, such as `author.books`, apart from the primary ones. */
function included(type, primary, url) {
  const types = new Map();
  for (const path of url.searchParams.get('include')?.split(',').filter(Boolean) ?? []) {
    let step = new Map(primary.map((row) => [row, type]));
    for (const name of path.split('.')) {
      const next = new Map();
      for (const [row, rowType] of step) {
        const [target, rows] = own(RELATIONSHIPS[rowType], name)?.(row) ?? fail(400, `Cannot include ${path}.`);
        for (const each of [rows].flat()) next.set(each, target);
      }
      for (const [row, rowType] of next) if (!primary.includes(row)) types.set(row, rowType);
      step = next;
    }
  }
  return [...types].map(([row, rowType]) => resourceObject(rowType, row, url));
}

/** Applies `filter[MEMBER]=a,b` and `sort=-year,title`. */
function filteredAndSorted(type, rows, { searchParams }) {
  const known = (name) => (Object.hasOwn(DATA[type][0], name) ? name : fail(400, `Cannot filter or sort by ${name}.`));
  let result = rows;
  for (const [key, value] of searchParams) {
    if (!key.startsWith('filter')) continue;
    const name = known(key.slice('filter['.length, -1));
    result = result.filter((row) => [row[name]].flat().some((each) => value.split(',').includes(String(each))));
  }
  for (const key of searchParams.get('sort')?.split(',').reverse() ?? []) {
    const name = known(key.replace(/^-/, ''));
    const direction = key.startsWith('-') ? -1 : 1;
    result = result.toSorted((a, b) => direction * ((a[name] > b[name]) - (a[name] < b[name])));
  }
  return result;
}

/** Applies `page[offset]` and `page[limit]`. */
function pageOf(rows, url) {
  const parameters = { 'page[offset]': 0, 'page[limit]': PAGE_SIZE };
  for (const [key, value] of url.searchParams) {
    if (!key.startsWith('page')) continue;
    if (!Object.hasOwn(parameters, key) || !/^\d+$/.test(value)) fail(400, `Cannot paginate by ${key}=${value}.`);
    parameters[key] = Number(value);
  }
  const offset = parameters['page[offset]'];
  const limit = parameters['page[limit]'] || fail(400, 'page[limit] must be at least 1.');
  const linkTo = (start) => {
    const link = new URL(url);
    link.searchParams.set('page[offset]', start);
    link.searchParams.set('page[limit]', limit);
    return link.href;
  };
  const prev = offset > 0 ? linkTo(Math.max(0, offset - limit)) : null;
  const next = offset + limit < rows.length ? linkTo(offset + limit) : null;
  return { rows: rows.slice(offset, offset + limit), links: { prev, next }, meta: { total: rows.length } };
}

/** The type and the row or rows at `/TYPE`, `/TYPE/ID` or `/TYPE/ID/RELATIONSHIP`. */
function find(pathname) {
  const [type, id, relationship, ...rest] = pathname.split('/').filter(Boolean);
  const rows = rest.length === 0 && own(DATA, type);
  if (!rows || id === undefined) return rows && [type, rows];
  const row = rows.find((each) => each.id === id);
  return row && (relationship === undefined ? [type, row] : own(RELATIONSHIPS[type], relationship)?.(row));
}

function documentAt(url) {
  if (url.pathname === '/') {
    const links = Object.fromEntries(Object.keys(DATA).map((type) => [type, `${url.origin}/${type}`]));
    return { meta: { title: 'A made-up library' }, links };
  }
  const [type, found] = find(url.pathname) || fail(404, `There is nothing at ${url.pathname}.`);
  const { rows, ...paging } = Array.isArray(found) ? pageOf(filteredAndSorted(type, found, url), url) : { rows: found };
  const data = oneOrMany(rows, (row) => resourceObject(type, row, url));
  return { data, included: included(type, [rows].flat(), url), ...paging };
}

const server = createServer((request, response) => {
  response.setHeader('content-type', 'application/vnd.api+json').setHeader('allow', 'GET');
  try {
    if (request.method !== 'GET') fail(405, 'This example is read-only.');
    response.end(JSON.stringify(documentAt(new URL(request.url, `http://${request.headers.host}`))));
  } catch ({ status = 500, message }) {
    response.writeHead(status).end(JSON.stringify({ errors: [{ status: String(status), detail: message }] }));
  }
});

server.listen(Number(process.argv[2] ?? DEFAULT_PORT), '127.0.0.1', () =>
  console.log(`The library's JSON:API is at http://127.0.0.1:${server.address().port}`),
);
