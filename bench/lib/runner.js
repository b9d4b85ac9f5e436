import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';

/** A miscompiled loop may never end. */
const PATIENCE_SECONDS = 120;

/** The last core that this process may use, or undefined where there is no `taskset`. */
const CORE = spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' }).stdout?.match(/(\d+)\s*$/)?.[1];

/** A process from runners/, which answers one command at a time and sleeps in between. */
export class Runner {
  #child;
  #answers;
  #closed;
  #complaints = '';

  constructor([command, ...args]) {
    this.#child = spawn(command, args);
    this.#answers = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    this.#closed = new Promise((resolve) => this.#child.on('close', resolve));
    this.#child.stderr.on('data', (text) => (this.#complaints += text));
    this.#child.on('error', (error) => (this.#complaints += error.message));
    // Writing to a process that has died shows up as a missing answer.
    this.#child.stdin.on('error', () => {});
  }

  async ask(...command) {
    this.#child.stdin.write(`${JSON.stringify(command)}\n`);
    const timer = setTimeout(() => {
      this.#complaints += `No answer in ${PATIENCE_SECONDS} seconds.`;
      this.stop();
    }, PATIENCE_SECONDS * 1000);
    const { value: line = '' } = await this.#answers.next();
    clearTimeout(timer);
    try {
      return JSON.parse(line);
    } catch {
      await this.stop();
      throw new Error(`"${command[0]}" failed: ${line}\n${this.#complaints.trim().slice(-2000)}`);
    }
  }

  /** Moves the process to the core that all timing shares. Two cores are seldom equally fast at one moment. */
  pin() {
    if (CORE !== undefined) spawnSync('taskset', ['-acp', CORE, String(this.#child.pid)]);
  }

  stop() {
    this.#child.kill();
    return this.#closed;
  }
}
