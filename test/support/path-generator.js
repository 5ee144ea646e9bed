import { FILES, fill, PROJECTS } from "./sites.js";

const SEPARATORS = [
  "//",
  "\\",
  "%2f",
  "%2F",
  "%5c",
  "%252f",
  "/./",
  "/%2e/",
  ";/",
  ";x=1/",
  "/x/../",
  "%c0%af",
];
const PARENTS = ["..", "..", "%2e%2e", ".%2E", "%252e%252e", "..;", "...", "..%20"];
const ENDINGS = [
  "/",
  "//",
  "/.",
  "/..",
  "/x/..",
  ".",
  "%20",
  "%00",
  "%0a",
  "%",
  "%zz",
  ";",
  "#",
  "?",
  "/index.html",
];
const JOINTS = ["#", "#/", "?", "?/", ";", ";/", "%23/", "%3f/", "%3b", "%00/", "/", "\\", "%2f", "#/../"];
// Only ever written in the request line of a request to the test's own server.
const ORIGINS = [
  "http://127.0.0.1",
  "HTTP://127.0.0.1",
  "http://a@127.0.0.1",
  "//127.0.0.1",
  "http://127.0.0.1;",
];

const escaped = (char) => `%${char.charCodeAt(0).toString(16)}`;

/** A request target for one of these routes: plain, or spelled so that readers may differ on it. */
export function generatePath({ below, pick }, routes) {
  const filenames = [...FILES.keys()];
  function plain(project, route = pick(routes)) {
    const own = filenames.filter((name) => FILES.get(name).includes(project));
    const dirs = pick(["x", "x", "a", "b", "x/y", "a-1.0.zip"]);
    return fill(route, { project, filename: pick(below(4) ? own : filenames), version: "1.0", dirs });
  }
  function replaceOne(path, pattern, replace) {
    const { index, 0: found } = pick([...path.matchAll(pattern)]) ?? { index: 0, 0: "" };
    return path.slice(0, index) + (found && replace(found)) + path.slice(index + found.length);
  }
  /** Climbs from this path to one of b's, by way of the folder that they share. */
  function climb(path) {
    const [from, to] = [path.split("/").slice(0, below(2) ? -1 : undefined), plain("b").split("/")];
    let shared = 0;
    while (shared < from.length && from[shared] === to[shared]) shared++;
    const parent = pick(PARENTS);
    const steps = [...from.slice(shared).map(() => parent), ...to.slice(shared)];
    return `${from.join("/")}/${steps.join(pick(["/", "/", "%2f", "\\", "%5C", "%252F"]))}`;
  }
  const disguises = [
    (path) => replaceOne(path, /[^/]/g, escaped),
    (path) => replaceOne(path, /[^/]/g, (char) => escaped(char).replace("%", "%25")),
    (path) => replaceOne(path, /[a-z]+/g, (word) => word.toUpperCase()),
    (path) => replaceOne(path, /(?!^)\//g, () => pick(SEPARATORS)),
    (path) => replaceOne(path, /-/g, () => pick(["_", ".", "--"])),
    (path) => path + pick(ENDINGS),
    (path) => path + pick(JOINTS) + pick([plain(pick(["a", "b"])).slice(1), "a-1.0.zip", "b-1.0.zip"]),
    (path) => pick(["/", "/.", "/x/..", "/%2e", "/\\"]) + path,
    climb,
    climb,
  ];

  let path = plain(pick(["a", "a", "b", ...PROJECTS]));
  for (let count = pick([0, 1, 1, 1, 2, 3]); count > 0; count--) path = pick(disguises)(path);
  return below(12) ? path : pick(ORIGINS) + path;
}
