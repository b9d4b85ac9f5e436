/** Turns the optimiser's outcome into one report entry for each function of the input. */
import type * as t from '@babel/types';
import type { Origin } from '../driver/origins';
import type { InputFunction } from '../driver/survey';
import type { FunctionReport } from './types';

type Outcome = Omit<FunctionReport, 'name' | 'line' | 'column'>;

export function entriesFor(
  inputs: readonly InputFunction[],
  origins: ReadonlyMap<t.Function, Origin>,
  outcomes: ReadonlyMap<t.Function, Outcome>,
): FunctionReport[] {
  const partsOf = new Map<InputFunction, Outcome[]>(inputs.map((input) => [input, []]));
  for (const [node, outcome] of outcomes) {
    const origin = origins.get(node);
    if (origin?.isSame) partsOf.get(origin.input)!.unshift(outcome);
    else if (origin) partsOf.get(origin.input)!.push(outcome);
  }
  return [...partsOf].map(([input, parts]) =>
    parts.length > 0
      ? // Spreading takes V8 many times as long, which shows in a large bundle.
        Object.assign(identify(input), parts.reduce(combine))
      : skippedEntry(input, 'another plugin removed or replaced it'),
  );
}

export function skippedEntry(input: InputFunction, reason: string): FunctionReport {
  const nothing = { calls: 0, profiled: false, heat: 0, saved: 0, growth: 0, remarks: [] };
  return { ...identify(input), status: 'skipped', reason: input.optOut ?? reason, ...nothing };
}

function identify({ name, loc }: InputFunction): Pick<FunctionReport, 'name' | 'line' | 'column'> {
  return { name, line: loc?.start.line ?? 0, column: loc?.start.column ?? 0 };
}

/** Other plugins may have made several functions of one. It counts as optimised if any of them is. */
function combine(whole: Outcome, part: Outcome): Outcome {
  return {
    ...(part.status === 'optimized' && whole.status !== 'optimized' ? part : whole),
    calls: whole.calls,
    profiled: whole.profiled,
    heat: whole.heat + part.heat,
    saved: whole.saved + part.saved,
    growth: whole.growth + part.growth,
    remarks: [...whole.remarks, ...part.remarks],
  };
}
