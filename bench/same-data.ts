import { deepStrictEqual, ok } from 'node:assert';
import { answerTo } from './load.js';
import type { Server } from './processes.js';
import { type Dialect, INPUTS, WORKLOADS } from './workloads.js';

interface Item {
  readonly id: string | number;
  readonly name: string;
  readonly position: string;
  readonly skills: readonly { readonly skill: string; readonly value: number }[];
  readonly memberships?: readonly { readonly number: number; readonly player: Item }[];
}

interface Identifier {
  readonly type: string;
  readonly id: string | number;
}
interface ResourceObject extends Identifier {
  readonly attributes: object;
  readonly relationships?: Readonly<Record<string, { readonly data?: Identifier | Identifier[] }>>;
}

/** A compound document as trees, along the paths that the workloads include. */
function treesOf(data: ResourceObject[], included: ResourceObject[]): unknown[] {
  const byKey = new Map(included.map((each) => [`${each.type} ${each.id}`, each]));
  const tree = ({ id, attributes, relationships }: ResourceObject): object => {
    const name = 'number' in attributes ? 'player' : 'position' in attributes ? 'skills' : 'memberships';
    const linkage = relationships?.[name]?.data;
    const follow = ({ type, id }: Identifier): object => tree(byKey.get(`${type} ${id}`) as ResourceObject);
    return { id, ...attributes, [name]: Array.isArray(linkage) ? linkage.map(follow) : linkage && follow(linkage) };
  };
  return data.map(tree);
}

function itemsIn(answer: { data: Record<string, unknown>; included?: ResourceObject[] } | Item[]): Item[] {
  if (Array.isArray(answer)) return answer;
  if (answer.included) return treesOf([answer.data].flat() as unknown as ResourceObject[], answer.included) as Item[];
  const root = Object.values(answer.data)[0] as Item | Item[] | { nodes: Item[] };
  return 'nodes' in root ? root.nodes : [root].flat();
}

/** What every server must agree on. The order of nested lists is left free, so that no peer has to sort them. */
function essence({ id, name, position, skills, memberships }: Item): string {
  if (!position)
    return `${id} ${name}: ${memberships?.map(({ number, player }) => `${number} ${essence(player)}`).sort()}`;
  return `${id} ${name} ${position.toLowerCase()} (${skills.map(({ skill, value }) => `${skill.toLowerCase()} ${value}`).sort()})`;
}

export async function assertSameData(
  contenders: readonly { name: string; server: Server; dialect: Dialect }[],
): Promise<void> {
  for (const workload of WORKLOADS) {
    for (const input of [0, 1, -1].map((index) => INPUTS[workload].at(index) ?? 0)) {
      let expected: string[] | undefined;
      for (const { name, server, dialect } of contenders) {
        const found = itemsIn(await answerTo(server, dialect[workload](input))).map(essence);
        expected ??= found;
        ok(found.length === { a: 1, b: 50, c: 10 }[workload], `${name} gave ${found.length} items for (${workload})`);
        deepStrictEqual(found, expected, `${name} gave other data for (${workload})`);
      }
    }
  }
}
