import type { Endpoint } from "../../plan/endpoint.js";
import type { Invocation } from "../context/invocation.js";
import { hideSecrets } from "../results/find-secrets.js";
import { isMasking, maskSecrets } from "../results/mask.js";

/** What looked like a secret in a script's responses. A script can rename a field, so the values are remembered. */
export class SeenSecrets {
  private readonly read = new Set<string>();
  /** A write may return a new secret that can never be read again, so that one is shown. */
  private readonly issued = new Set<string>();

  constructor(private readonly call: Invocation) {}

  add(response: unknown, endpoint?: Endpoint): void {
    if (!isMasking(this.call)) return;
    const found = new Set<string>();
    hideSecrets(response, found, endpoint?.resource);
    const isWrite = endpoint !== undefined && endpoint.risk !== "read";
    for (const secret of found) (isWrite && !this.read.has(secret) ? this.issued : this.read).add(secret);
  }

  /** Masks a value that the model is about to see. */
  mask(value: unknown): Promise<unknown> {
    const found = new Set([...this.read].filter((secret) => !this.issued.has(secret)));
    return maskSecrets(this.call, value, found, undefined, this.issued);
  }
}
