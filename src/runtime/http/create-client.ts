import { Failure } from "../failure.js";
import type { Endpoint, ErrorWording, Values } from "../plan/endpoint.js";
import type { Program } from "../plan/program.js";
import type { Schemas } from "../plan/schema.js";
import type { Environment } from "../settings.js";
import type { Store } from "../store/store.js";
import type { Observer } from "../telemetry/observer.js";
import { shorten } from "../text/words.js";
import type { CallScope } from "../types.js";
import { createAuthorizer } from "./auth/authorization.js";
import { createTokenSource } from "./auth/oauth.js";
import type { ApiClient } from "./client.js";
import { openConnection } from "./connection.js";
import { exchange } from "./exchange.js";
import { hashDiskFiles } from "./files.js";
import { audit } from "./layers/audit.js";
import { breaker } from "./layers/breaker.js";
import { cache } from "./layers/cache.js";
import { concurrency } from "./layers/concurrency.js";
import { credentials } from "./layers/credentials.js";
import { observe } from "./layers/observe.js";
import { pace } from "./layers/pace.js";
import { quota } from "./layers/quota.js";
import { createRedactionGuard } from "./layers/redactions.js";
import { retry } from "./layers/retry.js";
import { share } from "./layers/share.js";
import { createBaseUrlResolver } from "./request/base-url.js";
import { createContent } from "./request/body.js";
import { addIdempotencyKey } from "./request/idempotency.js";
import { previewRequest } from "./request/preview.js";
import {
  buildRequest,
  formatTarget,
  type UnsignedRequest,
  withLinkedUrl,
} from "./request/unsigned-request.js";
import type { Layer } from "./send.js";
import type { Wire } from "./wire/wire.js";

export interface ClientOptions {
  plan: Pick<Program, "baseUrl" | "credentials" | "name"> & Partial<Program>;
  environment: Environment;
  store: Store;
  observer: Observer;
  /** The schemas loaded so far. Encoding a file or XML may have to follow a `$ref`. */
  schemas?: () => Schemas;
  /** Replaces the network, for tests. */
  wire?: Wire;
}

const MAX_TARGET_SHOWN = 300;

/** Throws a `SettingError` for a URL or certificate setting that cannot work. */
export function createApiClient(options: ClientOptions): ApiClient {
  const { plan, environment, store, observer, schemas = () => ({}) } = options;
  const connection = openConnection(plan, environment, observer);
  const { settings, tokenFile } = connection;
  const wire = options.wire ?? connection.wire;
  const resolveBaseUrl = createBaseUrlResolver(plan.baseUrl, environment);
  const { loginCommand } = plan;
  const authorize = createAuthorizer({
    credentials: plan.credentials,
    loginCommand,
    environment,
    connection,
    observer,
  });
  const tokens = createTokenSource({ environment, wire, store, tokenFile, settings, observer });
  const userAgent = `${plan.name.replace(/[^\w.-]+/g, "-")}-mcp (intentgen)`;
  const redactions = createRedactionGuard(store);
  const toolRules = new Map(plan.tools?.map(({ definition, errors }) => [definition.name, errors]));
  const listErrorRules = (endpoint: Endpoint, { tool }: CallScope): ErrorWording[] =>
    [toolRules.get(tool), endpoint.errors, plan.errors].flatMap(
      (rules) => rules?.filter(({ code }) => code !== undefined) ?? [],
    );

  // The outermost layer comes first. The layers after `retry` run once for each attempt.
  const layers: Layer[] = [
    audit(observer),
    redactions.layer,
    cache(settings, store),
    share(),
    quota(),
    retry(settings),
    credentials(tokens),
    breaker(settings),
    concurrency(settings),
    pace(settings, store),
    observe(observer),
  ];
  const send = layers.reduceRight(
    (next, layer) => layer(next),
    exchange({ wire, userAgent, settings, observer }),
  );

  const build = (endpoint: Endpoint, values: Values): Promise<UnsignedRequest> =>
    buildRequest(endpoint, values, resolveBaseUrl(endpoint.baseUrl), { schemas: schemas(), settings });

  return {
    preview: async (endpoint, values) => previewRequest(await build(endpoint, values)),

    async hashFiles(endpoint, values) {
      if (!settings.filesDir || !endpoint.body) return undefined;
      const unsigned = await build(endpoint, values).catch(() => undefined);
      return hashDiskFiles(unsigned?.content?.value);
    },

    async send(endpoint, values, scope, { url, fresh = false, ifMatch, files } = {}) {
      const own = await build(endpoint, values);
      if (files !== undefined && files !== hashDiskFiles(own.content?.value)) {
        throw new Failure(
          "conflict",
          `A file for ${endpoint.id} has changed since the preview, so it was not sent.`,
          {
            suggestion: "Get a new preview, and check that it is still what the user wants.",
          },
        );
      }
      const unsigned = url === undefined ? own : withLinkedUrl(own, url);
      const authorization = await authorize(endpoint, scope);
      if (
        authorization.credentials.some(({ credential }) => "in" in credential && credential.in === "body")
      ) {
        unsigned.content ??= createContent(endpoint, {}, schemas());
      }
      if (ifMatch) unsigned.headers["if-match"] ||= ifMatch;
      const hasIdempotencyKey = addIdempotencyKey(unsigned, endpoint);
      try {
        return await send({
          endpoint,
          unsigned,
          scope,
          authorization,
          errorRules: listErrorRules(endpoint, scope),
          fresh,
          hasIdempotencyKey,
          placements: [],
          shareKey: undefined,
          isCrossOrigin: false,
        });
      } catch (error) {
        const failure = Failure.from(error);
        const target = shorten(observer.redact(formatTarget(unsigned), scope), MAX_TARGET_SHOWN);
        const attempted = [`${unsigned.method} ${target}`, failure.report.attempted]
          .filter(Boolean)
          .join(", ");
        throw failure.with({ attempted, message: observer.redact(failure.message, scope) });
      }
    },

    noteRedaction: redactions.note,
    async close() {
      await tokens.close();
      connection.close();
    },
  };
}
