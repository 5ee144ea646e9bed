// A jest reporter that stops at the first failing test, and prints its file: with status 1, or 2 if it only ran out of time.
const { writeSync } = require("node:fs");

module.exports = class {
  onTestCaseResult({ path }, { status, failureMessages }) {
    if (status !== "failed") return;
    writeSync(1, path);
    process.exit(/Exceeded timeout/.test(failureMessages[0]) ? 2 : 1);
  }
};
