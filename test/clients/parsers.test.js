// Whatever form the guard passes, the parser behind it must read as the same project, version and file.
import http from "node:http";
import { Readable, Writable } from "node:stream";
import formidable from "formidable";
import multer from "multer";
import { createGuard, normalizeProjectName } from "pypi-token-auth";
import { generateForm } from "../support/form-generator.js";
import { FORM_TYPE, sha256 } from "../support/forms.js";
import { closeServers, serve, upload } from "../support/http.js";
import { cleanUp } from "../support/processes.js";
import { pythonJson } from "../support/python.js";
import { FULL_RUN, random, record } from "../support/random.js";
import { keyring } from "../support/tokens.js";

const BODIES = FULL_RUN ? 50_000 : 2000;
jest.setTimeout(FULL_RUN ? 900_000 : 120_000);
afterAll(() => {
  closeServers();
  cleanUp();
});

const request = (body) =>
  Object.assign(Readable.from([body]), {
    headers: { "content-type": FORM_TYPE, "content-length": String(body.length) },
  });

// Each gives every name, every version, and the name and digest of every file `content`.
async function byMulter(body) {
  const req = request(body);
  await new Promise((resolve, reject) =>
    multer().any()(req, {}, (error) => (error ? reject(error) : resolve())),
  );
  const files = req.files.filter(({ fieldname }) => fieldname === "content");
  return [
    [req.body.name].flat(),
    [req.body.version].flat(),
    files.map((file) => [file.originalname, sha256(file.buffer)]),
  ];
}

async function byFormidable(body) {
  const discard = () => new Writable({ write: (_chunk, _encoding, done) => done() });
  const form = formidable({
    hashAlgorithm: "sha256",
    allowEmptyFiles: true,
    minFileSize: 0,
    fileWriteStreamHandler: discard,
  });
  // As docs/middleware.md says it must be set up for flit, which sends its file with no type.
  form.onPart = (part) =>
    form._handlePart(Object.assign(part, { mimetype: part.mimetype ?? (part.originalFilename && "a/b") }));
  const [fields, files] = await form.parse(request(body));
  return [fields.name, fields.version, files.content.map((file) => [file.originalFilename, file.hash])];
}

const BY_PYTHON = `
import base64, email.parser, email.policy, hashlib, io, warnings
warnings.simplefilter("ignore")
def summary(parts):
    texts = lambda field: [value.decode() for name, _, value in parts if name == field]
    return [texts("name"), texts("version"), [[filename, hashlib.sha256(value).hexdigest()] for name, filename, value in parts if name == "content"]]
def by_email(body):
    message = email.parser.BytesParser(policy=email.policy.HTTP).parsebytes(b"Content-Type: " + data["type"].encode() + b"\\r\\n\\r\\n" + body)
    return summary([(part.get_param("name", header="content-disposition"), part.get_filename(), part.get_payload(decode=True)) for part in message.iter_parts()])
def by_cgi(body):
    import cgi
    form = cgi.FieldStorage(io.BytesIO(body), environ={"REQUEST_METHOD": "POST", "CONTENT_TYPE": data["type"], "CONTENT_LENGTH": str(len(body)), "QUERY_STRING": ""}, keep_blank_values=True)
    return summary([(part.name, part.filename, part.value if part.filename else part.value.encode()) for part in form.list])
parsers = {"email": by_email, **({"cgi": by_cgi} if sys.version_info < (3, 13) else {})}
print(json.dumps({name: [parse(base64.b64decode(body)) for body in data["bodies"]] for name, parse in parsers.items()}))`;

test("multer, formidable and Python's standard library agree with the guard", async () => {
  const ring = keyring();
  const guard = createGuard({ lookupKey: ring.lookupKey, upload: { inspect: "always" } });
  const server = await serve(async (req, res) => {
    const token = await guard(req, res);
    if (token) res.end(JSON.stringify(token.access));
  });
  const [token, choices, agent, passed] = [
    ring.issue(),
    random(440),
    new http.Agent({ keepAlive: true }),
    [],
  ];
  for (let count = 0; count < BODIES; count++) {
    const body = Buffer.from(generateForm(choices), "latin1");
    const { status, text } = await upload(server, token, body, { agent });
    if (status === 200) passed.push({ body, access: JSON.parse(text) });
  }
  agent.destroy();

  const readings = await pythonJson(BY_PYTHON, {
    type: FORM_TYPE,
    bodies: passed.map(({ body }) => body.toString("base64")),
  });
  for (const [name, parse] of Object.entries({ multer: byMulter, formidable: byFormidable })) {
    readings[name] = [];
    for (const { body } of passed) readings[name].push(await parse(body).catch(String));
  }
  const differences = Object.entries(readings).flatMap(([parser, results]) =>
    passed.flatMap(({ body, access }, at) => {
      const expected = JSON.stringify([
        [access.project],
        [access.version],
        [[access.filename, access.sha256]],
      ]);
      const read = Array.isArray(results[at])
        ? results[at].with(0, results[at][0]?.map(normalizeProjectName))
        : results[at];
      return JSON.stringify(read) === expected
        ? []
        : [{ parser, read, body: JSON.stringify(body.toString("latin1")) }];
    }),
  );
  expect(differences.slice(0, 5)).toEqual([]);
  expect(passed.length).toBeGreaterThan(BODIES / 10);
  record({ bodies: BODIES, passed: passed.length, parsers: Object.keys(readings) });
});
