// The simple repository API: HTML (PEP 503) and JSON (PEP 691).
import escapeHtml from "escape-html";
import type { Response } from "express";
import type { StoredFile } from "./files.js";

const JSON_V1 = "application/vnd.pypi.simple.v1+json";
const HTML_V1 = "application/vnd.pypi.simple.v1+html";

export function sendProjects(res: Response, names: string[]): void {
  const links = names.map((name) => `<a href="/simple/${escapeHtml(name)}/">${escapeHtml(name)}</a>`);
  send(res, "Projects", links, { projects: names.map((name) => ({ name })) });
}

export function sendFiles(res: Response, name: string, files: StoredFile[]): void {
  const urlOf = (filename: string) => `/packages/${encodeURIComponent(filename)}`;
  const links = files.map(({ filename, sha256, requiresPython }) => {
    const python = requiresPython ? ` data-requires-python="${escapeHtml(requiresPython)}"` : "";
    return `<a href="${urlOf(filename)}#sha256=${sha256}"${python}>${escapeHtml(filename)}</a>`;
  });
  send(res, `Links for ${name}`, links, {
    name,
    files: files.map(({ filename, sha256, requiresPython }) => ({
      filename,
      url: urlOf(filename),
      hashes: { sha256 },
      "requires-python": requiresPython,
    })),
  });
}

function send(res: Response, title: string, links: string[], data: object): void {
  const json = () =>
    res.type(JSON_V1).send(Buffer.from(JSON.stringify({ meta: { "api-version": "1.0" }, ...data })));
  const html = (type: string) => () =>
    res.type(type).send(`<!DOCTYPE html>
<html lang="en">
<head><meta name="pypi:repository-version" content="1.0"><title>${escapeHtml(title)}</title></head>
<body>
${links.join("<br>\n")}
</body>
</html>
`);
  res.format({
    "text/html": html("text/html"),
    [JSON_V1]: json,
    [HTML_V1]: html(HTML_V1),
    "application/vnd.pypi.simple.latest+json": json,
    "application/vnd.pypi.simple.latest+html": html(HTML_V1),
  });
}
