import { postgraphile } from 'postgraphile';
import { makePgService } from 'postgraphile/adaptors/pg';
import { grafserv } from 'postgraphile/grafserv/node';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';
import { makeV4Preset } from 'postgraphile/presets/v4';
import { serve } from '../serve.js';

const instance = postgraphile({
  // The second preset gives it the same names as version 4, so that one query serves both.
  extends: [PostGraphileAmberPreset, makeV4Preset({ simpleCollections: 'only', graphiql: false })],
  pgServices: [makePgService({ connectionString: process.env.DATABASE_URL, schemas: ['public'], pubsub: false })],
  grafserv: { watch: false, websockets: false },
});
await instance.getSchema();
serve(instance.createServ(grafserv).createHandler());
