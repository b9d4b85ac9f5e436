/** What the runners hosted by Node share. */
import { createInterface } from 'node:readline';

/** Milliseconds of processor time. Unlike the wall clock, it stands still while other processes have the core. */
export function cpuClock() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Answers each line of stdin, `[command, ...arguments]` in JSON, with one line of JSON. */
export async function serve(commands) {
  for await (const line of createInterface({ input: process.stdin })) {
    const [name, ...args] = JSON.parse(line);
    process.stdout.write(`${JSON.stringify((await commands[name](...args)) ?? null)}\n`);
  }
}
