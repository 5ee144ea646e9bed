// What surrounds a generated body: its Content-Type, its Content-Encoding and the query.
import { gzipSync } from "node:zlib";
import { BOUNDARY, FORM_TYPE } from "./forms.js";

export const URLENCODED = "application/x-www-form-urlencoded";

// Parsers choose how to read a body by prefix, by equality or by a search, and differ on all of these.
const TYPES = [
  ...[undefined, "", "text/plain", "application/json", "application/octet-stream", "multipart", "multipart/"],
  ...[URLENCODED, URLENCODED.toUpperCase(), `${URLENCODED}; charset=utf-16`, `${URLENCODED}; charset=cp037`],
  ...[FORM_TYPE, `x${FORM_TYPE}`, `${FORM_TYPE}; charset=utf-16`, `${FORM_TYPE}; charset=utf-16le`],
  ...["form-data", "mixed", "related"].map((subtype) => `Multipart/${subtype}; Boundary=${BOUNDARY}`),
  `multipart/mixed; boundary=${BOUNDARY}`,
  "multipart/form-data",
  "multipart/form-data; boundary=other",
  `multipart/form-data; boundary=other; boundary=${BOUNDARY}`,
  `multipart/form-data; x="; boundary=other"; boundary=${BOUNDARY}`,
  `multipart/form-data; boundary*=utf-8''${BOUNDARY}`,
  `${FORM_TYPE}; boundary=other`,
  `${FORM_TYPE}; x=urlencoded`,
  `${FORM_TYPE}, ${URLENCODED}`,
  `${URLENCODED}; boundary=${BOUNDARY}`,
  `${URLENCODED}; x=multipart; boundary=${BOUNDARY}`,
  `text/plain; x=${FORM_TYPE}`,
  [FORM_TYPE, URLENCODED],
  [URLENCODED, FORM_TYPE],
];
const TYPE_PIECES = [";", ",", " ", "\t", '"', "\\", "=", "(x)", "json", "urlencoded", "; boundary=other"];
const QUERIES = [
  ...["x=1", ":action=file_upload", ":action=remove_pkg", "%3Aaction=remove_pkg", "x=1;:action=remove_pkg"],
  ...[":action[]=remove_pkg", "[:action]=remove_pkg", ":action=submit&:action=remove_pkg", "x#&:action=x"],
  ...["?:action=remove_pkg", "name=other", "version=2"],
];

/** A type that a real client gives a multipart body. */
export function multipartType({ pick }, isLatin1) {
  const boundary = `boundary=${pick([BOUNDARY, BOUNDARY, `"${BOUNDARY}"`])}`;
  const charset = isLatin1 ? "; charset=ISO-8859-1" : pick(["", "", "; charset=utf-8"]);
  return `multipart/form-data${pick([`; ${boundary}${charset}`, `${charset}; ${boundary}`])}`;
}

/** A request for this body, whose envelope may say anything. */
export function anyEnvelope({ below, pick, mutate }, body) {
  const fitting = body.includes(BOUNDARY) ? FORM_TYPE : URLENCODED;
  const listed = () => ({ type: pick(TYPES), body });
  // Node would not send a control character, and a server trims the ends.
  const damaged = () => ({
    type: mutate(fitting, TYPE_PIECES)
      .replace(/[^\t -~]/g, "")
      .trim(),
    body,
  });
  const withQuery = () => ({ type: fitting, body, query: pick(QUERIES) });
  const zipped = () => ({ type: fitting, body: gzipSync(body).toString("latin1"), encoding: "gzip" });
  return (below(2) ? listed : pick([damaged, damaged, withQuery, withQuery, zipped]))();
}
