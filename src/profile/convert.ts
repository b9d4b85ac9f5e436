/** Turns recordings of any format into our own, which takes the text that ran. */
import { mergeRecordings } from './format';
import { isInstrumented } from './instrument/runtime';
import { keyByOwnText, keyedFunctionsOf, pair } from './match/pair';
import { parseSource } from './outline/source';
import { filesThatMayBe, portablePath, readText } from './paths';
import type { KeyedRecording, PlacedRecording, Recording } from './recording';

export interface Conversion {
  recordings: KeyedRecording[];
  /** The files whose counts were dropped, since their text is gone or is no longer what ran. */
  lost: string[];
}

function convert(recording: PlacedRecording, cwd: string): KeyedRecording | 'instrumented' | undefined {
  const files = filesThatMayBe(recording.path, [cwd]);
  if (recording.text !== undefined) {
    if (isInstrumented(recording.text)) return 'instrumented';
    const functions = keyByOwnText(recording);
    const file = files.find((candidate) => readText(candidate) === recording.text) ?? recording.path;
    return functions && { kind: 'keyed', path: portablePath(file, cwd), functions };
  }
  for (const file of files) {
    const code = readText(file) ?? '';
    if (isInstrumented(code)) return 'instrumented';
    const source = parseSource(code, file);
    const pairing = source && pair(recording, source);
    if (pairing && (file === recording.path ? pairing.matches.size : pairing.confirmed) > 0) {
      return { kind: 'keyed', path: portablePath(file, cwd), functions: keyedFunctionsOf(source, pairing.matches) };
    }
  }
  return undefined;
}

/** Coverage that holds no text is matched to the files on disk, so it is best converted before they are edited. */
export function toOwnFormat(recordings: Recording[], cwd: string): Conversion {
  const converted: KeyedRecording[] = [];
  const lost = new Set<string>();
  for (const recording of recordings) {
    if (recording.kind === 'keyed') {
      converted.push(recording);
    } else if (recording.functions.some((fn) => !fn.tentative)) {
      const result = convert(recording, cwd);
      if (result === undefined) lost.add(recording.path);
      else if (result !== 'instrumented') converted.push(result);
    }
  }
  // Code given to `eval` has no name, and nobody misses it.
  lost.delete('');
  return { recordings: mergeRecordings(converted.filter(({ functions }) => functions.length > 0)), lost: [...lost] };
}
