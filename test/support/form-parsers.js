// The parsers that may stand behind a guard. Each reads a request as a list of [name, value], in which a
// file's value is { filename, sha256 }. One that fails has read nothing.
import { Readable, Writable } from "node:stream";
import express4 from "express4";
import express5 from "express5";
import formidable from "formidable";
import multer from "multer";
import { sha256 } from "./forms.js";
import { venvScript } from "./venv-script.js";

/** The headers that say how to read a generated request's body. */
export const headersOf = ({ type, encoding }) => ({
  ...(type !== undefined && { "content-type": type }),
  ...(encoding && { "content-encoding": encoding }),
});

function incoming({ body, type, encoding }) {
  // Node keeps the first of two types.
  const headers = { ...headersOf({ type: [type].flat()[0], encoding }), "content-length": `${body.length}` };
  const stream = Readable.from([Buffer.from(body, "latin1")], { objectMode: false });
  return Object.assign(stream, { headers, socket: { readable: true } });
}

// `name[]=x` and `name[y]=x` count as values of `name`: a careless handler turns a list into its text.
const leaves = (value) => (typeof value === "object" ? Object.values(value).flatMap(leaves) : [value]);
const pairs = (fields = {}) =>
  Object.entries(fields).flatMap(([name, value]) => leaves(value).map((leaf) => [name, leaf]));

const byMiddleware = (middleware) => async (req) => {
  await new Promise((resolve, reject) => middleware(req, {}, (error) => (error ? reject(error) : resolve())));
  const files = (req.files ?? []).map(({ fieldname, originalname, buffer }) => [
    fieldname,
    { filename: originalname, sha256: sha256(buffer) },
  ]);
  return [...pairs(req.body), ...files];
};

async function byFormidable(req) {
  const form = formidable({
    hashAlgorithm: "sha256",
    allowEmptyFiles: true,
    minFileSize: 0,
    fileWriteStreamHandler: () => new Writable({ write: (_chunk, _encoding, done) => done() }),
  });
  const [fields, files] = await new Promise((resolve, reject) => {
    // As the manual says it must be set up for clients that send their file with no type.
    form.onPart = (part) => {
      part.mimetype ??= part.originalFilename && "a/b";
      return form._handlePart(part).catch(reject);
    };
    form.parse(req).then(resolve, reject);
  });
  const read = ({ originalFilename, hash }) => ({ filename: originalFilename, sha256: hash });
  return [
    ...pairs(fields),
    ...Object.entries(files).flatMap(([name, list]) => list.map((file) => [name, read(file)])),
  ];
}

const NODE_PARSERS = {
  multer: byMiddleware(multer().any()),
  formidable: byFormidable,
  "Express 4's urlencoded": byMiddleware(express4.urlencoded({ extended: true })),
  "Express 5's urlencoded": byMiddleware(express5.urlencoded()),
};

async function readInNode(requests) {
  const readings = {};
  for (const [name, parse] of Object.entries(NODE_PARSERS)) {
    readings[name] = [];
    for (const request of requests) readings[name].push(await parse(incoming(request)).catch(() => []));
  }
  return readings;
}

/** For each parser by name, its reading of each request. */
export async function readWithEveryParser(requests) {
  return Object.assign(
    ...(await Promise.all([venvScript("form-parsers.py", requests), readInNode(requests)])),
  );
}
