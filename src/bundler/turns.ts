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
  /** Builds that share a plugin, and run side by side, bring the same keys. */
  private readonly waiting = new Map<string, (() => void)[]>();
  private idlePolls = 0;

  /** `isEveryoneHere` tells whether no other task can join those that are waiting. */
  take<T>(key: string, work: () => T, isEveryoneHere: () => boolean): Promise<T> {
    const isFirst = this.waiting.size === 0;
    const turn = new Promise<void>((resolve) => this.waiting.set(key, [...(this.waiting.get(key) ?? []), resolve]));
    this.noteProgress();
    if (isFirst) void this.release(isEveryoneHere);
    return turn.then(work);
  }

  isWaiting(key: string): boolean {
    return this.waiting.has(key);
  }

  noteProgress(): void {
    this.idlePolls = 0;
  }

  private async release(isEveryoneHere: () => boolean): Promise<void> {
    // The others may be waiting for us: the CommonJS plugin loads a dependency before it finishes with the importer.
    while (!isEveryoneHere() && this.idlePolls++ < POLLS_OF_PATIENCE) await sleep(POLL_MILLISECONDS);
    for (const key of [...this.waiting.keys()].sort()) for (const resume of this.waiting.get(key)!) resume();
    this.waiting.clear();
  }
}
