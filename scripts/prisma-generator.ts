// A Prisma generator. It writes the description of the tables that the store is driven by, and the schema for PostgreSQL.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import helper from '@prisma/generator-helper';
import { describeTables, problemsOf, tablesModule } from './prisma-tables.js';

function forPostgresql(schema: string): string {
  const models = schema
    .replace(/^generator tables \{[^}]*\}\n+/m, '')
    .replace('provider = "sqlite"', 'provider = "postgresql"')
    .replace(/(output +=) "(.*)sqlite"/, '$1 "../$2postgresql"');
  return `// Generated from ../schema.prisma. Edit that file instead.\n\n${models}`;
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

helper.generatorHandler({
  onManifest: () => ({ prettyName: 'the description of the tables' }),
  async onGenerate({ dmmf: { datamodel }, datamodel: schema, generator, schemaPath }) {
    const problems = problemsOf(datamodel);
    if (problems.length > 0)
      throw new Error(
        `See "Adding an entity" in docs/architecture.md.\n${problems.map((each) => `- ${each}\n`).join('')}`,
      );
    write(join(generator.output?.value ?? '.', 'tables.ts'), tablesModule(describeTables(datamodel)));
    write(join(dirname(schemaPath), 'postgresql/schema.prisma'), forPostgresql(schema));
  },
});
