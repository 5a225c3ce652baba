import { randomUUID } from "node:crypto";
import { Failure } from "../failure.js";
import type { Endpoint, Values } from "../plan/endpoint.js";
import type { Plan } from "../plan/plan.js";
import type { Schemas } from "../plan/schema.js";
import { type Environment, readSettings, variableName } from "../settings.js";
import type { Store } from "../store/store.js";
import type { Observer } from "../telemetry/observer.js";
import { shorten } from "../text/words.js";
import { accessResolver } from "./auth/authorization.js";
import { createTokenSource } from "./auth/oauth.js";
import type { ApiClient } from "./client.js";
import { exchange } from "./exchange.js";
import { audit } from "./layers/audit.js";
import { breaker } from "./layers/breaker.js";
import { cache } from "./layers/cache.js";
import { concurrency } from "./layers/concurrency.js";
import { credentials } from "./layers/credentials.js";
import { observe } from "./layers/observe.js";
import { pace } from "./layers/pace.js";
import { quota } from "./layers/quota.js";
import { retry } from "./layers/retry.js";
import { share } from "./layers/share.js";
import { baseResolver, readUrlVariable } from "./request/base-url.js";
import { contentOf } from "./request/body.js";
import { previewOf } from "./request/preview.js";
import { atApiUrl, type Draft, draftRequest, targetOf } from "./request/unsigned-request.js";
import type { Layer } from "./send.js";
import { HTTP_SETTINGS, type HttpSettings } from "./settings.js";
import { loadCertificates } from "./wire/certificates.js";
import { nodeWire } from "./wire/node-wire.js";
import { createRoutes } from "./wire/routes.js";
import type { Wire } from "./wire/wire.js";

export interface ClientOptions {
  plan: Pick<Plan, "prefix" | "baseUrl" | "credentials" | "name">;
  environment: Environment;
  store: Store;
  observer: Observer;
  /** The schemas known so far, for files and XML behind a `$ref`. */
  schemas?: () => Schemas;
  /** Stands in for the network. */
  wire?: Wire;
}

const MAX_TARGET_SHOWN = 300;

/** Throws a `SettingError` for a URL or certificate setting that cannot work. */
export function createApiClient(options: ClientOptions): ApiClient {
  const { plan, environment, store, observer, schemas = () => ({}) } = options;
  const settings: HttpSettings = {
    ...readSettings(HTTP_SETTINGS, environment),
    variable: (key) => variableName(environment.prefix, key),
  };
  observer.addSecret(settings.clientKeyPassphrase);
  const baseOf = baseResolver(plan.baseUrl, environment);
  const accessFor = accessResolver({ credentials: plan.credentials, environment, settings, observer });
  const routes = createRoutes(loadCertificates(settings), observer);
  const wire = options.wire ?? nodeWire(routes, settings);
  const tokenUrl = readUrlVariable(environment, "tokenUrl");
  const userAgent = `${plan.name.replace(/[^\w.-]+/g, "-")}-mcp (intentgen)`;

  // Outermost first. What follows `retry` runs for each attempt.
  const layers: Layer[] = [
    audit(observer),
    cache(settings, store),
    share(),
    quota(),
    retry(settings),
    credentials(createTokenSource(tokenUrl, { wire, store, settings, observer })),
    breaker(settings),
    concurrency(settings),
    pace(settings, store),
    observe(observer),
  ];
  const send = layers.reduceRight(
    (next, layer) => layer(next),
    exchange({ wire, userAgent, settings, observer }),
  );

  const draftOf = (endpoint: Endpoint, values: Values): Promise<Draft> =>
    draftRequest(endpoint, values, baseOf(endpoint.baseUrl), { schemas: schemas(), settings });

  return {
    preview: async (endpoint, values) => previewOf(await draftOf(endpoint, values)),

    async send(endpoint, values, scope, { url, fresh = false } = {}) {
      const own = await draftOf(endpoint, values);
      const draft = url === undefined ? own : atApiUrl(own, url);
      const access = await accessFor(endpoint, scope);
      if (access.keys.some(({ credential }) => "in" in credential && credential.in === "body")) {
        draft.content ??= contentOf(endpoint, {}, schemas());
      }
      // Made once, so that every attempt carries the same key.
      const keyHeader = endpoint.risk === "read" ? undefined : endpoint.idempotencyHeader?.toLowerCase();
      if (keyHeader) draft.headers[keyHeader] ||= randomUUID();
      const keyed = Boolean(keyHeader);
      try {
        return await send({
          endpoint,
          draft,
          scope,
          access,
          fresh,
          keyed,
          placements: [],
          sameAs: undefined,
          abroad: false,
        });
      } catch (error) {
        const failure = Failure.from(error);
        const target = shorten(observer.redact(targetOf(draft), scope), MAX_TARGET_SHOWN);
        const attempted = [`${draft.method} ${target}`, failure.report.attempted].filter(Boolean).join(", ");
        throw failure.with({ attempted, message: observer.redact(failure.message, scope) });
      }
    },

    close: routes.close,
  };
}
