// Finds the checks in a TypeScript file, each with the edit that removes it.
import { readFileSync } from "node:fs";
import { parseSync } from "@swc/core";

function* nodesIn(node) {
  if (typeof node !== "object" || node === null) return;
  if (node.type) yield node;
  for (const child of Object.values(node)) yield* nodesIn(child);
}

const isChain = (node, operator) => node.type === "BinaryExpression" && node.operator === operator;
const operands = (node, operator) =>
  isChain(node, operator) ? [...operands(node.left, operator), ...operands(node.right, operator)] : [node];

const exits = (node) =>
  [node, ...(node.stmts ?? [])].some(({ type }) => type === "ThrowStatement" || type === "ReturnStatement");
const CHECKING_CALL =
  /^(?:await )?(?:[\w.#]+\.)?#?(?:check\w*|spendAll|toBits|expect|verify|countFieldBytes|freeze|encodeV1)\(/;

export function mutantsOf(path) {
  const source = readFileSync(path);
  // A first statement, so that the tree's span starts with the text's.
  const tree = parseSync(`;${source}`, { syntax: "typescript" });
  const rangeOf = ({ span }) => [span.start - tree.span.start - 1, span.end - tree.span.start - 1];
  const textOf = (node) => String(source.subarray(...rangeOf(node)));
  const mutants = new Map();
  function add(node, replacement) {
    const [start, end] = rangeOf(node);
    const line = String(source.subarray(0, start)).split("\n").length;
    const text = `${source.subarray(0, start)}${replacement}${source.subarray(end)}`;
    mutants.set(`${start} ${end}`, { path, line, was: textOf(node).replace(/\s+/g, " "), text });
  }

  for (const node of nodesIn(tree)) {
    // Each reason to throw or to leave early; each call of a check; each condition of a predicate.
    if (node.type === "IfStatement" && exits(node.consequent)) {
      for (const reason of operands(node.test, "||")) add(reason, "false");
    }
    if (node.type === "ExpressionStatement" && CHECKING_CALL.test(textOf(node))) add(node, ";");
    const result = { ReturnStatement: node.argument, ArrowFunctionExpression: node.body }[node.type];
    const bare = result?.type === "ParenthesisExpression" ? result.expression : result;
    const predicate = bare?.type === "ConditionalExpression" ? bare.test : bare;
    if (predicate && isChain(predicate, "&&"))
      for (const condition of operands(predicate, "&&")) add(condition, "true");
  }
  return [...mutants.values()];
}
