import { setUp } from './setup.js';

/** Sets up, and only then loads a command, whose imports may not have been installed before. */
export async function start(loadCommand) {
  try {
    setUp();
    const { main } = await loadCommand();
    process.exitCode = (await main(process.argv.slice(2))) ? 0 : 1;
  } catch (error) {
    console.error(`bench: ${error.message}`);
    process.exitCode = 2;
  }
}
