import jmespath from 'jmespath';
import { times, word } from './inputs.js';

export const prepare = (next) => ({
  data: {
    people: times(40, () => ({
      name: word(next),
      age: next(90),
      home: { city: word(next), floor: next(9) },
      scores: times(1 + next(5), () => next(100)),
    })),
  },
  queries: times(
    12,
    (i) =>
      [
        `people[?age > \`${next(60)}\` && home.floor != \`${next(9)}\`].name`,
        `people[*].{who: name, best: max(scores), city: home.city} | [${next(9)}:${10 + next(30)}]`,
        `people[].scores[] | [?@ < \`${next(100)}\`] | sum(@)`,
        `people[?contains(name, '${word(next).slice(0, 2)}') || length(scores) == \`${next(5)}\`].[name, age]`,
      ][i % 4],
  ),
});
export const run = ({ data, queries }) => queries.map((query) => jmespath.search(data, query));
