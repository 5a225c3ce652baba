import { type Place, Problems } from "../../problem.js";

export function refuse(place: Place, message: string, remedy: string): never {
  throw new Problems([{ place, message, remedy }]);
}
