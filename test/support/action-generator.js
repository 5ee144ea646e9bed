// Posts for a guard that only looks for the `:action`. Many hide a second one where just some parsers look.
import { anyEnvelope, multipartType, URLENCODED } from "./envelope-generator.js";
import { FORM_PIECES, generateUpload, URLENCODED_PIECES } from "./form-generator.js";
import { multipartWriter, urlencode } from "./form-writers.js";
import { BOUNDARY } from "./forms.js";

export const HARMLESS_ACTIONS = ["file_upload", "submit", "verify", "doc_upload"];

const disposition = (parameters) => `Content-Disposition: form-data; ${parameters}`;
const ACTION = disposition('name=":action"');
const OTHER = disposition('name="x"');
const removal = (boundary, headers = ACTION) => `--${boundary}\r\n${headers}\r\n\r\nremove_pkg\r\n`;
const wholeForm = (boundary) => `${removal(boundary)}--${boundary}--\r\n`;

const HIDDEN_PARTS = [
  ...[
    ...['name=":action"', "name=:action", 'NAME=":action"', 'name = ":action"', "name=':action'"],
    ...['name=":action[]"', 'name="[:action]"', 'name=":\\action"', 'name="%3Aaction"', 'name=" :action"'],
    ...['name="x"; name=":action"', 'name=":action"; name="x"', 'x="; name=x"; name=":action"'],
    ...["name*=utf-8''%3Aaction", `name="x"; name*=utf-8''%3Aaction`, 'name*0=":act"; name*1="ion"'],
    ...['name="=?utf-8?q?=3Aaction?="', 'name=":action"; filename=""', 'name=":action"; filename="x"'],
    ...['x-name=":action"; name="x"', 'filename="; name=:action"; name="x"', 'name="x"\r\n ; name=":action"'],
  ].map((parameters) => removal(BOUNDARY, disposition(parameters))),
  ...[`${OTHER}\r\n${ACTION}`, `${ACTION}\r\n${OTHER}`, `X: y\n${ACTION}`, `X: y\r${ACTION}`].map((headers) =>
    removal(BOUNDARY, headers),
  ),
  removal(BOUNDARY, 'Content-Disposition: attachment; name=":action"'),
  removal(BOUNDARY).replaceAll("\r\n", "\n"),
  removal(`${BOUNDARY} `),
  `--${BOUNDARY}\r\n${OTHER}\r\n\r\nx\n${removal(BOUNDARY)}`,
  `--${BOUNDARY}\r\n${OTHER}\r\n\r\nx\r${removal(BOUNDARY)}`,
  `--${BOUNDARY}\r\n${OTHER}\r\n\r\n${wholeForm("other")}`,
  `--${BOUNDARY}\r\n${OTHER}\r\nContent-Type: multipart/mixed; boundary=other\r\n\r\n${wholeForm("other")}`,
  `--${BOUNDARY}\r\n${OTHER}\r\nContent-Type: ${URLENCODED}\r\n\r\n:action=remove_pkg\r\n`,
  `--${BOUNDARY}\r\n${OTHER}\r\n\r\n&:action=remove_pkg&\r\n`,
  `--${BOUNDARY}\r\n${disposition('name="_charset_"')}\r\n\r\nutf-16le\r\n`,
  `--${BOUNDARY}--\r\n${removal(BOUNDARY)}`,
];
const HIDDEN_KEYS = [
  ...[":action", "%3Aaction", "%3a%61%63%74%69%6f%6e", "%253Aaction", ":Action", "+:action", ":action%00"],
  ...[":action[]", ":action[0]", ":action[x]", "[:action]", "%5B:action%5D", "[:action]x", ":action.x"],
  ...["?:action", "\xef\xbb\xbf:action", "%EF%BB%BF:action", "x=1;:action", "\r\n:action", "%u003Aaction"],
  `:action[${"x".repeat(300)}]`,
];

function visibleFields({ below, pick }) {
  const action = below(8) ? pick(HARMLESS_ACTIONS) : pick(["remove_pkg", "", "Submit", "submit "]);
  return [...(below(4) ? [[":action", action]] : []), ["name", "a"], ["version", "1.0"]];
}

function multipartPost(choices) {
  const { below, pick, mutate } = choices;
  const { part, join } = multipartWriter(choices);
  const parts = visibleFields(choices).map((field) => part(...field));
  if (below(2)) parts.push(pick(HIDDEN_PARTS));
  const body = join(parts);
  return { type: multipartType(choices, below(6) === 0), body: below(4) ? body : mutate(body, FORM_PIECES) };
}

function urlencodedPost(choices) {
  const { below, pick, mutate } = choices;
  const pieces = [urlencode(choices, visibleFields(choices))];
  const hidden = below(6) ? `${pick(HIDDEN_KEYS)}=remove_pkg` : `x=\r\n${wholeForm(BOUNDARY)}`;
  if (below(2)) pieces[pick(["push", "unshift"])](hidden);
  const body = pieces.join("&");
  return { type: URLENCODED, body: below(4) ? body : mutate(body, URLENCODED_PIECES) };
}

/** Any post to an upload path, in the shape that `generateUpload` gives. */
export function generatePost(choices) {
  if (choices.below(5) === 0) return generateUpload(choices);
  const request = choices.pick([multipartPost, urlencodedPost])(choices);
  return choices.below(3) ? request : anyEnvelope(choices, request.body);
}
