import { Failure } from "../../failure.js";
import type { Observer } from "../../telemetry/observer.js";
import type { CallScope } from "../../types.js";
import type { HttpSettings } from "../settings.js";
import { waitFor } from "../waiting.js";
import type { Wire } from "../wire/wire.js";
import type { ResolvedCredential } from "./credential.js";
import { adviseOnCredentials } from "./remedies.js";
import { requestTokens } from "./token-request.js";
import { RENEWAL_MS, type Vault } from "./token-vault.js";
import type { SavedTokens, Tokens } from "./tokens.js";

export interface GrantContext {
  wire: Wire;
  settings: HttpSettings;
  observer: Observer;
}

interface GrantOptions {
  key: ResolvedCredential;
  tokenUrl: URL;
  refreshUrl: URL;
  /** If the refresh token is refused, the client credentials can get a new token. */
  canStartOver: boolean;
  vaults: Vault[];
}

/** How many of a grant's latest tokens are redacted. The limit keeps that list from growing forever. */
const MAX_HIDDEN = 8;

/** The tokens that one set of OAuth credentials leads to. */
export class Grant {
  /** Set while new tokens are being fetched and saved. */
  renewal?: Promise<SavedTokens>;
  private tokens?: SavedTokens;
  private readonly hidden: (() => void)[] = [];

  constructor(
    private readonly context: GrantContext,
    private readonly options: GrantOptions,
  ) {
    const ready = options.key.parts[""];
    this.tokens = ready ? { access: ready, serial: 0 } : undefined;
  }

  /** All calls that need a new token wait for the same renewal. */
  async accessToken(scope: CallScope, refused?: string): Promise<string> {
    let tokens = this.findUsable(refused);
    if (!tokens) {
      this.renewal ??= this.renew(scope, refused).finally(() => {
        this.renewal = undefined;
      });
      tokens = await waitFor(scope, this.renewal);
    }
    if (scope.caller.credential) this.hide(tokens, scope);
    return tokens.access;
  }

  private findUsable(refused?: string): SavedTokens | undefined {
    const { access, renewAt = Number.POSITIVE_INFINITY } = this.tokens ?? {};
    return access !== refused && Date.now() < renewAt ? this.tokens : undefined;
  }

  private async renew(scope: CallScope, refused?: string): Promise<SavedTokens> {
    const saved = await this.loadUsable(scope, refused);
    if (saved) return saved;
    const locked = new Map<Vault, () => unknown>();
    try {
      for (const vault of this.options.vaults) {
        const release = await vault
          .lock()
          .catch((error) => (vault.isRequired ? Promise.reject(error) : undefined));
        if (release) locked.set(vault, release);
      }
      // Another process may have renewed the tokens while this one waited for the lock.
      return (await this.loadUsable(scope, refused)) ?? (await this.fetchAndSave(scope, [...locked.keys()]));
    } finally {
      await Promise.allSettled([...locked.values()].map(async (release) => release()));
    }
  }

  private async loadUsable(scope: CallScope, refused?: string): Promise<SavedTokens | undefined> {
    for (const vault of this.options.vaults) {
      const saved = await vault.load().catch(() => undefined);
      if (saved && saved.serial > (this.tokens?.serial ?? 0)) this.adopt(saved, scope);
    }
    return this.findUsable(refused);
  }

  private async fetchAndSave(scope: CallScope, vaults: Vault[]): Promise<SavedTokens> {
    const { key, canStartOver } = this.options;
    const refresh = this.tokens?.refresh ?? key.parts._REFRESH_TOKEN;
    if (key.login && !refresh) {
      throw new Failure("auth", "The sign-in to the API has expired.", {
        suggestion: adviseOnCredentials([key]),
      });
    }
    const tokens = { ...(await this.fetch(scope, refresh)), serial: (this.tokens?.serial ?? 0) + 1 };
    this.adopt(tokens, scope);
    const saves = await Promise.allSettled(vaults.map((vault) => vault.save(tokens)));
    const isKept = saves.some(({ status }, index) => status === "fulfilled" && vaults[index]?.isDurable);
    if (refresh && tokens.refresh !== refresh && !isKept && !canStartOver) this.warnOfLoss(scope);
    return tokens;
  }

  private warnOfLoss(scope: CallScope): void {
    const { observer, settings } = this.context;
    const warning = `The OAuth server replaced the refresh token, and the new one could not be saved, so it is lost when this process ends. Set ${settings.variable("tokenFile")} to a file in a writable folder.`;
    observer.log("error", warning);
    scope.warnings.push(warning);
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

  private adopt(tokens: SavedTokens, scope: CallScope): void {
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
