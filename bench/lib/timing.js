/**
 * Times variants against the original. Each has its own process, and they take short turns, so that whatever else the
 * machine is doing falls on both sides of a ratio. One round of turns gives one ratio for each variant.
 */
import { SEEDS } from '../workloads/index.js';
import { bundleFile, HARNESS } from './paths.js';
import { Runner } from './runner.js';
import { median } from './statistics.js';

export const EFFORTS = {
  quick: { launches: 1, rounds: 6 },
  normal: { launches: 3, rounds: 4 },
  thorough: { launches: 9, rounds: 6 },
};

const WARM_UP_TURN = 20;

/** The runners of one launch of one engine, by variant. */
class Launch {
  #runners = new Map();

  constructor(engine) {
    this.engine = engine;
  }

  /** Asks the runner of `cell`. A failure is recorded in the cell, which then takes no further part. */
  async ask(cell, ...command) {
    if (cell.error) return undefined;
    if (!this.#runners.has(cell.variant)) this.#runners.set(cell.variant, new Runner(this.engine.command));
    try {
      return await this.#runners.get(cell.variant).ask(...command);
    } catch (error) {
      this.#runners.delete(cell.variant);
      cell.error = error.message;
      return undefined;
    }
  }

  pin() {
    for (const runner of this.#runners.values()) runner.pin();
  }

  async stop() {
    await Promise.all([...this.#runners.values()].map((runner) => runner.stop()));
    this.#runners.clear();
  }
}

/** No variant always goes first, or always follows the same one. */
function orderOfRound(cells, round) {
  const first = (round >> 1) % cells.length;
  const rotated = [...cells.slice(first), ...cells.slice(0, first)];
  return round % 2 === 0 ? rotated : rotated.reverse();
}

async function warmUp(launch, cells) {
  const { warmUp: budget, wallClock } = launch.engine;
  if (budget === 0) return;
  // A budget of processor time buys the same work however many processes run at once.
  if (!wallClock) return void (await Promise.all(cells.map((cell) => launch.ask(cell, 'turn', budget))));
  // JavaScriptCore's speed goes through phases that follow the clock, so all the processes must have the same past.
  launch.pin();
  for (let left = budget; left > 0; left -= WARM_UP_TURN)
    for (const cell of cells) await launch.ask(cell, 'turn', Math.min(left, WARM_UP_TURN));
}

async function takeTurns(launch, cells, effort) {
  const { turn, roundsFactor = 1 } = launch.engine;
  await warmUp(launch, cells);
  launch.pin();
  const firstRound = cells[0].times.length;
  for (let round = firstRound; round < firstRound + effort.rounds * roundsFactor; round++) {
    for (const cell of orderOfRound(cells, round)) cell.times.push(await launch.ask(cell, 'turn', turn));
  }
}

/** Loads the cells, of which the first is the original, lets `work` run them, and compares their last results. */
async function runAndCompare(launch, cells, seed, work) {
  const askAll = (commandOf) => Promise.all(cells.map((cell) => launch.ask(cell, ...commandOf(cell))));
  await askAll(({ workload, variant }) => ['load', [HARNESS, bundleFile(workload, variant)], seed]);
  await work();
  const results = await askAll(() => ['result']);
  cells.forEach((cell, index) => {
    cell.digest = results[index];
    if (cells[0].error) cell.error ??= 'The original failed.';
    if (cell.digest !== results[0]) cell.error ??= `Wrong result: checksum ${cell.digest}, not ${results[0]}.`;
  });
  if (!launch.engine.reusable) await launch.stop();
}

/**
 * Runs `plan`, a list of `{ workload, variants }`, on one engine. Without an `effort` it only compares results.
 * Returns a cell for each workload and variant, the original included: `{ workload, variant }` with an `error`, or
 * with the `digest` of the result and, if timed, the `speedUp` and the `milliseconds` of one run.
 */
export async function measure(engine, plan, effort, onProgress) {
  const rows = plan.map(({ workload, variants }) =>
    ['original', ...variants].map((variant) => ({ workload, variant, times: [] })),
  );
  // Launches are the outer loop, so that a busy minute cannot fall on all the samples of one workload.
  for (let index = 0; index < (effort?.launches ?? 1); index++) {
    const launch = new Launch(engine);
    try {
      for (const cells of rows) {
        onProgress(`${engine.title}, launch ${index + 1}: ${cells[0].workload}`);
        await runAndCompare(launch, cells, SEEDS.time, () =>
          effort ? takeTurns(launch, cells, effort) : Promise.all(cells.map((cell) => launch.ask(cell, 'turn', 0))),
        );
      }
    } finally {
      await launch.stop();
    }
  }
  return rows.flatMap((cells) =>
    cells.map(({ times, ...cell }) => {
      if (cell.error || !effort) return cell;
      const ratios = times.map((time, round) => cells[0].times[round] / time);
      return { ...cell, speedUp: median(ratios), milliseconds: median(times) };
    }),
  );
}
