// A JSON:API server over made-up data, which is given the conventions of a real service.

import { document, serveFetch } from './mock-upstream.js';

export const refusal = (status, detail, parameter) =>
  document({ errors: [{ status: String(status), detail, source: parameter && { parameter } }] }, status);

export const to = (type, id, meta) => ({ type, id: String(id), ...(meta && { meta }) });
export const row = (type, id, attributes, relationships = {}) => ({ ...to(type, id), attributes, relationships });

const USUAL = {
  base: '/api',
  pathOf: (type) => type,
  /** The segment for a resource's id. */
  segmentOf: ({ id }) => id,
  /** From the query, each member that is filtered by, with the values that it may have. */
  filters: (query) =>
    [...query].flatMap(([name, value]) =>
      /^filter\[\w+\]$/.test(name) ? [[name.slice(7, -1), value.split(',')]] : [],
    ),
  size: 'page[size]',
  usualSize: 3,
  /** A page's number, or else its offset. */
  number: 'page[number]',
  sort: 'sort',
  /** What a collection's document has beside its data. */
  paging: ({ next }) => ({ links: { next } }),
  /** Whether a relationship that is not included has its identifiers, and whether it has links. */
  hasLinkage: () => true,
  hasLinks: true,
  includes: true,
  canRead: () => true,
};

/** `guard` may answer a request first, and `finish` may change each resource. */
export async function standIn(rows, conventions) {
  const style = { ...USUAL, ...conventions };
  const requests = [];
  const find = ({ type, id }) => rows.find((each) => each.type === type && each.id === id && style.canRead(each));
  const membersOf = (owner, name) => [owner.relationships[name] ?? []].flat().flatMap((each) => find(each) ?? []);

  function show(each, { query, root }, included = []) {
    const self = `${root}/${style.pathOf(each.type)}/${style.segmentOf(each)}`;
    const fields = query.get(`fields[${each.type}]`)?.split(',');
    const asked = (members) => Object.entries(members).filter(([name]) => fields?.includes(name) ?? true);
    const relationships = asked(each.relationships).map(([name, data]) => [
      name,
      {
        ...((included.includes(name) || style.hasLinkage(data, name)) && { data }),
        ...(style.hasLinks && { links: { related: `${self}/${name}`, self: `${self}/relationships/${name}` } }),
      },
    ]);
    const shown = {
      ...to(each.type, each.id),
      attributes: Object.fromEntries(asked(each.attributes)),
      relationships: Object.fromEntries(relationships),
      ...(style.hasLinks && { links: { self } }),
    };
    return style.finish?.(shown, { query, included, self, each }) ?? shown;
  }

  function compound(primary, asked, more = {}, status = 200) {
    const paths = style.includes ? (asked.query.get('include')?.split(',') ?? []) : [];
    const names = paths.flatMap((path) => path.split('.'));
    const included = new Set();
    let hasOmitted = false;
    for (const path of paths) {
      let level = [primary ?? []].flat();
      for (const name of path.split('.')) {
        if (level.some(({ relationships }) => !(name in relationships)))
          return refusal(400, 'No such include.', 'include');
        hasOmitted ||= level.some(
          (each) => membersOf(each, name).length < [each.relationships[name] ?? []].flat().length,
        );
        level = level.flatMap((each) => membersOf(each, name));
        for (const each of level) if (![primary].flat().includes(each)) included.add(each);
      }
    }
    const data = Array.isArray(primary)
      ? primary.map((each) => show(each, asked, names))
      : primary && show(primary, asked, names);
    const meta = hasOmitted && style.omitted ? { meta: { ...more.meta, omitted: style.omitted } } : {};
    return document(
      { data, included: [...included].map((each) => show(each, asked, names)), ...more, ...meta },
      status,
    );
  }

  function collection(all, asked) {
    const { query, url, root } = asked;
    const valueIn = (each, name) => (name === 'id' ? each.id : (each.attributes[name] ?? each.relationships[name]?.id));
    const textOf = style.textOf ?? String;
    const matching = all.filter((each) =>
      style.filters(query).every(([name, values]) => values.includes(textOf(valueIn(each, name)))),
    );
    const [, descending, key] = /^(-?)(.*)/.exec(query.get(style.sort) ?? '');
    if (key) matching.sort((a, b) => String(valueIn(a, key)).localeCompare(valueIn(b, key)) * (descending ? -1 : 1));
    const size = Math.min(Number(query.get(style.size) ?? style.usualSize), style.largestSize ?? 100);
    const start = style.offset
      ? Number(query.get(style.offset) ?? 0)
      : (Number(query.get(style.number) ?? 1) - 1) * size;
    const next = new URL(root + url.pathname.slice(style.base.length) + url.search);
    next.searchParams.set(style.offset ?? style.number, style.offset ? start + size : start / size + 2);
    const page = matching.slice(start, start + size).filter(style.canRead);
    const figures = {
      next: start + size < matching.length ? next.href : null,
      total: matching.length,
      count: page.length,
    };
    return compound(page, asked, style.paging(figures));
  }

  function answer(method, path, body, asked) {
    const type = [...new Set([...rows.map((each) => each.type), ...(style.emptyTypes ?? [])])].find((each) =>
      `${path}/`.startsWith(`${style.pathOf(each)}/`),
    );
    if (type === undefined) return refusal(404, 'Not found.');
    const [segment, ...rest] = path.slice(style.pathOf(type).length + 1).split('/');
    const linkages = Object.fromEntries(
      Object.entries(body?.data?.relationships ?? {}).map(([name, { data }]) => [name, data]),
    );
    if (!segment && method === 'GET')
      return collection(
        rows.filter((each) => each.type === type),
        asked,
      );
    if (!segment) {
      const model = rows.find((each) => each.type === type);
      const empty = Object.entries(model.relationships).map(([name, data]) => [name, Array.isArray(data) ? [] : null]);
      rows.push(
        row(type, style.idFor?.(type, rows.length + 100) ?? rows.length + 100, body.data.attributes, {
          ...Object.fromEntries(empty),
          ...linkages,
        }),
      );
      return compound(rows.at(-1), asked, {}, 201);
    }
    const one = rows.find((each) => each.type === type && style.segmentOf(each) === segment);
    const name = rest.at(-1);
    if (!one || (name && !(name in one.relationships))) return refusal(404, 'Not found.');
    if (!style.canRead(one)) return refusal(403, 'Not allowed.');
    if (rest.length === 1)
      return Array.isArray(one.relationships[name])
        ? collection(membersOf(one, name), asked)
        : compound(membersOf(one, name)[0] ?? null, asked);
    if (rest.length === 2 && method === 'GET') return document({ data: one.relationships[name] });
    if (rest.length === 2) {
      const others = () => one.relationships[name].filter(({ id }) => !body.data.some((each) => each.id === id));
      one.relationships[name] = method === 'PATCH' ? body.data : [...others(), ...(method === 'POST' ? body.data : [])];
      return new Response(null, { status: 204 });
    }
    if (method === 'DELETE') return rows.splice(rows.indexOf(one), 1) && new Response(null, { status: 204 });
    if (method === 'PATCH' && body.data.id !== one.id) return refusal(409, 'The ids differ.');
    Object.assign(one.attributes, body?.data.attributes);
    Object.assign(one.relationships, linkages);
    return compound(one, asked);
  }

  async function handler(request) {
    const { method, headers } = request;
    const url = new URL(request.url);
    const path = url.pathname.slice(style.base.length + 1).replace(/\/$/, '');
    const body = request.body && (await request.json());
    const asked = {
      method,
      headers,
      url,
      path,
      body,
      query: url.searchParams,
      root: style.publicUrl ?? url.origin + style.base,
    };
    requests.push({ ...asked, line: `${method} ${path}${decodeURIComponent(url.search)}` });
    const tools = { collection: (all) => collection(all, asked), one: (each) => compound(each, asked) };
    return style.guard?.(asked, tools) ?? answer(method, path, body, asked);
  }
  const origin = await serveFetch(Object.assign(handler, { isMock: true }));
  return { url: origin + style.base, origin, requests, lines: () => requests.splice(0).map(({ line }) => line) };
}
