// The gateway's own directives and types.

import { parse } from 'graphql';

export const DEFINITIONS = parse(`
"Serves a type from the upstream's resources. Its root fields have the usual names, unless others are given here."
directive @resource(
  "The resource type, as the upstream's documents have it."
  type: String!
  "The name of its upstream, if there are several."
  upstream: String
  "The parameter of its collection that takes a list of ids, such as filter[id]."
  batch: String
  "Where its collection is, below the upstream's URL, if not at its type."
  path: String
  "Where one resource is, with {id}, if not below its collection."
  item: String
  one: String
  many: String
  create: String
  update: String
  delete: String
  "False if it has no collection."
  listed: Boolean = true
  "False if one resource cannot be read by its id."
  byId: Boolean = true
  "The parameters never to send for it: fields, include, or one path, as include=author.books."
  refuses: [String!] = []
) on OBJECT

"The name that the upstream has for a field or a value."
directive @member(name: String!) on FIELD_DEFINITION | INPUT_FIELD_DEFINITION | ENUM_VALUE

"Makes a field tell about a resource, instead of being one of its members."
directive @about(its: About!) on FIELD_DEFINITION

enum About {
  "The resource's own meta."
  META
  "The meta of the identifier that led to it."
  IDENTIFIER_META
  "The fields that the upstream left out, which would otherwise look like null."
  NOT_SENT
  "The members of the selected relationships that are gone, or may not be read."
  OMITTED
}

"Answers a field with a request. An argument fills its {place} in the path, or else is a query parameter."
directive @request(
  method: RequestMethod = GET
  path: String!
  "The name of the upstream that the path is on, if not that of the result."
  upstream: String
  "The resource type that the input is sent as, if not that of the result."
  type: String
  "True if 202 Accepted is this write's usual answer, and so is no error."
  async: Boolean = false
) on FIELD_DEFINITION

enum RequestMethod { GET POST PATCH PUT DELETE }

"The query parameter that an argument is sent as."
directive @parameter(name: String!, lists: UpstreamLists) on ARGUMENT_DEFINITION

"Sends an id, or a list of them, as the members of a relationship. A ResourceIdentifier needs no type."
directive @linkage(type: String) on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION

"Where a relationship is written, with {id}, if not at relationships/NAME below its resource."
directive @relationship(path: String!) on FIELD_DEFINITION

"The include paths that a field's request may have, and whether it may have fields[TYPE]."
directive @supports(include: [String!], fields: Boolean = true) on FIELD_DEFINITION

"How a collection is paged. That of a field replaces its type's, which replaces that of Query."
directive @paging(
  "The parameter for the size of a page, which first is sent as."
  size: String
  "Where there is no next link: the parameter for a page's number."
  number: String
  "The number of the first page."
  from: Int = 1
  "Where there is no next link: the parameter for how many resources to skip."
  offset: String
  "The parameter for the value at next, if that is a cursor and not a link."
  cursor: String
  "Where a document has its next link."
  next: String = "links.next"
  "Where a document has the size of the whole collection, if not in a usual place."
  total: String
  "On Query: the name of the upstream that it holds for, if not for all."
  upstream: String
) repeatable on SCHEMA | OBJECT | FIELD_DEFINITION

"The upstream's conventions. It goes on Query, or on the schema."
directive @upstream(
  "The name of the upstream that they hold for, if not for all."
  name: String
  lists: UpstreamLists = COMMAS
  booleans: UpstreamBooleans = WORDS
  ids: UpstreamIds = SEGMENTS
  fieldsets: UpstreamFieldsets = MEMBERS
  "What is sent as Accept and Content-Type."
  mediaType: String = "application/vnd.api+json"
) repeatable on SCHEMA | OBJECT

enum UpstreamLists {
  "a=1,2"
  COMMAS
  "a[]=1&a[]=2"
  BRACKETS
  "a=1&a=2"
  REPEATED
}

enum UpstreamBooleans {
  "true and false"
  WORDS
  "1 and 0"
  DIGITS
}

enum UpstreamIds {
  "An id is one segment of its resource's URL."
  SEGMENTS
  "An id is its resource's path, such as /api/books/1."
  PATHS
}

enum UpstreamFieldsets {
  "fields[TYPE] names attributes and relationships."
  MEMBERS
  "The same, but it may not be empty."
  NONEMPTY
  "It names only attributes."
  ATTRIBUTES
  "It names only attributes, and none is sent without it."
  REQUIRED
}

"Any JSON value."
scalar JSON

type PageInfo {
  hasNextPage: Boolean!
  hasPreviousPage: Boolean!
  startCursor: String
  "Pass it as after, for the next page. It is null on the last."
  endCursor: String
}

"A member of a relationship that may lead to several types."
input ResourceIdentifier {
  type: String!
  id: ID!
  meta: JSON
}`);
