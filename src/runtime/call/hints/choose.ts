import type { Hint } from "../../failure.js";
import { stringifyShown } from "../../text/json.js";

export const MAX_HINTS = 3;

/** The first three distinct hints. Those that differ only in the parts they include become one. */
export function chooseHints(hints: Hint[]): Hint[] {
  const distinct = new Map<string, Hint>();
  for (const hint of hints) {
    const { include, ...rest } = hint.arguments;
    const key = stringifyShown([hint.tool, Array.isArray(include) ? rest : hint.arguments]);
    const known = distinct.get(key);
    if (known && Array.isArray(include)) {
      const parts = new Set([...[known.arguments.include ?? []].flat(), ...include]);
      distinct.set(key, { ...known, arguments: { ...known.arguments, include: [...parts] } });
    } else if (!known && distinct.size < MAX_HINTS) distinct.set(key, hint);
  }
  return [...distinct.values()].map(withoutEcho);
}

/** A closing remark, such as "For the first note, or any above.", is made once. */
function withoutEcho(hint: Hint, at: number, all: Hint[]): Hint {
  const [, lead, remark] = /^(.+\.) ([^.]+\.)$/.exec(hint.why) ?? [];
  return lead && remark && all.slice(0, at).some(({ why }) => why.endsWith(remark))
    ? { ...hint, why: lead }
    : hint;
}
