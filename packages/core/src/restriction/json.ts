import { LoaderError } from "../errors.js";

/** A JSON value in a caveat. A whole number too large for a float is a `bigint`. */
export type Json =
  null | boolean | number | bigint | string | readonly Json[] | { readonly [key: string]: Json };

const DEEPEST = 32;
const LEXEME = /"(?:[^"\\]|\\.)*"|[[\]{}]|[^\s,:[\]{}"]+/g;

/**
 * Reads JSON more strictly than `JSON.parse`, which rounds large integers, lets the last of two equal keys
 * win and reads `1.0` as an integer: each would let two verifiers see different caveats in the same bytes.
 */
export function parseJson(text: string): Json {
  try {
    JSON.parse(text); // Checks the grammar, so that the walk below can ignore punctuation.
  } catch {
    throw new LoaderError("it is not valid JSON");
  }
  const lexemes = (text.match(LEXEME) ?? []).reverse();
  return readValue(lexemes, 0);
}

function readValue(lexemes: string[], depth: number): Json {
  if (depth > DEEPEST) throw new LoaderError("it is nested too deeply");
  const lexeme = lexemes.pop() ?? "";
  if (lexeme !== "[" && lexeme !== "{") return readScalar(lexeme);

  const values: Json[] = [];
  while (lexemes.at(-1) !== "]" && lexemes.at(-1) !== "}") values.push(readValue(lexemes, depth + 1));
  lexemes.pop();
  if (lexeme === "[") return values;

  const object = Object.fromEntries(values.flatMap((key, at) => (at % 2 ? [] : [[key, values[at + 1]]])));
  if (Object.keys(object).length * 2 !== values.length) throw new LoaderError("it repeats a key");
  return object;
}

function readScalar(lexeme: string): Json {
  const value: Json = JSON.parse(lexeme);
  if (typeof value !== "number") return value;
  if (/^(?:0|-?[1-9]\d*)$/.test(lexeme)) return Number.isSafeInteger(value) ? value : BigInt(lexeme);
  if (Number.isInteger(value) || !Number.isFinite(value))
    throw new LoaderError("a whole number is not plain digits");
  return value;
}

/** Compact JSON, with a `bigint` as its digits. */
export function formatJson(value: Json): string {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(formatJson).join(",")}]`;
  const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${formatJson(item)}`);
  return `{${members.join(",")}}`;
}
