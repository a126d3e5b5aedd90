// `teamsheet schema`.

import { printSchema } from 'graphql';
import { createSchema } from '../../graphql/schema.js';
import { subgraphSdlOf } from '../../graphql/subgraph.js';
import { loadOptions, type ServerFlags } from '../config-file.js';
import { withStore } from '../with-store.js';

export async function printSdl(flags: ServerFlags): Promise<void> {
  const { env, federation, ...extension } = await loadOptions(flags);
  await withStore({ env }, async (store) => {
    const schema = createSchema((await store.sport.current()).sport, undefined, extension, federation);
    console.log(subgraphSdlOf(schema) ?? printSchema(schema));
  });
}
