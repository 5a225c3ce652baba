import { Failure } from "../../failure.js";
import { exceeds, lowestRisk, type Values } from "../../plan/endpoint.js";
import { own } from "../../text/json.js";
import type { HandlerContext } from "../../types.js";
import type { Resolution } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { withFrozenClock, withRealClock } from "./frozen-clock.js";
import type { HostedFunction } from "./host.js";

type HandlerFunction = (inputs: Values, context: HandlerContext) => unknown;

/** The owner's own function. It may call any operation up to its tool's risk, and IDs are sent as given. */
export function hostHandler({ call }: Session, { inputs }: Resolution): HostedFunction {
  const { route, tool, registry, program } = call;
  const name = route.handler ?? "";
  const handler = own(program.handlers, name) as HandlerFunction | undefined;
  if (!handler) throw new Error(`The handler ${name} is not loaded. Run generate, and fill in its file.`);

  return {
    async run({ call: send, all, signal, clock, warn }) {
      const api = new Proxy({} as HandlerContext["api"], {
        get: (_, id) =>
          typeof id === "string" && registry.find(id)
            ? (values?: Values) => withRealClock(() => send(id, values))
            : undefined,
      });
      const context: HandlerContext = {
        api,
        all: (id, values) => withRealClock(() => all(id, values)),
        signal,
        warn,
      };
      const start = (): unknown => handler(structuredClone(inputs), context);
      return route.risk === "read" ? start() : withFrozenClock(clock, signal, start);
    },

    async prepare(session, operation, args, deferred) {
      const endpoint = registry.get(operation);
      if (exceeds(lowestRisk(endpoint), route.risk)) {
        const message = `${tool.definition.name} is listed as ${route.risk}, so it cannot call ${operation}.`;
        throw new Failure("permission", message, {
          suggestion: `Tell the user that the tool needs \`risk: ${endpoint.risk}\` in the manifest.`,
        });
      }
      return { endpoint, values: await session.prepare(endpoint, args, Object.keys(deferred)) };
    },
  };
}
