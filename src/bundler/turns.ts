import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MILLISECONDS = 2;
/** Counted in polls, so that time spent computing is not taken for a standstill. */
const POLLS_OF_PATIENCE = 150;

/**
 * Puts work in a fixed order. A bundler calls its hooks as files happen to arrive, but whatever draws on a shared
 * budget must do so in the same order in every build. So work waits until nothing else is under way, and then all that
 * has gathered runs in the order of its keys.
 */
export class Turns {
  private readonly waiting = new Map<string, () => void>();

  /** `countOthers` tells how many tasks may yet join those that are waiting. */
  take<T>(key: string, work: () => T, countOthers: (waiting: ReadonlySet<string>) => number): Promise<T> {
    const turn = new Promise<void>((resolve) => this.waiting.set(key, resolve));
    if (this.waiting.size === 1) void this.release(countOthers);
    return turn.then(work);
  }

  private async release(countOthers: (waiting: ReadonlySet<string>) => number): Promise<void> {
    let [state, idlePolls] = ['', 0];
    // The others may be waiting for us: the CommonJS plugin loads a dependency before it finishes with the importer.
    while (idlePolls < POLLS_OF_PATIENCE) {
      const others = countOthers(new Set(this.waiting.keys()));
      if (others === 0) break;
      const now = `${others} ${this.waiting.size}`;
      [state, idlePolls] = [now, now === state ? idlePolls + 1 : 0];
      await sleep(POLL_MILLISECONDS);
    }
    for (const key of [...this.waiting.keys()].sort()) this.waiting.get(key)!();
    this.waiting.clear();
  }
}
