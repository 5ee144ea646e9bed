"""Reads requests with Python's form parsers. See form-parsers.js for the shapes."""

import cgi  # From Python 3.13, the servers install it as legacy-cgi.
import email.parser
import email.policy
import hashlib
import io
import json
import sys

import bottle
import webob

# pypiserver carries an older bottle, built on cgi. Today's has a multipart parser of its own.
from pypiserver.bottle_wrapper import bottle as vendored_bottle


def file(filename, data):
    return {"filename": filename, "sha256": hashlib.sha256(data).hexdigest()}


def text(value):
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else value


def by_email(environ):
    head = f"Content-Type: {environ.get('CONTENT_TYPE', '')}\r\n\r\n".encode()
    message = email.parser.BytesParser(policy=email.policy.HTTP).parsebytes(head + environ["wsgi.input"].read())
    for part in message.iter_parts():
        filename, data = part.get_filename(), part.get_payload(decode=True)
        yield part.get_param("name", header="content-disposition"), file(filename, data) if filename else text(data)


def by_cgi(environ):
    for part in cgi.FieldStorage(environ["wsgi.input"], environ=environ, keep_blank_values=True).list:
        yield part.name, file(part.filename, part.value) if part.filename else text(part.value)


def by_bottle(module):
    def read(environ):
        request = module.BaseRequest(environ)
        for name, value in [*request.query.allitems(), *request.POST.allitems()]:
            is_file = isinstance(value, module.FileUpload)
            yield name, file(value.raw_filename, value.file.read()) if is_file else text(value)

    return read


def by_webob(environ):
    for name, value in webob.Request(environ).params.items():
        yield name, file(value.filename, value.value) if hasattr(value, "filename") else text(value)


def reading(parser, request):
    body = request["body"].encode("latin-1")
    environ = {
        "REQUEST_METHOD": "POST",
        "QUERY_STRING": request.get("query", ""),
        "CONTENT_LENGTH": str(len(body)),
        "wsgi.input": io.BytesIO(body),
    }
    if "type" in request:
        # A WSGI server joins a header that is sent twice.
        environ["CONTENT_TYPE"] = ", ".join(request["type"]) if isinstance(request["type"], list) else request["type"]
    try:
        return [[name, value] for name, value in parser(environ) if isinstance(value, (str, dict))]
    except Exception:
        return []


PARSERS = {
    "email": by_email,
    "cgi": by_cgi,
    "pypiserver's bottle": by_bottle(vendored_bottle),
    "bottle": by_bottle(bottle),
    "WebOb": by_webob,
}
requests = json.load(sys.stdin)
print(json.dumps({name: [reading(parser, request) for request in requests] for name, parser in PARSERS.items()}))
