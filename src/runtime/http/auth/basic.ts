import { percentEncode } from "../request/styles.js";

/** The part of a Basic `Authorization` header that follows the scheme. */
export const encodeBasic = (user = "", password = ""): string =>
  Buffer.from(`${user}:${password}`).toString("base64");

/** OAuth percent-encodes both halves first: https://www.rfc-editor.org/rfc/rfc6749#section-2.3.1 */
export const formatClientAuthorization = (id: string, secret: string): string =>
  `Basic ${encodeBasic(percentEncode(id), percentEncode(secret))}`;
