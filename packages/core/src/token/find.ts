// Finds tokens in any text by their structure, so that neither a prefix nor what follows them matters.

import { LoaderError } from "../errors.js";
import { decodeV1 } from "../macaroon/v1.js";
import { decodeV2 } from "../macaroon/v2.js";
import { isMacaroon } from "../redact.js";
import { resolveLimits } from "./limits.js";
import { DEFAULT_PREFIX, formatToken } from "./text.js";
import { Token } from "./token.js";

export interface FoundToken {
  /** Where its macaroon, or the Basic credentials that hold it, starts. */
  index: number;
  /** Not verified: anyone's text. */
  identifier: string;
  /** The secret, respelled with the default prefix and without discharges: enough to check its signature. */
  token: string;
}

/** How much text, from `index` on, one token can take: in Basic credentials, and with some characters escaped. */
export const LONGEST_FOUND = 2 * resolveLimits().tokenLength;

/** For checking what was found, which a guard with higher limits than the default may accept. */
export const FOUND_LIMITS = { tokenLength: 2 * LONGEST_FOUND, caveats: LONGEST_FOUND };

const MOST_FALSE_STARTS = 8;

// How a macaroon starts in base64; and Basic credentials, by their scheme or by the username `__token__`.
const START = /(Ag[E-I]|MDA)|(?<=[Bb][Aa][Ss][Ii][Cc](?:\s{1,8}|%20|\+))[\w+/]{8}|X190b2tlbl9fO/g;
// As a URL or JSON escapes base64.
const ESCAPE = /%(2[BDF]|5F|3D)|\\u00(2[BDF]|5F|3D)|\\(?=\/)/gi;
const unescaped = (text: string) =>
  text.replace(ESCAPE, (_, url, json) =>
    (url ?? json) ? String.fromCharCode(Number.parseInt(url ?? json, 16)) : "",
  );

const RUN = /^(?:[\w+/-]+|%(?:2[BDF]|5F)|\\u00(?:2[BDF]|5F)|\\\/)*/i;

const runAt = (text: string, index: number, most: number): string =>
  RUN.exec(text.slice(index, index + most))?.[0] ?? "";

function readMacaroon(base64: string): Omit<FoundToken, "index"> | undefined {
  const bytes = Buffer.from(base64, "base64");
  try {
    // With any number of caveats, since a guard's limit can be raised.
    const [macaroon] = bytes[0] === 2 ? decodeV2(bytes, 0, bytes.length) : decodeV1(bytes, bytes.length);
    const token = formatToken({ prefix: DEFAULT_PREFIX, macaroon, discharges: [] });
    return { identifier: macaroon.identifier.toString(), token };
  } catch (error) {
    if (error instanceof LoaderError) return undefined;
    throw error;
  }
}

/** It takes linear time: a run of base64 is opened as credentials once, and given only a few false starts. */
export function* findTokens(text: string, opensCredentials = true): Generator<FoundToken> {
  let [from, credentialsFrom, runEnd, falseStarts] = [0, 0, 0, 0];
  for (const { index, 1: macaroon } of text.matchAll(START)) {
    if (index < from) continue;
    if (macaroon) {
      if (index >= runEnd) falseStarts = 0;
      if (falseStarts >= MOST_FALSE_STARTS || !isMacaroon(unescaped(runAt(text, index, 400)))) continue;
      const run = runAt(text, index, LONGEST_FOUND);
      if (index >= runEnd) runEnd = index + run.length;
      const found = readMacaroon(unescaped(run));
      if (!found) falseStarts++;
      else {
        from = index + found.token.length - 16; // Nearly to its end: our spelling may be a little longer.
        yield { ...found, index };
      }
    } else if (opensCredentials && index >= credentialsFrom) {
      const run = runAt(text, index, LONGEST_FOUND);
      credentialsFrom = index + run.length;
      for (const found of findTokens(Buffer.from(unescaped(run), "base64").toString("latin1"), false)) {
        from = credentialsFrom;
        yield { ...found, index };
      }
    }
  }
}

/** A regular expression, in the syntax that every scanner has, for the tokens that `issueToken` makes for this domain. */
export function patternFor(domain: string, prefix = DEFAULT_PREFIX): string {
  const sample = Token.create({ domain, identifier: "x", key: "x", prefix }).dump();
  // Up to the identifier's length, and only the characters that no bit of that reaches.
  const bytes = 3 + (Buffer.byteLength(domain) < 128 ? 0 : 1) + Buffer.byteLength(domain) + 1;
  const fixed = sample.slice(0, prefix.length + 1 + Math.floor((bytes * 8) / 6));
  return `${fixed.replaceAll(".", "\\.")}[A-Za-z0-9_-]{48,}`;
}
