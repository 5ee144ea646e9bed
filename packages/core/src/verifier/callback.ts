import { types } from "node:util";
import { PyPITokenError } from "../errors.js";
import type { Awaitable } from "../options.js";

/**
 * Makes what an application's callback threw safe for a framework's error path. Express takes
 * `next(undefined)` and `next("route")` for success; both frameworks answer with an error's own 4xx
 * status, and Koa 2 with 404 for ENOENT. Those are wrapped; any other error goes on as it is.
 */
export function asFault(thrown: unknown, callback: string): Error {
  if ((thrown instanceof Error || types.isNativeError(thrown)) && !(thrown instanceof PyPITokenError)) {
    const { status, statusCode, code } = thrown as { status?: number; statusCode?: number; code?: string };
    if (Math.min(status ?? 500, statusCode ?? 500) >= 500 && code !== "ENOENT") return thrown;
  }
  return new Error(`${callback} failed`, { cause: thrown });
}

/** Calls an application's callback, so that its failure is never taken for a refusal or a pass. */
export async function call<Input, Output>(
  name: string,
  callback: (input: Input) => Awaitable<Output>,
  input: Input,
): Promise<Output> {
  try {
    return await callback(input);
  } catch (thrown) {
    throw asFault(thrown, name);
  }
}
