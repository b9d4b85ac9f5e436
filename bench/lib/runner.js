import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/** A miscompiled loop may never end. */
const PATIENCE_SECONDS = 120;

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

  stop() {
    this.#child.kill();
    return this.#closed;
  }
}
