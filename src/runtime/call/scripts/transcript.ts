import type { Failure } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { ScriptEnd, ScriptRequest } from "../../sandbox/protocol.js";
import { own, stringifyShown } from "../../text/json.js";
import { SeenPages } from "./pages.js";
import { SeenResponses } from "./responses.js";
import type { SeenSecrets } from "./secrets.js";

/** What one run of a script did. */
export interface ScriptRun {
  /** How many requests it has asked for, without those that an earlier run answers. */
  asked: number;
  logs: string[];
  responses: SeenResponses;
  /** The failed requests, by ID. The script may have caught them. */
  failures: Map<number, Failure>;
  /** The line of each request that has not succeeded, by ID. */
  lines: Map<number, number | undefined>;
  /** Absent where the run was stopped from outside, as by the budget. */
  end?: ScriptEnd;
  thrown?: Failure;
}

/** What a script's result is made from. A later run replays the trial's reads, so what they showed is kept across runs. */
export class Transcript {
  run = startRun();
  /** By the name that the script called it by. */
  readonly endpoints = new Map<string, Endpoint>();
  /** What names and dates were taken to mean, by argument. */
  readonly resolved = new Map<string, Map<string, unknown>>();
  readonly pages = new SeenPages();
  /** The arguments of reads that were undefined, each as "state of listTickets". */
  readonly lostFilters = new Set<string>();

  constructor(
    readonly source: string,
    readonly secrets: SeenSecrets,
  ) {}

  noteResolved(resolved: Values): void {
    for (const [argument, meaning] of Object.entries(resolved)) {
      const meanings = this.resolved.get(argument) ?? new Map();
      for (const one of [meaning].flat()) meanings.set(stringifyShown(one), one);
      this.resolved.set(argument, meanings);
    }
  }

  /** A filter that is undefined, as after a `find` that found nothing, selects every item. */
  noteOmitted({ operation, omitted = [] }: ScriptRequest): void {
    const endpoint = this.endpoints.get(operation);
    if (endpoint?.risk !== "read") return;
    const { fields, paging, id } = endpoint;
    for (const name of omitted) {
      const isPaging = name === paging?.argument || name === paging?.size;
      if (own(fields, name) && !isPaging) this.lostFilters.add(`${name} of ${id}`);
    }
  }

  /** The line behind the call's failure. A stop is blamed on the first request that it ended. */
  findLine({ message }: Failure): number | undefined {
    const { thrown, end, lines, failures } = this.run;
    if (end) return thrown && message.includes(thrown.message) ? end.error?.line : undefined;
    return [...lines].find(([id]) => message.includes(failures.get(id)?.message ?? ""))?.[1];
  }
}

export const startRun = (): ScriptRun => ({
  asked: 0,
  logs: [],
  responses: new SeenResponses(),
  failures: new Map(),
  lines: new Map(),
});
