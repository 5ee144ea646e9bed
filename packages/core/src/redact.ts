// Takes tokens out of text that will be shown, and leaves long names that only start as one does: `agent-…`.

/** How a version 2 or version 1 macaroon starts in base64, in either case, with enough after it to matter. */
const START = /(?<![a-z\d])(?:Ag[E-I]|MDA)(?=[\w+/-]{45})/gi;
const REST = /[\w+/=-]*/y;
const PREFIX = /\w{1,32}-$/;

/** Whether base64 starts as a macaroon does. It may be cut short. */
export function isMacaroon(text: string): boolean {
  const bytes = Buffer.from(text, "base64");
  if (/^00[\da-f]{2}location /.test(bytes.toString("latin1", 0, 13))) return true;
  // Version 2: perhaps a location, and then the identifier's field.
  const [version, field, low = 0, high = 0] = bytes;
  const afterLocation = low < 128 ? 3 + low : 4 + (low - 128) + high * 128;
  return version === 2 && (field === 2 || (field === 1 && (bytes[afterLocation] ?? 2) === 2));
}

export function withoutTokens(text: string): string {
  if (text.length < 48) return text;
  let [kept, from] = ["", 0];
  for (const { index } of text.matchAll(START)) {
    if (index < from) continue;
    const prefix = PREFIX.exec(text.slice(Math.max(from, index - 33), index))?.[0] ?? "";
    const start = /^[\w+/-]*/.exec(text.slice(index, index + 400))?.[0] ?? "";
    // Normalized as a project's name, a token no longer decodes. But its header is text, whose base64 has no dash.
    if (!isMacaroon(start) && !(prefix !== "" && /^[a-z\d]{40}/.test(start))) continue;
    kept += `${text.slice(from, index - prefix.length)}[token]`;
    REST.lastIndex = index;
    from = index + (REST.exec(text)?.[0].length ?? 0);
  }
  return kept + text.slice(from);
}
