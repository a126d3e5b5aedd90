// Schemas shaped like two public ones: an atlas keyed by codes, and a space line that pages by its own cursor.

import { makeExecutableSchema } from '@graphql-tools/schema';
import { GraphQLError } from 'graphql';
import { range } from '../support/api.js';

export const ATLAS_RESOURCES = {
  Country: {
    type: 'countries',
    id: 'code',
    rename: { type: 'kind', continent: 'land-mass', languages: 'tongues' },
    one: 'country',
    many: 'countries',
    create: 'addCountry',
    update: 'editCountry',
    delete: 'dropCountry',
  },
  Continent: {
    type: 'continents',
    id: 'code',
    rename: { name: 'title', countries: 'members' },
    one: 'continent',
    many: 'continents',
    update: 'touchContinent',
    relationships: { countries: { inverse: 'continent' } },
  },
  Language: { type: 'languages', id: 'code', one: 'language' },
};

export function atlas() {
  const continents = [
    { code: 'EU', name: 'Europe' },
    { code: 'AS', name: 'Asia' },
  ];
  const languages = ['fr', 'nl', 'ja'].map((code) => ({ code }));
  const countries = [
    { code: 'FR', name: 'France', type: 'REPUBLIC', continentCode: 'EU', languageCodes: ['fr'] },
    { code: 'BE', name: 'Belgium', type: 'MONARCHY', continentCode: 'EU', languageCodes: ['fr', 'nl'] },
    { code: 'JP', name: 'Japan', type: 'MONARCHY', continentCode: 'AS', languageCodes: ['ja'] },
  ];
  const byCode = (rows, code) => rows.find((row) => row.code === code);
  const passes = (value, { eq, in: among }) => (among ? among.includes(value) : value === eq);
  const matches = (country, { and = [], not, continent, ...own }) =>
    and.every((part) => matches(country, part)) &&
    !(not && matches(country, not)) &&
    (!continent || passes(country.continentCode, continent)) &&
    Object.entries(own).every(([name, operators]) => passes(country[name], operators));
  const refusal = (...path) =>
    new GraphQLError('No', { extensions: { code: 'BAD_USER_INPUT', faults: [{ path, message: 'Not that one' }] } });

  const schema = makeExecutableSchema({
    typeDefs: `
      enum Government { REPUBLIC, MONARCHY, ANARCHY }
      type Subdivision { code: ID!, name: String! }
      type Country {
        code: ID!, name(lang: String): String!, type: Government!, subdivisions: [Subdivision!]
        continent: Continent, languages: [Language!]!
      }
      type Continent { code: ID!, name: String!, countries: [Country!]! }
      type Language { code: ID!, countries: [Country!]! }
      input Words { eq: String, in: [String!] }
      input Codes { eq: ID, in: [ID!] }
      input Governments { eq: Government }
      input CountryFilter { code: Words, type: Governments, continent: Codes, and: [CountryFilter!], not: CountryFilter }
      input CountryMatch { type: Governments }
      input ContinentFilter { name: Words, countries: CountryMatch }
      enum CountrySort { CODE_ASC, CODE_DESC, TYPE_ASC, TYPE_DESC, CONTINENT_CODE_ASC, CONTINENT_CODE_DESC }
      input CountryChanges { code: ID!, name: String, type: Government!, continentCode: ID, languageCodes: [ID!] }
      type Query {
        country(code: ID!): Country, countries(filter: CountryFilter = {}, sort: CountrySort): [Country!]!
        continent(code: ID, name: String): Continent, continents(filter: ContinentFilter = {}): [Continent!]!
        language(code: ID!): Language
      }
      type Mutation {
        addCountry(code: ID!, name: String!, type: Government!, continentCode: ID, languageCodes: [ID!] = []): Country
        editCountry(input: CountryChanges!): Country, dropCountry(countryCode: ID!): Boolean
        touchContinent(code: ID!): Continent
      }`,
    resolvers: {
      Query: {
        country: (_root, { code }) => byCode(countries, code),
        continent: (_root, { code }) => byCode(continents, code),
        language: (_root, { code }) => byCode(languages, code),
        countries(_root, { filter, sort }) {
          if (filter.type?.eq === 'ANARCHY') throw refusal('type');
          const key = { CODE: 'code', TYPE: 'type', CONTINENT_CODE: 'continentCode' }[
            sort?.replace(/_(ASC|DESC)$/, '')
          ];
          const found = countries.filter((country) => matches(country, filter));
          return key ? found.sort((a, b) => a[key].localeCompare(b[key]) * (sort.endsWith('DESC') ? -1 : 1)) : found;
        },
        continents: (_root, { filter }) =>
          continents.filter(
            ({ code, name }) =>
              (!filter.name || passes(name, filter.name)) &&
              countries.some((each) => each.continentCode === code && matches(each, filter.countries ?? {})),
          ),
      },
      Country: {
        continent: ({ continentCode }) => byCode(continents, continentCode),
        languages: ({ languageCodes }) => languageCodes.map((code) => byCode(languages, code)),
      },
      Continent: { countries: ({ code }) => countries.filter(({ continentCode }) => continentCode === code) },
      Language: { countries: ({ code }) => countries.filter(({ languageCodes }) => languageCodes.includes(code)) },
      Mutation: {
        addCountry: (_root, country) => countries[countries.push(country) - 1],
        editCountry(_root, { input }) {
          if (input.type === 'ANARCHY') throw refusal('type');
          if (input.continentCode === 'XX') throw refusal('continentCode');
          return Object.assign(byCode(countries, input.code), input);
        },
        dropCountry: (_root, { countryCode }) =>
          Boolean(countries.splice(countries.indexOf(byCode(countries, countryCode)), 1)),
        touchContinent: (_root, { code }) => byCode(continents, code),
      },
    },
  });
  return { schema, countries };
}

export const LAUNCH_PAGING = { size: 'pageSize', after: 'after', cursor: 'cursor', hasMore: 'hasMore' };

export function spaceLine() {
  const launches = range(45).map((id) => ({ id, site: `Pad ${id}`, rocket: { id: 'r1', type: 'heavy' } }));
  function page(_source, { pageSize = 20, after }) {
    const start = after ? Number(after.slice('at.'.length)) : 0;
    const found = launches.slice(start, start + pageSize);
    const end = start + found.length;
    return { launches: found, cursor: found.length > 0 ? `at.${end}` : null, hasMore: end < launches.length };
  }
  return makeExecutableSchema({
    typeDefs: `
      enum PatchSize { SMALL, LARGE }
      type Mission { name: String, patch(size: PatchSize): String }
      type Rocket { id: ID!, type: String, flights(pageSize: Int, after: String): LaunchConnection! }
      type Launch { id: ID!, site: String, mission: Mission, rocket: Rocket }
      type LaunchConnection { cursor: String, hasMore: Boolean!, launches: [Launch]! }
      type Query { launches(pageSize: Int, after: String): LaunchConnection!, launch(id: ID!): Launch }`,
    resolvers: { Query: { launches: page, launch: (_root, { id }) => launches[id - 1] }, Rocket: { flights: page } },
  });
}
