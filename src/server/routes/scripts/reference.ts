// Runs in the browser. A page holds the source text of this function, so it may use nothing else of the server's.

import type { StoredToken } from './stored-token.js';

type Json = Readonly<Record<string, unknown>>;
type SwaggerUi = (options: object) => { preauthorizeApiKey(scheme: string, token: string): void };

/** The parts of React and Immutable.js that Swagger UI hands to a plugin, and that are used here. */
interface System {
  readonly React: {
    createElement(type: unknown, props: object | null, ...children: unknown[]): unknown;
    useState(initial: boolean): [boolean, (value: boolean) => void];
  };
}
interface ParameterList {
  readonly size: number;
  filter(keep: (parameter: ReadonlyMap<string, unknown>) => boolean): ParameterList;
}

/** Starts Swagger UI, with a plugin that keeps it from freezing when an operation is opened. */
export function startReference(swaggerUi: SwaggerUi, token: StoredToken): void {
  const at = (root: unknown, path: readonly string[]): unknown =>
    path.reduce((parent, key) => (parent as Json | undefined)?.[key], root);

  /** Replaces each `$ref` with its schema, except within that schema itself. */
  function dereference(value: unknown, spec: Json, enclosing: readonly string[] = []): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => dereference(item, spec, enclosing));
    const { $ref, ...siblings } = value as Json;
    if (typeof $ref !== 'string')
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, dereference(item, spec, enclosing)]));
    if (enclosing.includes($ref)) return value;
    const target = dereference(at(spec, $ref.split('/').slice(1)), spec, [...enclosing, $ref]);
    return { ...(target as Json), ...siblings, $$ref: $ref }; // Swagger UI names a schema by its `$$ref`.
  }

  /** Swagger UI takes a required parameter that has a list of types for empty, whatever is typed in it. */
  function withoutTypeList(parameter: Json): Json {
    const { type, ...schema } = parameter.schema as Json;
    if (!parameter.required || !Array.isArray(type)) return parameter;
    return { ...parameter, schema: { ...schema, anyOf: type.map((each) => ({ type: each })) } };
  }

  /** Swagger UI's own resolver for OpenAPI 3.1 converts the whole description again for each operation. */
  async function resolveSubtree(spec: Json, path: readonly string[]): Promise<object> {
    const subtree = dereference(at(spec, path), spec) as Json | undefined;
    if (path[0] !== 'paths' || path.length !== 3) return { spec: subtree, errors: [] };
    const shared = at(spec, [...path.slice(0, 2), 'parameters']);
    const parameters = [shared ?? [], subtree?.parameters ?? []].flat() as Json[];
    return { spec: { ...subtree, parameters: parameters.map(withoutTypeList) }, errors: [] };
  }

  const isNested = (parameter: ReadonlyMap<string, unknown>): boolean =>
    parameter.get('style') === 'deepObject' || String(parameter.get('name')).includes('][');

  /** Each row is slow to draw, and a collection has hundreds that are nested, such as `filter[name][contains]`. */
  function foldParameters(Parameters: unknown, { React }: System) {
    return (props: { parameters: ParameterList }) => {
      const [isUnfolded, setUnfolded] = React.useState(false);
      const all = props.parameters;
      const parameters = all.filter((each) => isUnfolded || each.get('required') === true || !isNested(each));
      const button = {
        type: 'button',
        className: 'btn',
        style: { margin: '0 20px 20px' },
        onClick: () => setUnfolded(true),
      };
      return React.createElement(
        'div',
        null,
        React.createElement(Parameters, { ...props, parameters }),
        parameters.size < all.size && React.createElement('button', button, `Show all ${all.size} parameters`),
      );
    };
  }

  const domNode = document.getElementById('reference') as HTMLElement;
  const ui = swaggerUi({
    domNode,
    url: domNode.dataset.url,
    validatorUrl: null,
    plugins: [{ fn: { resolveSubtree }, wrapComponents: { parameters: foldParameters } }],
    onComplete: () => token.read() && ui.preauthorizeApiKey('bearer', token.read()),
  });
}
