/** Profiles: recording them, reading them and matching them to the functions of a file. */
export { instrumentProgram } from './instrument';
export { loadProfile, profileStamp, type LoadedProfile } from './load';
export { matchProfile, type ParsedFile } from './match';
export type { FileProfile, FunctionProfile } from './types';
export { profileUsageWarning } from './usage';
