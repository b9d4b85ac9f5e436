/** `npm run bench:build`; see docs/benchmark.md. */
import { start } from './lib/start.js';

await start(() => import('./build-cost/main.js'));
