import type { Settings } from '../options';

export function createSmallFileAllowance({ maxGrowth }: Settings): { remaining: number } {
  return { remaining: maxGrowth * 10_000 };
}
