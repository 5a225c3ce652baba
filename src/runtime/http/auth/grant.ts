import { Failure } from "../../failure.js";
import type { Store } from "../../store/store.js";
import type { Observer } from "../../telemetry/observer.js";
import type { CallScope } from "../../types.js";
import type { HttpSettings } from "../settings.js";
import { waitFor } from "../waiting.js";
import type { Wire } from "../wire/wire.js";
import type { ResolvedCredential } from "./credential.js";
import { requestTokens, type Tokens } from "./token-request.js";
import { openVault, type Saved, type Vault } from "./token-vault.js";

export interface GrantContext {
  wire: Wire;
  store: Store;
  settings: HttpSettings;
  observer: Observer;
}

interface GrantOptions {
  /** Identifies the grant. It contains the secrets, so it is never shown or stored. */
  name: string;
  key: ResolvedCredential;
  tokenUrl: URL;
  refreshUrl: URL;
  /** If the refresh token is refused, the client credentials can get a new token. */
  canStartOver: boolean;
}

const RENEWAL_MS = 30_000;
/** How many of a grant's latest tokens are redacted. The limit keeps that list from growing forever. */
const MAX_HIDDEN = 8;

/** The tokens that one set of OAuth credentials leads to. */
export class Grant {
  private tokens?: Saved;
  private renewal?: Promise<Saved>;
  private readonly hidden: (() => void)[] = [];
  private readonly vault: Vault;

  constructor(
    private readonly context: GrantContext,
    private readonly options: GrantOptions,
  ) {
    const ready = options.key.parts[""];
    this.tokens = ready ? { access: ready, serial: 0 } : undefined;
    this.vault = openVault(options.name, context.store, context.settings.tokenFile);
  }

  /** All calls that need a new token wait for the same renewal. */
  async accessToken(scope: CallScope, refused?: string): Promise<string> {
    let { tokens } = this;
    if (!tokens || !isUsable(tokens, refused)) {
      this.renewal ??= this.vault
        .exclusively(RENEWAL_MS, () => this.renew(scope, refused))
        .finally(() => {
          this.renewal = undefined;
        });
      tokens = await waitFor(scope, this.renewal);
    }
    if (scope.caller.credential) this.hide(tokens, scope);
    return tokens.access;
  }

  private async renew(scope: CallScope, refused?: string): Promise<Saved> {
    const { observer, settings } = this.context;
    // Another replica or an earlier run may have saved newer tokens.
    for (const saved of await this.vault.load()) {
      if (saved.serial > (this.tokens?.serial ?? 0)) this.adopt(saved, scope);
    }
    if (this.tokens && isUsable(this.tokens, refused)) return this.tokens;

    const configured = this.options.key.parts._REFRESH_TOKEN;
    const refresh = this.tokens?.refresh ?? configured;
    const tokens = { ...(await this.fetch(scope, refresh)), serial: (this.tokens?.serial ?? 0) + 1 };
    this.adopt(tokens, scope);
    await this.vault.save(tokens).catch((error) => {
      observer.log("error", "The token file cannot be written.", { cause: String(error) });
    });
    if (configured && refresh === configured && tokens.refresh !== configured && !settings.tokenFile) {
      const remedy = `Set ${settings.variable("tokenFile")} to keep the new one across restarts.`;
      observer.log("warn", `The OAuth server replaced the refresh token. ${remedy}`);
    }
    return tokens;
  }

  private async fetch(scope: CallScope, refresh?: string): Promise<Tokens> {
    const { key, tokenUrl, refreshUrl, canStartOver } = this.options;
    try {
      return await requestTokens(this.context.wire, {
        url: refresh ? refreshUrl : tokenUrl,
        key,
        refresh,
        // Cancelling the call must not stop the renewal, or a rotated refresh token would be lost.
        scope: { ...scope, signal: undefined, deadline: Date.now() + RENEWAL_MS },
        redact: (text) => this.context.observer.redact(text, scope),
      });
    } catch (error) {
      const isRefused = Failure.from(error).report.errorCategory === "auth";
      if (refresh && isRefused && canStartOver) return this.fetch(scope);
      throw error;
    }
  }

  private adopt(tokens: Saved, scope: CallScope): void {
    this.tokens = tokens;
    this.hide(tokens, scope);
  }

  private hide({ access, refresh }: Tokens, scope: CallScope): void {
    const { observer } = this.context;
    for (const secret of refresh ? [access, refresh] : [access]) {
      if (scope.caller.credential) observer.addCallSecret(secret, scope);
      else this.hidden.push(observer.addSecret(secret));
    }
    while (this.hidden.length > MAX_HIDDEN) this.hidden.shift()?.();
  }
}

const isUsable = ({ access, renewAt = Number.POSITIVE_INFINITY }: Tokens, refused?: string): boolean =>
  access !== refused && Date.now() < renewAt;
