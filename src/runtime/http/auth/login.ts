import { isRecord, own } from "../../text/json.js";
import type { TokenFile } from "./token-file.js";
import type { SavedTokens } from "./tokens.js";

/** What `login` saves. It has all that a server needs to renew the tokens, so that no variable is needed. */
export interface Login {
  /** Differs for each sign-in, which may be that of another person. */
  id: string;
  clientId: string;
  clientSecret?: string;
  tokenUrl: string;
  revocationUrl?: string;
  tokens: SavedTokens;
}

/** One scheme's place in the token file. */
export class LoginSlot {
  private readonly key: string;

  /** A sign-in counts only for the API's origin, so that the tokens of one system never go to another. */
  constructor(
    readonly file: TokenFile,
    variable: string,
    origin: string,
  ) {
    this.key = `login ${variable} ${origin}`;
  }

  read(): Login | undefined {
    const login = own(this.file.read(), this.key);
    return isRecord(login) && isRecord(login.tokens) ? (login as unknown as Login) : undefined;
  }

  /** The caller must hold the file's lock. */
  write(login: Login | undefined): void {
    this.file.update({ [this.key]: login });
  }
}
