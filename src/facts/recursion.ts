/** Memoised questions that ask one another, in chains of any length and in cycles, on a stack of bounded depth. */
const DEEPEST_CHAIN = 40;

class Postponed {
  constructor(readonly resume: () => void) {}
}

export class Recursion {
  private depth = 0;

  /** A question that leads back to itself gets `cautious`, which must be a safe answer to anything. */
  memoise<Key, Answer>(compute: (key: Key) => Answer, cautious: Answer): (key: Key) => Answer {
    const answers = new Map<Key, Answer>();
    const run = (key: Key): Answer => {
      answers.set(key, cautious);
      const answer = compute(key);
      answers.set(key, answer);
      return answer;
    };
    return (key) => {
      if (answers.has(key)) return answers.get(key)!;
      if (this.depth >= DEEPEST_CHAIN) throw new Postponed(() => run(key));
      this.depth++;
      try {
        return run(key);
      } catch (error) {
        answers.delete(key);
        throw error;
      } finally {
        this.depth--;
      }
    };
  }

  /** Runs a query. Where a chain grows too deep, its far end is answered first and the query is tried again. */
  answer<Answer>(query: () => Answer): Answer {
    const postponed: Postponed[] = [];
    for (;;) {
      try {
        if (postponed.length === 0) return query();
        postponed.at(-1)!.resume();
        postponed.pop();
      } catch (error) {
        if (!(error instanceof Postponed)) throw error;
        postponed.push(error);
      }
    }
  }
}

/** For questions that cannot lead back to themselves. */
export function cached<Key, Answer>(compute: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new Map<Key, Answer>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined && !answers.has(key)) answers.set(key, (answer = compute(key)));
    return answer as Answer;
  };
}
