// Adds examples of requests to the paths of an OpenAPI description.

export interface OperationExample {
  /** Values for query parameters, by name. */
  readonly query?: Readonly<Record<string, unknown>>;
  /** The body, in the first of the operation's media types. */
  readonly body?: unknown;
}

export interface Examples {
  /** An id that a resource of any type is likely to have. */
  readonly id: string;
  /** By `operationId`. */
  readonly operations: Readonly<Record<string, OperationExample>>;
}

interface Parameter {
  readonly name: string;
  readonly schema: { readonly type?: unknown };
}

interface Operation {
  readonly operationId: string;
  readonly parameters?: readonly Parameter[];
  readonly requestBody?: { readonly content: Readonly<Record<string, object>> };
}

function mapValues<Value>(
  record: Readonly<Record<string, Value>>,
  change: (value: Value, key: string) => unknown,
): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

function withExample(operation: Operation, { query = {}, body }: OperationExample = {}): object {
  const { parameters, requestBody } = operation;
  const [firstType] = Object.keys(requestBody?.content ?? {});
  return {
    ...operation,
    parameters: parameters?.map((each) =>
      Object.hasOwn(query, each.name) ? { ...each, example: query[each.name] } : each,
    ),
    requestBody: requestBody && {
      ...requestBody,
      content: mapValues(requestBody.content, (media, type) =>
        type === firstType && body !== undefined ? { ...media, example: body } : media,
      ),
    },
  };
}

export function withExamples(
  paths: Readonly<Record<string, Readonly<Record<string, unknown>>>>,
  { id, operations }: Examples,
): object {
  const withId = (parameter: Parameter): object => ({
    ...parameter,
    example: parameter.schema.type === 'integer' ? Number(id) : id,
  });
  return mapValues(paths, (item) =>
    mapValues(item, (member, key) => {
      // The id is the only parameter that the operations of a path share.
      if (key === 'parameters') return (member as Parameter[]).map(withId);
      const operation = member as Operation;
      return withExample(operation, operations[operation.operationId]);
    }),
  );
}
