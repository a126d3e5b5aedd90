import pg from 'pg';

/**
 * Gives the suite a database of its own, whose locale sorts unlike bytes, so that a test fails if any answer depends
 * on it. Where that cannot be made, each test still has a schema of its own in the database given.
 */
export default async function setUp({ provide }) {
  const given = process.env.TEST_DATABASE_URL ?? 'postgresql://postgres@127.0.0.1:5432/postgres';
  const client = new pg.Client(given);
  await client.connect();
  const name = `teamsheet_test_${process.pid}_${Date.now()}`;
  const url = new URL(given);
  const isOwn = await client
    .query(`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8' LOCALE_PROVIDER icu ICU_LOCALE 'sv-SE'`)
    .then(
      () => true,
      () => false,
    );
  if (isOwn) {
    url.pathname = `/${name}`;
    // Nothing in the suite crashes the server, so a commit need not wait for the disk. The fault run has its own server.
    await client.query(`ALTER DATABASE ${name} SET synchronous_commit = off`);
  }
  provide('postgresUrl', url.href);

  return async () => {
    if (isOwn) await client.query(`DROP DATABASE ${name} WITH (FORCE)`);
    await client.end();
  };
}
