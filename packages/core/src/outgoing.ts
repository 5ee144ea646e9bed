// Outgoing requests, for Trusted Publishing and its command. The guard makes none.
import { isObject } from "./options.js";

const MOST_BYTES = 1024 * 1024;

export const isLoopbackUrl = (url: string): boolean =>
  /^(?:localhost|127\.[\d.]+|\[::1\])$/.test(new URL(url).hostname);

/** Whether this is an https URL, or an http one on loopback, with no password in it. */
export function isSecureUrl(url: string): boolean {
  if (/\p{Cc}/u.test(url) || !URL.canParse(url)) return false;
  const { protocol, username, password } = new URL(url);
  return (
    username + password === "" && (protocol === "https:" || (protocol === "http:" && isLoopbackUrl(url)))
  );
}

/** Fetches a JSON object of bounded size. A redirect is not followed: it could lead anywhere. */
export async function fetchJson(url: string, init: RequestInit, fetcher: typeof fetch = fetch) {
  const headers = { accept: "application/json", ...init.headers };
  const response = await fetcher(url, { ...init, headers, redirect: "manual" }).catch((error: Error) => {
    throw new Error(
      `cannot reach ${new URL(url).origin}: ${(error.cause as Error | undefined)?.message || error.message}`,
    );
  });
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of response.body ?? []) {
    length += chunk.length;
    if (length > MOST_BYTES) {
      throw new Error(`${new URL(url).origin} answered with more than ${MOST_BYTES} bytes`);
    }
    chunks.push(chunk);
  }
  return { status: response.status, json: parseObject(Buffer.concat(chunks).toString()) };
}

/** The object in a JSON text, if there is one. JSON.parse's own error would quote the text, which may be secret. */
export function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
