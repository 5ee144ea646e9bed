const BUILT_IN = [Object.prototype, Function.prototype, Error, Error.prototype];
const ON_EVERY_FUNCTION = ["length", "name", "prototype", "constructor"];

/** Own and inherited, so that a member may move between a class and its parent. */
function membersOf(object) {
  if (BUILT_IN.includes(object)) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([name]) => !ON_EVERY_FUNCTION.includes(name))
    .map(([name, { value }]) => (typeof value === "function" ? `${name}()` : name));
  return [...new Set([...own, ...membersOf(Object.getPrototypeOf(object))])].sort();
}

function parentsOf(Class) {
  const parent = Object.getPrototypeOf(Class);
  return parent === Function.prototype ? [] : [parent.name, ...parentsOf(parent)];
}

/** An export's kind and, for a class, its parents and members. exports.json holds these for the release. */
export function surfaceOf(value) {
  if (typeof value !== "function" || !/^class\b/.test(String(value))) return [typeof value];
  return [
    "class",
    ...parentsOf(value).map((name) => `extends ${name}`),
    ...membersOf(value).map((name) => `static ${name}`),
    ...membersOf(value.prototype),
  ];
}
