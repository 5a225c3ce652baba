import { words } from "../../text/words.js";
import { NAME_OR_ID } from "./type-printer.js";

/** Gives each schema a short name of its own: `io.k8s.api.core.v1.Pod` is `Pod`. */
export function createTypeNamer(): (key: string, suffix?: string) => string {
  const names = new Map<string, string>();
  const taken = new Set(["Record", NAME_OR_ID]);
  return (key, suffix = "") => {
    const known = names.get(`${suffix} ${key}`);
    if (known) return known;
    const parts = words(key.split(".").at(-1) ?? "").map((word) =>
      word.replace(/^./, (first) => first.toUpperCase()),
    );
    const stem = parts.join("").replace(/^(?!\p{L})/u, "Type") + suffix;
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = stem + count;
    taken.add(name);
    names.set(`${suffix} ${key}`, name);
    return name;
  };
}
