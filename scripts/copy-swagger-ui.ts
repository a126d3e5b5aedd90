// Copies what the reference page needs of Swagger UI, with its licences. As a dependency it would be six times the size,
// and would bring an install script, which pnpm refuses.

import { cpSync } from 'node:fs';

for (const name of ['swagger-ui.css', 'swagger-ui-bundle.js', 'swagger-ui-bundle.js.LICENSE.txt', 'LICENSE', 'NOTICE'])
  cpSync(`node_modules/swagger-ui-dist/${name}`, `dist/swagger-ui/${name}`);
