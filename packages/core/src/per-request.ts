/**
 * What is known about each request, in one table for the whole process. A loader that is asked both to import and
 * to require this package may make two copies of it, and a body can be read only once.
 */
export function perRequest<Value>(name: string): WeakMap<object, Value> {
  // Raise the number when a value's shape changes, so that two releases in one process keep apart.
  const key = Symbol.for(`pypi-token-auth 1 ${name}`);
  if (!Object.hasOwn(globalThis, key)) Object.defineProperty(globalThis, key, { value: new WeakMap() });
  return Reflect.get(globalThis, key);
}
