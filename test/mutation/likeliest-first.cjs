// A jest sequencer, since the first failure ends a run: test files go in the order of the pieces of paths in MUTANT_ORDER.
const order = JSON.parse(process.env.MUTANT_ORDER);
const rank = ({ path }) => order.findIndex((piece) => path.includes(piece));

module.exports = class {
  sort = (tests) => tests.toSorted((a, b) => rank(a) - rank(b));
  cacheResults() {}
};
