import type { IncomingMessage, ServerResponse } from "node:http";
import { AuthError } from "../errors.js";
import { checkEnvelope } from "./envelope.js";
import { type CheckedForm, FormChecker } from "./form.js";
import { MultipartReader } from "./multipart.js";
import type { UploadSettings } from "./options.js";
import { tooLarge } from "./refusals.js";
import { Spool } from "./spool.js";
import { isConsumed, tapBody } from "./tap.js";

interface Inspection extends CheckedForm {
  spool: Spool;
}

const inspections = new WeakMap<IncomingMessage, Promise<Inspection>>();

/** Checks a request's upload form without consuming it. A request is read once, however many ask. */
export async function inspectUpload(req: IncomingMessage, res: ServerResponse, limits: UploadSettings) {
  const pending = inspections.get(req) ?? inspect(req, res, limits);
  inspections.set(req, pending);
  const inspection = await pending;
  // An earlier guard may have read it under a higher limit.
  if (inspection.spool.size > limits.maxBytes) throw tooLarge(limits.maxBytes, "bytes", "maxBytes");
  return inspection;
}

async function inspect(
  req: IncomingMessage,
  res: ServerResponse,
  limits: UploadSettings,
): Promise<Inspection> {
  const boundary = checkEnvelope(req, limits.maxBytes);
  if (isConsumed(req)) {
    throw new AuthError(
      "missing_context",
      "The upload form was read before it could be checked: the server must mount pypiTokenAuth before its body parser",
    );
  }
  const form = new FormChecker(limits);
  const reader = new MultipartReader(boundary, form);
  const spool = await Spool.create();
  let received = 0;
  try {
    await tapBody(req, spool, (chunk) => {
      received += chunk.length;
      if (received > limits.maxBytes) throw tooLarge(limits.maxBytes, "bytes", "maxBytes");
      reader.write(chunk);
    });
  } catch (error) {
    spool.close();
    throw error;
  }
  retireWithResponse(spool, req, res);
  reader.end();
  return { ...form.finish(), spool };
}

/** Frees the spool when the exchange is over, but lets a handler that answered early finish reading. */
function retireWithResponse(spool: Spool, req: IncomingMessage, res: ServerResponse): void {
  const { socket } = req;
  const retire = () => {
    res.off("close", retire);
    socket.off("close", retire);
    spool.retire(req, res.writableEnded);
  };
  if (res.closed || socket.destroyed) {
    setImmediate(retire);
    return;
  }
  res.once("close", retire);
  socket.once("close", retire); // A pipelined response that is still queued never closes.
}
