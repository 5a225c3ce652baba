const MAX_REPEATS = 3;

/**
 * Notices a trial run that waits for its own writes to show, as when it polls a job or empties a list.
 * The writes are held, so that wait would never end.
 */
export class WaitDetector {
  private readonly writes = new Set<string>();
  /** The reads since the last write of a new kind. */
  private readonly reads = new Map<string, { count: number; heldCount: number }>();

  noteWrite(key: string): void {
    if (!this.writes.has(key)) this.reads.clear();
    this.writes.add(key);
  }

  /** Once a read has come round too often, returns how many writes were held before the rounds began. */
  noteRead(key: string, heldCount: number): number | undefined {
    const read = this.reads.get(key) ?? { count: 0, heldCount };
    this.reads.set(key, read);
    return ++read.count > MAX_REPEATS ? read.heldCount : undefined;
  }
}
