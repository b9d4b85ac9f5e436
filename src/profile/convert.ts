/** Turns recordings of any format into our own, which takes the text that ran. */
import { mergeRecordings } from './format';
import { instrumentedPaths, isInstrumented } from './instrument/runtime';
import { keyByOwnText, keyedFunctionsOf, pair } from './match/pair';
import { parseSource } from './outline/source';
import { filesThatMayBe, portablePath, readText } from './paths';
import type { KeyedFunction, KeyedRecording, PlacedRecording, Recording } from './recording';

export interface Conversion {
  recordings: KeyedRecording[];
  /** The files whose counts were dropped, since their text is gone or is no longer what ran. */
  lost: string[];
  /** The files that were kept, but in which some of the functions that ran could not be found. */
  incomplete: string[];
}

type Outcome =
  | { kind: 'converted'; recording: KeyedRecording; isComplete: boolean }
  /** The code has counted for itself, under `paths`. `ran` names the functions that the engine saw run. */
  | { kind: 'instrumented'; paths: string[]; ran: string[] }
  | { kind: 'lost' };

function instrumented(recording: PlacedRecording, code: string): Outcome {
  const source = parseSource(code, recording.path);
  const matches = source ? [...pair(recording, source).matches] : [];
  const ran = matches.filter(([, { calls }]) => calls > 0).map(([{ name }]) => name);
  return { kind: 'instrumented', paths: instrumentedPaths(code), ran };
}

function convert(recording: PlacedRecording, cwd: string): Outcome {
  const converted = (file: string, functions: KeyedFunction[], isComplete: boolean): Outcome => ({
    kind: 'converted',
    recording: { kind: 'keyed', path: portablePath(file, cwd), functions },
    isComplete,
  });
  const files = filesThatMayBe(recording.path, [cwd]);
  if (recording.text !== undefined) {
    if (isInstrumented(recording.text)) return instrumented(recording, recording.text);
    const functions = keyByOwnText(recording);
    const file = files.find((candidate) => readText(candidate) === recording.text) ?? recording.path;
    return functions ? converted(file, functions, true) : { kind: 'lost' };
  }
  for (const file of files) {
    const code = readText(file) ?? '';
    if (isInstrumented(code)) return instrumented(recording, code);
    const source = parseSource(code, file);
    const pairing = source && pair(recording, source);
    if (pairing && (file === recording.path ? pairing.matches.size : pairing.confirmed) > 0) {
      const functions = keyedFunctionsOf(source, pairing.matches);
      return converted(file, functions, functions.filter(({ calls }) => calls > 0).length >= pairing.ran);
    }
  }
  return { kind: 'lost' };
}

/** Each name, and what is left of it without the functions around it, which a bundler may have added. */
function endingsOf(name: string): string[] {
  return name.split('/').map((_, index, parts) => parts.slice(index).join('/'));
}

/** Coverage that holds no text is matched to the files on disk, so it is best converted before they are edited. */
export function toOwnFormat(recordings: Recording[], cwd: string): Conversion {
  const converted: KeyedRecording[] = [];
  const [lost, incomplete] = [new Set<string>(), new Set<string>()];
  /** Files in which any function may be one whose counts were dropped. */
  const doubtful = new Set<string>();
  /** By path. Counters are lost with a worker that is terminated, but the engine's coverage is not. */
  const seenRunning = new Map<string, Set<string>[]>();
  for (const recording of recordings) {
    if (recording.kind === 'keyed') {
      converted.push(recording);
      continue;
    }
    const functions = recording.functions.filter((fn) => !fn.tentative);
    if (functions.length === 0) continue;
    const outcome = convert(recording, cwd);
    if (outcome.kind === 'converted') {
      converted.push(outcome.recording);
      if (!outcome.isComplete) for (const files of [incomplete, doubtful]) files.add(outcome.recording.path);
    } else if (outcome.kind === 'instrumented') {
      const names = new Set(outcome.ran.flatMap(endingsOf));
      for (const path of outcome.paths) seenRunning.set(path, [...(seenRunning.get(path) ?? []), names]);
    } else if (recording.path !== '') {
      // Code given to `eval` has no name, and nobody misses it.
      lost.add(recording.path);
      if (functions.some(({ calls }) => calls > 0)) doubtful.add(portablePath(recording.path, cwd));
    }
  }
  // A function that is left out is estimated, whereas one that "never ran" would not be optimised at all.
  const trusted = mergeRecordings(converted).map((file) => {
    const mayHaveRun = (name: string): boolean =>
      doubtful.has(file.path) || (seenRunning.get(file.path) ?? []).some((names) => names.has(name));
    return { ...file, functions: file.functions.filter(({ name, calls }) => calls > 0 || !mayHaveRun(name)) };
  });
  return {
    recordings: trusted.filter(({ functions }) => functions.length > 0),
    lost: [...lost],
    incomplete: [...incomplete],
  };
}
