// `npm run dev` starts its next server ahead of time, with this file as `--import`. It loads the slowest packages, which
// saves each restart about a second, and then holds back the server's own code until that has been compiled.

import { once } from 'node:events';

const SLOW_PACKAGES = ['graphql', 'graphql-yoga', 'zod', 'jose', 'pino', '@prisma/client/runtime/client'];

await Promise.all([once(process, 'message'), ...SLOW_PACKAGES.map((name) => import(name))]);
