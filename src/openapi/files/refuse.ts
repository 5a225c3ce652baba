import { type Place, Problems } from "../../problem.js";

/** A spec's text, made safe for a terminal. */
export const printable = (text: string): string => text.replace(/\p{C}/gu, "\ufffd");

export function refuse(place: Place, message: string, remedy: string): never {
  throw new Problems([{ place, message: printable(message), remedy: printable(remedy) }]);
}
