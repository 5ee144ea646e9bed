const LONGEST_QUOTE = 100;
// The prefix, then the first bytes of a version 2 or version 1 macaroon. Normalizing lower-cases them.
const TOKEN_TEXT = /(?:\w{1,32}-)?(?<![a-z\d])(?:Ag[EI]|MDA)[\w-]{12}[\w+/=-]{36,}/gi;

/** Makes text safe for a terminal or a log line: no control or invisible characters, and no token. */
export function printable(text: string): string {
  return text
    .replace(TOKEN_TEXT, "[token]")
    .replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/** Quotes somebody else's text for a message, printable and short. */
export function quote(text: string): string {
  const shown = printable(text.slice(0, 2 * LONGEST_QUOTE));
  return `'${shown.length > LONGEST_QUOTE ? `${shown.slice(0, LONGEST_QUOTE)}...` : shown}'`;
}
