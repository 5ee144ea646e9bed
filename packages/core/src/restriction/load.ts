import { isUtf8 } from "node:buffer";
import { InvalidRestrictionError, LoaderError } from "../errors.js";
import type { Caveat } from "../macaroon/macaroon.js";
import { isThirdParty } from "../macaroon/third-party.js";
import type { Rules } from "../options.js";
import { REGISTRY } from "../permission/registry.js";
import { allCaveats, type TokenParts } from "../token/text.js";
import { DEFINITIONS } from "./custom.js";
import { type Json, parseJson } from "./json.js";
import { KINDS } from "./kinds.js";
import { Restriction as Base, type Vocabulary } from "./restriction.js";

export const VOCABULARY_RULES: Rules<Vocabulary> = { registry: REGISTRY, customRestrictions: DEFINITIONS };

const TAGGED = new Map(KINDS.filter(({ tag }) => tag !== undefined).map((kind) => [kind.tag, kind]));
const LEGACY = KINDS.filter(({ tag }) => tag === undefined);

// Causes describe a caveat and never repeat it: it is part of the token.
const unreadable = (cause: string) => new LoaderError(`A caveat cannot be read: ${cause}`);

function decode(caveat: Json, vocabulary: Vocabulary): Base {
  if (!Array.isArray(caveat)) {
    for (const kind of LEGACY) {
      const restriction = kind.decode(caveat, vocabulary);
      if (restriction) return restriction;
    }
    throw new LoaderError("it is neither a tagged list nor a known legacy form");
  }
  const tag = caveat[0];
  if (!Number.isSafeInteger(tag)) throw new LoaderError("it does not start with a tag");
  const kind = TAGGED.get(tag);
  if (!kind) {
    const definition = vocabulary.customRestrictions?.find((custom) => custom.tag === tag);
    if (!definition) throw new LoaderError(`tag ${tag} is not known here`);
    return definition.create(...caveat.slice(1));
  }
  const restriction = kind.decode(caveat, vocabulary);
  if (!restriction) throw new LoaderError(`its items are not those of tag ${tag}`);
  return restriction;
}

const explained = (error: unknown): unknown =>
  error instanceof LoaderError || error instanceof InvalidRestrictionError
    ? unreadable(error.message)
    : error;

/** Reads a caveat from its JSON value, strictly. Throws `LoaderError`. */
function load(caveat: Json, vocabulary: Vocabulary = {}): Base {
  try {
    return decode(caveat, vocabulary);
  } catch (error) {
    throw explained(error);
  }
}

/** Reads a caveat from its JSON text, strictly. Throws `LoaderError`. */
export function loadJson(text: string, vocabulary: Vocabulary = {}): Base {
  if (typeof text !== "string" || (text[0] !== "[" && text[0] !== "{")) {
    throw unreadable("its encoding is unknown");
  }
  try {
    return decode(parseJson(text), vocabulary);
  } catch (error) {
    throw explained(error);
  }
}

/** A first-party caveat's text. Throws `LoaderError`. */
export function caveatText({ id }: Caveat): string {
  const text = id.toString();
  // Decoding puts this character in the place of bad bytes.
  if (text.includes("\ufffd") && !isUtf8(id)) throw unreadable("it is not UTF-8");
  return text;
}

/** A decoded caveat, and the base class of all of them. */
export type Restriction = Base;
// The loaders are attached here because they need the subclasses, which need the base class first.
export const Restriction = Object.assign(Base, { load, loadJson });

/** The text of each first-party caveat, those of discharges included. Throws `LoaderError`. */
export const caveatTexts = (parts: TokenParts): string[] =>
  allCaveats(parts)
    .filter((caveat) => !isThirdParty(caveat))
    .map(caveatText);
