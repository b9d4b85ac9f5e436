/** The profile under plain Babel, which tells a plugin neither where a build starts nor when it ends. */
import { existsSync } from 'node:fs';
import { loadProfile, profileStamp, profileUsageWarning, type LoadedProfile } from '../profile';
import { resolveProfilePath } from '../profile/load';
import type { PluginAPI } from './babel-plugin';

/** By path. Only the latest version of each profile is worth a warning. */
const inUse = new Map<string, LoadedProfile>();

/** `dirname` is the folder of the configuration that names the plugin. */
export function useProfile(api: PluginAPI, given: string, dirname: string): LoadedProfile {
  // Where a preset passes the option on, `dirname` is the preset's folder and not the user's.
  const folders = [dirname, process.cwd()];
  const cwd = folders.find((folder) => existsSync(resolveProfilePath(given, folder))) ?? dirname;
  // Babel checks the stamp for each file, and sets the plugin up anew when it has changed.
  api.cache.invalidate(() => profileStamp(given, cwd));
  const profile = loadProfile(given, cwd);
  api.addExternalDependency(profile.path);

  if (inUse.size === 0) process.once('exit', warnOfStaleProfiles);
  inUse.set(profile.path, profile);
  return profile;
}

function warnOfStaleProfiles(): void {
  for (const profile of inUse.values()) {
    const warning = profileUsageWarning(profile);
    if (warning) console.warn(`pathwise: ${warning}`);
  }
}
