import { Failure } from "../../failure.js";
import type { SendOptions } from "../../http/client.js";
import { exceeds } from "../../plan/endpoint.js";
import type { Clearance, ShownWrite } from "../context/clearance.js";
import type { Exchange } from "../context/exchange.js";
import { createSource } from "../context/placeholders.js";
import type { Session } from "../requests/session.js";
import { ShownWrites, toShownWrite } from "./shown-writes.js";
import type { AssessedCall } from "./value-risk.js";

/** A write that a trial run would have sent. */
export interface HeldWrite extends AssessedCall {
  /** The source of the placeholders that stand for its response. */
  id: string;
  /** Its entry in the call's clearance, if it has one. */
  shown?: ShownWrite;
  /** A hash of the files that it uploads from disk. Set by `hashFiles`. */
  files?: string;
  /** When it is sent, if not always, in words that can follow the action: "if archiveInvoice fails". */
  condition?: string;
}

/** Stops a run that has come to a guarded write which no preview showed. */
export class UnshownWrite extends Failure {
  constructor({ endpoint }: AssessedCall) {
    super("conflict", `The call stopped before a request to ${endpoint.id} that no preview had shown.`);
  }
}

export interface GateOptions {
  /** What a token says was agreed to. It has no effect until the gate is opened. */
  clearance?: Clearance;
  /** The most writes that the call may make without a preview. */
  maxUnshown?: number;
  /** True where an earlier run of this call stopped at an unshown write. */
  mustPreview?: boolean;
}

/**
 * Every write of a call passes here. During the trial run the gate holds the writes. Once it is open, it sends
 * a write that was shown or that no guard covers, and stops the call at any other.
 */
export class Gate {
  readonly held: HeldWrite[] = [];
  /** Says in words where the value of each placeholder source comes from, other than from a held write. */
  readonly origins = new Map<string, string>();
  isOpen = false;
  private guardsEveryWrite = false;
  private readonly shown: ShownWrites;
  /** The trial matches against a copy, so that it uses up no shown write. */
  private readonly shownInTrial: ShownWrites;
  private sentCount: number;

  constructor(
    readonly session: Session,
    readonly options: GateOptions = {},
  ) {
    this.shown = new ShownWrites(options.clearance?.shown);
    this.shownInTrial = new ShownWrites(options.clearance?.shown);
    this.sentCount = session.completed.length + session.unknownWrites.length;
  }

  /** Whether the call is known to have writes that need a preview, so that no run may skip its trial. */
  get needsTrial(): boolean {
    return Boolean(this.options.mustPreview || this.options.clearance?.shown.length);
  }

  /** Whether the held writes need confirmation for what they are, whatever guards the tool has. */
  get holdsGuardedWrite(): boolean {
    return (
      this.held.some(({ endpoint }) => endpoint.risk === "destructive") ||
      (this.held.length > 0 && this.isOverLimit(this.held.length))
    );
  }

  hold(write: AssessedCall, condition?: string): HeldWrite {
    this.checkPermission(write);
    const shown = this.shownInTrial.take(write);
    // A write keeps the ID that it was shown with, so that later writes hold the same placeholders as they did.
    const held = { ...write, id: shown?.id ?? createSource(), shown, condition };
    this.held.push(held);
    return held;
  }

  /** A path names a file whose content may change, so the content is part of what a preview shows. */
  async hashFiles(): Promise<void> {
    const { client } = this.session.call;
    for (const write of this.held) write.files = await client.hashFiles(write.endpoint, write.values);
  }

  /** The held writes in the form that a token carries. The preview lists the first `listedCount` of them. */
  listHeld(listedCount: number): ShownWrite[] {
    return this.held.map(({ id, endpoint, values, files }, index) => ({
      ...toShownWrite(id, endpoint.id, values),
      files,
      isUnlisted: index >= listedCount || undefined,
    }));
  }

  open(guardsEveryWrite: boolean): void {
    this.isOpen = true;
    this.guardsEveryWrite = guardsEveryWrite;
  }

  async send(write: AssessedCall, options?: SendOptions & { step?: string }): Promise<Exchange> {
    const { session } = this;
    if (session.halt) throw session.halt;
    this.checkPermission(write);
    const shown = this.shown.take(write);
    const isGuarded = this.guardsEveryWrite || write.endpoint.risk === "destructive" || this.isOverLimit(1);
    const isAgreed = shown !== undefined && !shown.isUnlisted;
    // A tool that only reads has no trial, so its dry run may come to a write, such as `?action=create`.
    if (!this.isOpen || session.call.controls.dry_run || (isGuarded && !isAgreed))
      throw session.stop(new UnshownWrite(write));
    this.sentCount++;
    session.call.options.onWrite?.();
    try {
      const exchange = await session.send(write, { ...options, files: shown?.files });
      if (shown) this.fill(shown.id, exchange.response.data);
      return exchange;
    } catch (error) {
      // A write that changed nothing, or that is safe to repeat, may be sent again on the same consent.
      if (Failure.from(error).report.outcome !== "unknown" || write.endpoint.repeatable) {
        this.sentCount--;
        if (shown) this.shown.add(shown);
      }
      throw error;
    }
  }

  awaits(source: string): boolean {
    return this.shown.awaits(source);
  }

  fill(source: string, value: unknown): void {
    this.shown.fill(source, value);
    if (!this.isOpen) this.shownInTrial.fill(source, value);
  }

  /** What is left of the clearance, for the call that resumes this one. */
  saveClearance(): Clearance | undefined {
    const { clearance } = this.options;
    return clearance && { consents: clearance.consents, shown: this.shown.list() };
  }

  private isOverLimit(added: number): boolean {
    return this.sentCount + added > (this.options.maxUnshown ?? Infinity);
  }

  private checkPermission({ endpoint, raisedBy }: AssessedCall): void {
    if (!exceeds(endpoint.risk, this.session.call.permissions.maxRisk)) return;
    const effect = endpoint.risk === "destructive" ? "destroys" : "writes";
    const subject = raisedBy ? `With ${raisedBy} this call` : endpoint.id;
    throw this.session.stop(
      new Failure("permission", `${subject} ${effect}, which you are not allowed to do.`),
    );
  }
}
