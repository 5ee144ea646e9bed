import { RecentMap } from "../recent-map.js";
import type { Vocabulary } from "../restriction/kind.js";
import { loadJson } from "../restriction/load.js";
import type { Restriction } from "../restriction/restriction.js";

export type LoadCaveat = (text: string) => Restriction;

const CAPACITY = 1024;
const LONGEST_TEXT = 256;

/** Projects and permissions, by their tags. Unlike dates and nonces, many tokens have the same. */
const isCommon = (text: string) =>
  text.length <= LONGEST_TEXT && text[2] === "," && (text[1] === "1" || text[1] === "2" || text[1] === "5");

/** Reads the caveats of genuine tokens, the common ones only once. A restriction is frozen, so tokens can share it. */
export function caveatLoader(vocabulary: Vocabulary): LoadCaveat {
  const loaded = new RecentMap<string, Restriction>(CAPACITY);
  return (text) => {
    if (!isCommon(text)) return loadJson(text, vocabulary);
    let restriction = loaded.get(text);
    if (!restriction) {
      restriction = loadJson(text, vocabulary);
      loaded.set(text, restriction);
    }
    return restriction;
  };
}
