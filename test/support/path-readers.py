"""For each request target, the parameters that a Python server could route it with."""

import json
import posixpath
import re
import sys
from urllib.parse import unquote, urlsplit


def pattern(route):
    def piece(match):
        kind, name = match.groups()
        return f"(?P<{name}>{'.+' if kind == '*' else '[^/]+'})" if kind else re.escape(match[0])

    return re.compile(re.sub(r"([:*])(\w+)|.", piece, route) + "/?")


def paths(target):
    # Some servers cut at "?" alone, and others split the target as a URL. A file server then normalizes.
    for raw in (target.partition("?")[0], urlsplit(target).path):
        yield unquote(raw)
        yield posixpath.normpath(unquote(raw))


def routed(path):
    return next((match.groupdict() for route in routes if (match := route.fullmatch(path))), {})


data = json.load(sys.stdin)
routes = [pattern(route) for route in data["routes"]]
print(json.dumps([[routed(path) for path in paths(target)] for target in data["targets"]]))
