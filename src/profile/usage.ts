/** How much of a profile a build could use. */
import type { LoadedProfile } from './load';
import type { Finding } from './match/catalogue';
import { groupBy } from './recording';
import type { FileProfile } from './types';

/** What a file that has functions made of the profile. */
export interface Usage {
  matched: number;
  used: Finding['used'];
}

export const usageOfFile = new WeakMap<FileProfile, Usage>();

/**
 * The one warning on how much of the profile still applies; undefined if all that concerns this build does.
 *
 * A bundler or the command line calls it once, at the end of a build, with what `matchProfile` returned for each file.
 * The plain Babel plugin has no end of build, and must not ask after each file, since most profiles leave some files
 * out. It should ask once for each profile when the process exits, and leave `matched` out: the warning is then about
 * every file that this process has matched, and no syntax tree has to be kept for it.
 */
export function profileUsageWarning(profile: LoadedProfile, matched?: FileProfile[]): string | undefined {
  const files = matched ? matched.flatMap((file) => usageOfFile.get(file) ?? []) : [...profile.usage.values()];
  if (files.length === 0) return undefined;
  if (files.every((file) => file.matched === 0)) {
    return (
      `none of the profile ${profile.path} applies to this build, so all frequencies are estimated. ` +
      'It is stale, or was recorded on other code: record it again.'
    );
  }
  let [ran, applied] = [0, 0];
  const uses = files.flatMap((file) => file.used);
  for (const ofRecording of groupBy(uses, (use) => use.recording).values()) {
    const here = ofRecording.reduce((sum, use) => sum + use.applied, 0);
    ran += ofRecording[0].ran;
    applied += Math.min(here, ofRecording[0].ran);
  }
  if (applied === ran) return undefined;
  return (
    `${Math.floor((100 * applied) / ran)}% of the profile ${profile.path} still applies: ${applied} of the ${ran} ` +
    'functions that ran. The others have changed or gone, and frequencies are estimated for changed functions. ' +
    'Record it again to refresh it.'
  );
}
