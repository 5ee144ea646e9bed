// A jest reporter that stops at the first failing test.
module.exports = class {
  onTestCaseResult(_test, { status }) {
    if (status === "failed") process.exit(1);
  }
};
