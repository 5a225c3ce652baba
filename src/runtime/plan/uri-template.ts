import { memoizeText } from "../text/memoize.js";

export const templateNames = memoizeText((template): readonly string[] =>
  [...template.matchAll(/\{([^{}]+)\}/g)].map(([, name = ""]) => name),
);

/** The values of each `{name}` that make the template into `text`. With `asSuffix`, anything may lead. */
export function matchTemplate(
  template: string,
  text: string,
  asSuffix = false,
): Record<string, string> | undefined {
  const literals = template.split(/\{[^{}]+\}/).map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const match = new RegExp(`${asSuffix ? "" : "^"}${literals.join("([^/?#]+)")}$`).exec(text);
  if (!match) return undefined;
  try {
    return Object.fromEntries(
      templateNames(template).map((name, at) => [name, decodeURIComponent(match[at + 1] ?? "")]),
    );
  } catch {
    return undefined;
  }
}
