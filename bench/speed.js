/** `npm run bench`; see docs/benchmark.md. */
import { start } from './lib/start.js';

await start(() => import('./lib/benchmark.js'));
