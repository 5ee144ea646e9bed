// One JSON line a request, on standard output.
import type { IncomingMessage, ServerResponse } from "node:http";
import { unescape as lenientlyDecode } from "node:querystring";
import type { Decision } from "pypi-token-auth";
import { pathOf } from "#core/layout/path";
import { printable } from "#core/quote";

/** What the routes have learnt about a request by the time it ends. */
export interface Entry {
  address: string | undefined;
  method: string;
  url: string;
  token?: Partial<Pick<Decision, "identifier" | "userId" | "publisherId" | "access">>;
  /** A refusal's code, or the gateway's own for a fault. */
  code?: string;
  error?: string;
}

const LONGEST_TEXT = 500;

let waiting = "";

/** Lines go out once a turn of the event loop: a write for each would cost as much as the guard. */
function write(line: object): void {
  if (waiting === "") setImmediate(flushLog);
  waiting += `${JSON.stringify(line)}\n`;
}

function flushLog(): void {
  process.stdout.write(waiting);
  waiting = "";
}

/** Anyone's text, with no token in it however that was escaped, and nothing that a terminal acts on. */
function shown(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  const short = text.slice(0, LONGEST_TEXT);
  const decoded = short.includes("%") ? printable(lenientlyDecode(short)) : "";
  return decoded.includes("[token]") ? decoded : printable(short);
}

export function startEntry(req: IncomingMessage, res: ServerResponse, address: string | undefined): Entry {
  const entry: Entry = { address, method: req.method ?? "", url: req.url ?? "" };
  const start = performance.now();
  res.once("close", () => {
    const { token } = entry;
    write({
      time: new Date().toISOString(),
      address,
      method: entry.method,
      // Without the query, or an absolute target's origin: people put passwords there.
      path: shown(pathOf(entry.url).replace(/^[a-z]+:\/\/[^/]*/i, "")),
      status: res.headersSent ? res.statusCode : null,
      durationMs: Math.round((performance.now() - start) * 10) / 10,
      identifier: token?.identifier,
      user: token?.userId,
      publisher: token?.publisherId,
      permission: token?.access?.permission,
      project: shown(token?.access?.project),
      code: entry.code ?? (res.writableFinished ? undefined : "client_gone"),
      error: shown(entry.error),
    });
  });
  return entry;
}
