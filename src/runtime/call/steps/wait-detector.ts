const MAX_REPEATS = 3;
/** A script cannot sleep, so its rounds cost little. It may just read the same record for each of many items. */
const MAX_SCRIPT_REPEATS = 200;

/**
 * Notices a trial run that waits for its own writes to show, as when it polls a job or empties a list.
 * The writes are held, so that wait would never end.
 */
export class WaitDetector {
  private readonly writes = new Set<string>();
  /** The reads since the last write of a new kind. */
  private readonly reads = new Map<string, { count: number; heldCount: number }>();

  constructor(private readonly isScript: boolean) {}

  noteWrite(key: string): void {
    if (!this.writes.has(key)) this.reads.clear();
    this.writes.add(key);
  }

  /** Once a read has come round too often, returns how many writes were held before the rounds began. */
  noteRead(key: string, heldCount: number): number | undefined {
    const read = this.reads.get(key) ?? { count: 0, heldCount };
    this.reads.set(key, read);
    const repeatsWrite = heldCount > read.heldCount;
    const limit = this.isScript && !repeatsWrite ? MAX_SCRIPT_REPEATS : MAX_REPEATS;
    return ++read.count > limit ? read.heldCount : undefined;
  }
}
