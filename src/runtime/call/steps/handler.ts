import { Failure } from "../../failure.js";
import { exceeds, type Values } from "../../plan/endpoint.js";
import { own, parseJson, stringifyShown } from "../../text/json.js";
import type { HandlerContext } from "../../types.js";
import { warn } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { findDestructiveArgument, refuseUnconfirmed } from "../gate/value-risk.js";
import type { Outcome, PlannedWrite, Rehearsal, Run } from "../requests/run.js";
import type { Session } from "../requests/session.js";

/** Runs the user's own function. In a rehearsal its writes are noted and answer with nothing. */
export class HandlerRun implements Run {
  constructor(
    private readonly session: Session,
    private readonly resolution: Resolution,
  ) {}

  async rehearse(): Promise<Rehearsal> {
    const { route, tool, controls } = this.session.call;
    const writes: PlannedWrite[] = [];
    const mayBePreviewed =
      controls.dry_run || route.risk === "destructive" || tool.guards?.some(({ kind }) => kind !== "cap");
    if (route.risk !== "read" && mayBePreviewed) {
      await this.invoke(writes).catch((error) => {
        if (writes.length === 0 || this.session.halt) throw error;
        warn(this.session.call, "More may follow: the rest depends on the answers to these writes.");
      });
    }
    return { writes, scope: this.scope() };
  }

  async finish(): Promise<Outcome> {
    const returned = await this.invoke();
    const value = returned === undefined ? undefined : parseJson(stringifyShown(returned));
    const { writes } = this.session;
    return { value, writes, lead: writes.at(-1), scope: this.scope() };
  }

  private scope(): Values {
    const { inputs, names } = this.resolution;
    return { inputs, names, steps: {} };
  }

  private async invoke(planned?: PlannedWrite[]): Promise<unknown> {
    const { call } = this.session;
    const name = call.route.handler ?? "";
    const handler = own(call.program.handlers, name) as
      | ((inputs: Values, context: HandlerContext) => unknown)
      | undefined;
    if (!handler) throw new Error(`The handler ${name} is not loaded. Run generate, and fill in its file.`);

    const over = new AbortController();
    const signal = call.scope.signal ? AbortSignal.any([over.signal, call.scope.signal]) : over.signal;
    const requests: Promise<unknown>[] = [];
    const operation = (id: string, values: Values = {}): Promise<unknown> => {
      const request = this.session.inTurn(() => this.request(id, values, signal, planned));
      requests.push(request.catch(() => undefined));
      return request;
    };
    const api = new Proxy({} as HandlerContext["api"], {
      get: (_, id) =>
        typeof id === "string" && call.registry.find(id) ? operation.bind(undefined, id) : undefined,
    });
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise((_, reject) => {
      const failure = new Failure("timeout", `The handler ${name} did not finish in time.`);
      timer = setTimeout(reject, call.scope.deadline - Date.now() + 250, failure);
    });
    try {
      const context = { api, signal, warn: (message: string) => warn(call, message) };
      return await Promise.race([handler(structuredClone(this.resolution.inputs), context), timeout]);
    } finally {
      // Nothing that the handler left running may be sent after its result is.
      clearTimeout(timer);
      over.abort();
      await Promise.all(requests);
    }
  }

  private async request(
    id: string,
    given: Values,
    signal: AbortSignal,
    planned?: PlannedWrite[],
  ): Promise<unknown> {
    const { session } = this;
    const { route, tool, registry } = session.call;
    const endpoint = registry.get(id);
    if (exceeds(endpoint.risk, route.risk)) {
      throw new Failure(
        "permission",
        `${tool.definition.name} is listed as ${route.risk}, so it cannot call ${id}.`,
        {
          suggestion: `Tell the user that the tool needs \`risk: ${endpoint.risk}\` in the manifest.`,
        },
      );
    }
    const values = await session.prepare(endpoint, given);
    if (signal.aborted) throw new Failure("transient", "The call is over.");
    if (endpoint.risk !== "read") {
      const destroys = findDestructiveArgument(values);
      if (planned) return void planned.push({ endpoint, values, inexact: planned.length > 0, destroys });
      refuseUnconfirmed(session, destroys);
    }
    const { response } = await session.send({ endpoint, values }, { fresh: route.risk !== "read" });
    return response.file ?? response.data;
  }
}
