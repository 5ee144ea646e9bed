// Gives jest the edited text of the one file in MUTANT_PATH. The working tree is never changed.
const swc = require("@swc/jest");

const edited = (source, path) => (path === process.env.MUTANT_PATH ? process.env.MUTANT_TEXT : source);

exports.createTransformer = (options) => {
  const inner = swc.createTransformer(options);
  return {
    process: (source, path, ...rest) => inner.process(edited(source, path), path, ...rest),
    getCacheKey: (source, path, ...rest) => inner.getCacheKey(edited(source, path), path, ...rest),
  };
};
