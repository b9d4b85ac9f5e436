const QUIET_MILLISECONDS = 1000;
/** A file of this size takes long enough to be announced at once. */
const LARGE_FILE = 500_000;

/** A line on standard error during long work: rewritten in place on a terminal, and repeated now and then in a log. */
export class Progress {
  private nextAt = Date.now() + QUIET_MILLISECONDS;
  private isShown = false;

  constructor(private readonly quiet: boolean) {}

  /** `size` is that of the file that is about to be worked on. */
  show(text: string, size: number): void {
    if (this.quiet || (Date.now() < this.nextAt && size < LARGE_FILE)) return;
    const line = `pathwise: ${text}`;
    if (process.stderr.isTTY) {
      this.clear();
      process.stderr.write(line.slice(0, (process.stderr.columns || 80) - 1));
      this.isShown = true;
    } else {
      console.error(line);
      this.nextAt = Date.now() + 5 * QUIET_MILLISECONDS;
    }
  }

  warn(message: string): void {
    this.clear();
    console.error(`pathwise: warning: ${message}`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
    this.isShown = false;
  }
}
