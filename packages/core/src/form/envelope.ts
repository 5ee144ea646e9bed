// What surrounds the form: the request's headers and query string.
import type { IncomingMessage } from "node:http";
import { decisiveField } from "./field-names.js";
import { invalidUpload, tooLarge } from "./refusals.js";

const CHARSET = "(?:; *charset=utf-8)?";
const FORM_TYPE = new RegExp(
  String.raw`^multipart/form-data${CHARSET}; *boundary=(?:([\w+.-]{1,70})|"([\w()+,./:=-]{1,70})")${CHARSET}$`,
  "i",
);
// formidable looks for these anywhere in the header, and would read the body as that type.
const OTHER_TYPES = /json|urlencoded|octet-stream|boundary=.*boundary=/i;

/** Checks that the request can be read in one way only, as a form within the limit. Gives its boundary. */
export function checkEnvelope(req: IncomingMessage, maxBytes: number): string {
  const { headers, headersDistinct, url = "" } = req;
  const type = headers["content-type"] ?? "";
  const match = FORM_TYPE.exec(type);
  const boundary = match?.[1] ?? match?.[2];
  // Node keeps the first of two Content-Type headers; a back end behind a proxy may take the last.
  if (!boundary || OTHER_TYPES.test(type) || (headersDistinct["content-type"]?.length ?? 0) > 1) {
    throw invalidUpload("Content-Type must be multipart/form-data, once, with one plain boundary");
  }
  if (!/^(?:identity)?$/i.test(headers["content-encoding"] ?? "")) {
    throw invalidUpload("Content-Encoding is not allowed");
  }
  if (!/^(?:chunked)?$/i.test(headers["transfer-encoding"] ?? "")) {
    throw invalidUpload("Transfer-Encoding can only be chunked");
  }

  const query = /\?(.*)/s.exec(url)?.[1] ?? "";
  for (const name of new URLSearchParams(query.replaceAll(";", "&")).keys()) {
    const field = decisiveField(name);
    if (field) throw invalidUpload(`the query string must not name '${field}'`);
  }
  if (Number(headers["content-length"]) > maxBytes) throw tooLarge(maxBytes, "bytes", "maxBytes");
  return boundary;
}
