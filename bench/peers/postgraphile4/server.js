import library from 'postgraphile';
import { serve } from '../serve.js';

const handler = library.postgraphile(process.env.DATABASE_URL, 'public', {
  disableQueryLog: true,
  simpleCollections: 'only',
  graphiql: false,
  watchPg: false,
});
await handler.getGraphQLSchema();
serve(handler);
