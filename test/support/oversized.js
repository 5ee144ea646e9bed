// Each string that a client or a token's holder controls, at any length. For the test of limits and their benchmark.
import { createHmac } from "node:crypto";
import { createVerifier, issueToken, Token } from "pypi-token-auth";
import { pypiTokenAuth } from "pypi-token-auth/fetch";

const { token, record } = issueToken({ domain: "x", permissions: ["upload", "download"] });
const lookupKey = () => record;
const fill = (piece, length) => piece.repeat(Math.ceil(length / piece.length));

function narrowed(caveat) {
  const [bytes, id] = [Buffer.from(token.slice(5), "base64"), Buffer.from(JSON.stringify(caveat))];
  const length = [];
  for (let rest = id.length; rest > 0; rest >>>= 7) length.push((rest & 127) | (rest > 127 ? 128 : 0));
  const signature = createHmac("sha256", bytes.subarray(-32)).update(id).digest();
  const all = Buffer.concat([
    bytes.subarray(0, -35),
    Buffer.of(2, ...length),
    id,
    Buffer.of(0, 0, 6, 32),
    signature,
  ]);
  return `pypi-${all.toString("base64url")}`;
}

const verify = (text, access) =>
  createVerifier({ lookupKey })
    .verify(`Bearer ${text}`, { permission: "upload", ...access })
    .then(
      () => "ok",
      ({ code }) => code,
    );

async function request(path, { headers, ...init } = {}, options = { authorize: () => true }) {
  const handler = pypiTokenAuth({ lookupKey, ...options })(() => Response.json({ error: "ok" }));
  const all = { authorization: `Bearer ${token}`, accept: "application/json", ...headers };
  return (await (await handler(new Request(`http://127.0.0.1${path}`, { ...init, headers: all }))).json())
    .error;
}

const post = (type, body, options) =>
  request("/", { method: "POST", headers: { "content-type": type }, body }, options);
const part = (name, value, more = "") =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${value}\r\n`;
const form = (parts, options) => post("multipart/form-data; boundary=b", `${parts}--b--`, options);
const URLENCODED = "application/x-www-form-urlencoded";

/** For each: its verdict far past the limit, the length just under which it is still worked on, and how to send it. */
export const INPUTS = {
  token: ["malformed_token", 8000, (n) => verify(fill("a= ", n))],
  "version range": [
    "malformed_token",
    5000,
    (n) => verify(narrowed([100, `${fill("!=2,", n)}>0`]), { version: "1" }),
  ],
  networks: [
    "malformed_token",
    5000,
    (n) => verify(narrowed([103, Array(n >> 3).fill("::/0")]), { ip: "::1" }),
  ],
  address: ["out_of_scope", 100, (n) => verify(narrowed([103, ["::/0"]]), { ip: fill(":", n) })],
  "project, from the app": ["out_of_scope", 1024, (n) => verify(token, { project: fill("aB", n) })],
  "project, in Token.check": [
    "out_of_scope",
    1024,
    async (n) => {
      try {
        Token.load(narrowed([1, ["a"]])).check({ key: record.key, projectName: `é${fill("aB", n)}` });
      } catch ({ code }) {
        return code;
      }
    },
  ],
  "project, from the option": [
    "out_of_scope",
    1024,
    (n) => request("/", {}, { project: () => fill("aB", n) }),
  ],
  "version, from the app": [
    "out_of_scope",
    256,
    (n) => verify(narrowed([100, ">0"]), { version: fill("1.", n) }),
  ],
  "path of many segments": ["unknown_route", 16_000, (n) => request(`/packages${fill("/%41", n)}`)],
  "path of file names": [
    "unknown_route",
    16_000,
    (n) => request(`/files${fill(`/${fill("1-", 240)}1.zip;`, n)}`),
  ],
  query: ["unknown_route", 16_000, (n) => request(`/?${fill("_method=x;", n)}`)],
  "form's name": ["invalid_upload", 1024, (n) => form(part("name", fill("aB", n)))],
  "form's version": ["invalid_upload", 1024, (n) => form(part("version", fill("1.", n)))],
  "form's file name": [
    "invalid_upload",
    900,
    (n) => form(part("content", "", `; filename="${fill("1-", n)}"`)),
  ],
  "form's parts": ["upload_too_large", 400_000, (n) => form(fill(part("a", ""), n))],
  "form's text": ["upload_too_large", 10_000_000, (n) => form(part("description", fill("\r\n-", n)))],
  "urlencoded name": ["upload_too_large", 10_000_000, (n) => post(URLENCODED, `name=${fill("aB", n)}`)],
  "searched body": [
    "ok",
    1_000_000,
    (n) => post("text/plain", fill("%41=xxxxxxxxxxxxxxxxxxxxxxxxxxx&", n), {}),
  ],
  "searched part's headers": [
    "permission_denied",
    16_000,
    (n) => form(part("a", "", fill("; filename= ", n)), {}),
  ],
};
