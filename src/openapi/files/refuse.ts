import { type Place, Problems } from "../../problem.js";

/** Replaces the control characters in a spec's text, so that it is safe to print. */
export const printable = (text: string): string => text.replace(/\p{C}/gu, "\ufffd");

export function refuse(place: Place, message: string, remedy: string): never {
  throw new Problems([{ place, message: printable(message), remedy: printable(remedy) }]);
}
