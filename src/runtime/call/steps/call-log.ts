import { Failure, type FailureReport, type Refusal } from "../../failure.js";

/** One request of a hosted function, and how it ended. It is plain data, so that a token can carry it. */
export interface LoggedCall {
  /** A hash of the request as the function made it. */
  key: string;
  value?: unknown;
  failure?: { report: FailureReport; refusal?: Refusal };
  /** Set for a write that must never be sent again: it was applied, or it may have been. */
  write?: "applied" | "unknown";
  /** Set for a write that failed. */
  isFailedWrite?: boolean;
}

export const restoreFailure = ({ report, refusal }: NonNullable<LoggedCall["failure"]>): Failure =>
  new Failure(report.errorCategory, report.message, report, refusal);

/**
 * The requests of one run of a function. The function goes on after a stop by running again from its start:
 * a request that an earlier run logged gets the logged response, so the function takes the same path.
 */
export class CallLog {
  private readonly replays = new Map<string, LoggedCall[]>();
  /** In the order asked. `seen` is how many responses the function had been given when it asked. */
  private readonly entries: { seen: number; isReplay?: boolean; call?: LoggedCall }[] = [];
  private deliveredCount = 0;

  constructor(earlier: LoggedCall[]) {
    for (const call of earlier) {
      const queue = this.replays.get(call.key) ?? [];
      this.replays.set(call.key, queue);
      queue.push(call);
    }
  }

  /** How many requests the function has not been given the response to. */
  get openCount(): number {
    return this.entries.length - this.deliveredCount;
  }

  /** Notes a request. Returns its position, and its earlier outcome if an earlier run made it. */
  begin(key: string): { index: number; replay?: LoggedCall } {
    const replay = this.replays.get(key)?.shift();
    this.entries.push({ seen: this.deliveredCount, isReplay: replay !== undefined, call: replay });
    return { index: this.entries.length - 1, replay };
  }

  record(index: number, call: LoggedCall): LoggedCall {
    const entry = this.entries[index];
    if (entry) entry.call = call;
    return call;
  }

  noteDelivery(): void {
    this.deliveredCount++;
  }

  /** The earlier runs' requests that this run has not made again. */
  listUnreplayed(): LoggedCall[] {
    return [...this.replays.values()].flat();
  }

  /** The position of the failed request whose message the run ended with, or Infinity if there is none. */
  findFailure(endedBy: string): number {
    const index = this.entries.findLastIndex(
      ({ call }) => call?.failure && endedBy.includes(call.failure.report.message),
    );
    return index < 0 ? Infinity : index;
  }

  /** What the real run replays of a trial: the reads before the first held write. Later ones are made anew. */
  listBefore(firstHeld: number): LoggedCall[] {
    const kept = this.entries.filter(({ isReplay }, index) => isReplay || index < firstHeld);
    return [...kept.flatMap(({ call }) => call ?? []), ...this.listUnreplayed()];
  }

  /**
   * What a resumed run replays: the writes, and the responses that led up to the last of them.
   * The failure that ended the run is left out with those after it, so that these requests are tried again.
   * `isUnshown` says that the run stopped at an unshown write. The failed writes that it had caught by then are
   * replayed too. Held again, they would not fail, and so no trial could come to that write and show it.
   */
  listForResume(endedBy = "", isUnshown = false): LoggedCall[] {
    const { entries } = this;
    const ending = this.findFailure(endedBy);
    const seenAtStop = isUnshown
      ? entries.find(({ call }) => call?.failure?.report.message === endedBy)?.seen
      : 0;
    const ledToWrite = entries.reduce(
      (most, { seen, call }) => (call?.write ? Math.max(most, seen) : most),
      entries.slice(0, seenAtStop ?? 0).findLastIndex(({ call }) => call?.isFailedWrite) + 1,
    );
    const kept = entries.flatMap(({ call }, index): LoggedCall[] => {
      if (!call) return [];
      const isSettled = index < ledToWrite && !(call.failure && index >= ending);
      if (isSettled || call.write === "applied") return [call];
      return call.write ? [{ key: call.key, write: call.write, value: null }] : [];
    });
    return [...kept, ...this.listUnreplayed()];
  }
}
