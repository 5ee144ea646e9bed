import type { IncomingMessage, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import type { Distribution } from "../distribution/filename.js";
import { AuthError } from "../errors.js";
import { inspectUpload } from "../form/inspect.js";
import type { UploadSettings } from "../form/options.js";
import { invalidUpload } from "../form/refusals.js";
import { quote } from "../quote.js";
import type { Access } from "../restriction/access.js";

/** A checked upload. */
export interface Upload extends Distribution {
  /** The file's digest in hex, computed by the guard. */
  sha256: string;
  /** The file's length in bytes. */
  size: number;
  /** Every text field, as sent. `getAll` gives the repeated ones, such as `classifiers`. */
  fields: URLSearchParams;
  /** The file's bytes. Start reading before the response ends. */
  stream: Readable;
}

interface Pass {
  res: ServerResponse;
  limits: UploadSettings;
  access: Access;
  /** Whether the verdict depends on the project, the version or the file. */
  needsForm: boolean;
}

const passes = new WeakMap<IncomingMessage, Pass>();

/** Notes that a guard has passed this request, so that {@link readUpload} may read it. */
export function allowReading(req: IncomingMessage, pass: Pass): void {
  passes.set(req, pass);
}

/** Refuses a form that is about something other than what the path or the `project` option names. */
export function checkAgrees(form: Distribution, access: Access): void {
  for (const fact of ["project", "filename"] as const) {
    const expected = access[fact];
    if (expected !== undefined && expected !== form[fact]) {
      throw invalidUpload(
        `the form's ${fact} is ${quote(form[fact])}, but this route is for ${quote(expected)}`,
      );
    }
  }
}

/**
 * Gives the handler behind a guard the checked form and its file, with no parser of its own. On Koa, pass
 * `ctx.req`. If the guard had no need to read the form, this reads it, and may reject with `AuthError`.
 */
export async function readUpload(req: IncomingMessage): Promise<Upload> {
  const pass = passes.get(req);
  if (!pass) {
    throw new TypeError(
      "readUpload takes a POST, PUT or PATCH whose token a guard has passed (on Koa, ctx.req)",
    );
  }
  // `authorize` never saw a project here, so it cannot have allowed the form's.
  if (pass.needsForm && pass.access.project === undefined) {
    throw new AuthError(
      "missing_context",
      "This route does not take uploads (the server's upload.paths option)",
    );
  }
  const { spool, offset, fields, ...form } = await inspectUpload(req, pass.res, pass.limits);
  checkAgrees(form, pass.access);
  return { ...form, fields: new URLSearchParams(fields), stream: spool.stream(offset, offset + form.size) };
}
