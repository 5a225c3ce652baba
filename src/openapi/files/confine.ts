import { realpath } from "node:fs/promises";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isWeb } from "./access.js";
import { refuse } from "./refuse.js";

/**
 * Creates a check that a URL lies in one of these folders or origins, even after symbolic links are followed.
 */
export async function confineTo(places: URL[]): Promise<(url: URL) => Promise<void>> {
  const origins = places.filter(isWeb).map((url) => url.origin);
  const named = places.filter((url) => !isWeb(url)).map((url) => fileURLToPath(url));
  const real = await Promise.all(named.map((folder) => realpath(folder).catch(() => folder)));

  return async (url) => {
    if (isWeb(url)) {
      if (!origins.includes(url.origin)) refuseOutside(url.origin);
      return;
    }
    if (url.protocol !== "file:" || (url.host && !places.some((place) => place.host === url.host))) {
      refuse({ file: url.href }, "this is neither a local file nor an http address.", "Correct the $ref.");
    }
    // The path as written is checked first, so that a refusal does not reveal which files exist.
    const path = fileURLToPath(url);
    if (![...named, ...real].some((folder) => holds(folder, path))) refuseOutside(dirname(path));
    const target = await realpath(path);
    if (!real.some((folder) => holds(folder, target))) refuseOutside(dirname(target));
  };
}

function holds(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}

function refuseOutside(place: string): never {
  const remedy = `If you trust it, pass --allow-refs ${place}.`;
  refuse({ file: place }, "it is outside the spec's folder or origin.", remedy);
}
