/** Finds the recordings that speak of a file: by its path, or failing that by its content. */
import { posix } from 'node:path';
import type { TraceMap } from '@jridgewell/trace-mapping';
import type { Source } from '../outline/source';
import { sharedSuffix } from '../paths';
import { addCounts, groupBy, type Recording } from '../recording';
import type { Matches, Pairing } from './by-structure';
import { pair } from './pair';

/** A recording under another name counts as the file's if they agree on this share of the smaller one's functions. */
const SAME_CONTENT = 0.3;

export interface Finding {
  matches: Matches;
  /** For each recording that was used: how many of its functions ran, and how many of those were matched. */
  used: { recording: Recording; ran: number; applied: number }[];
  byPath: boolean;
}

export interface FileNames {
  absolute: string;
  portable: string;
}

const isOwnPath = (path: string, { absolute, portable }: FileNames): boolean => path === absolute || path === portable;

/** What the index knows a recording by. Each is something that a function of the file must have too. */
function cluesOf(recording: Recording): string[] {
  if (recording.kind === 'keyed') return recording.functions.map(({ structure }) => structure);
  return recording.functions.filter((fn) => !fn.tentative).map((fn) => fn.shortName);
}

export class Catalogue {
  private readonly byBasename: Map<string, Recording[]>;
  private byClue: Map<string, { recording: Recording }[]> | undefined;

  constructor(private readonly recordings: Recording[]) {
    this.byBasename = groupBy(recordings, ({ path }) => posix.basename(path));
  }

  find(source: Source, names: FileNames | undefined, inputMap: TraceMap | undefined): Finding {
    const pairings = new Map<Recording, Pairing>();
    const pairingOf = (recording: Recording): Pairing => {
      if (!pairings.has(recording)) pairings.set(recording, pair(recording, source, inputMap));
      return pairings.get(recording)!;
    };
    const hasSameContent = (recording: Recording): boolean => {
      const smaller = Math.min(cluesOf(recording).length, source.outlines.length);
      return pairingOf(recording).confirmed >= Math.max(smaller * SAME_CONTENT, 1);
    };
    const matches: Matches = new Map();
    const used: Finding['used'] = [];
    const use = (recording: Recording, addsUp: boolean): void => {
      const pairing = pairingOf(recording);
      let [applied, fresh] = [0, 0];
      for (const [outline, counts] of pairing.matches) {
        const earlier = matches.get(outline);
        if (!earlier) fresh++;
        if (!earlier || addsUp || earlier.calls === 0)
          matches.set(outline, earlier ? addCounts(earlier, counts) : counts);
        if (counts.calls > 0) applied++;
      }
      if (addsUp || fresh > 0) used.push({ recording, ran: pairing.ran, applied });
    };

    const named = names ? this.withPathOf(names, hasSameContent) : [];
    for (const recording of named) use(recording, true);
    let byPath = matches.size > 0;
    // A bundle often has the name of its entry, in another folder, and holds more than the entry does.
    const mayBeBundle = matches.size < source.outlines.length && !named.some(({ path }) => isOwnPath(path, names!));
    if (!byPath || mayBeBundle) {
      const addsToPath = (recording: Recording): boolean =>
        [...pairingOf(recording).matches.keys()].some((outline) => !matches.has(outline));
      const alike = this.withCluesOf(source).filter((other) => hasSameContent(other) && (!byPath || addsToPath(other)));
      alike.sort((a, b) => pairingOf(b).confirmed - pairingOf(a).confirmed);
      // A bundle and its sources may both be here, with the same counts, so these do not add up.
      for (const recording of alike) use(recording, false);
      if (alike.length > 0) byPath = false;
    }
    return { matches, used, byPath };
  }

  /** The recordings at the file's own path, and at the most similar path of each other checkout. */
  private withPathOf(names: FileNames, hasSameContent: (recording: Recording) => boolean): Recording[] {
    const namesakes = this.byBasename.get(posix.basename(names.absolute)) ?? [];
    const exact = namesakes.filter(({ path }) => isOwnPath(path, names));
    if (exact.length > 0) return exact;

    const likeness = ({ path }: Recording): number => sharedSuffix(path, names.absolute);
    const depth = names.portable.split('/').length;
    const ranks = [...groupBy(namesakes, likeness)].sort(([a], [b]) => b - a);
    for (const [shared, recordings] of ranks) {
      // Many files are called index.js, so a bare name proves nothing.
      const likely = recordings.filter((recording) => (shared >= depth && shared > 1) || hasSameContent(recording));
      if (likely.length > 0) return likely;
    }
    return [];
  }

  private withCluesOf({ outlines }: Source): Recording[] {
    this.byClue ??= groupBy(
      this.recordings.flatMap((recording) => [...new Set(cluesOf(recording))].map((clue) => ({ clue, recording }))),
      ({ clue }) => clue,
    );
    const clues = new Set(outlines.flatMap(({ structure, shortName }) => [structure, shortName]));
    const hits = [...clues].flatMap((clue) => this.byClue?.get(clue) ?? []);
    return [...groupBy(hits, ({ recording }) => recording)]
      .filter(([recording, { length }]) => {
        const smaller = Math.min(new Set(cluesOf(recording)).size, clues.size / 2);
        return length >= smaller * SAME_CONTENT;
      })
      .map(([recording]) => recording);
  }
}
