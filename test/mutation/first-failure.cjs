// A jest reporter that stops at the first failing test: with status 1, or 2 if it only ran out of time.
module.exports = class {
  onTestCaseResult(_test, { status, failureMessages }) {
    if (status === "failed") process.exit(/Exceeded timeout/.test(failureMessages[0]) ? 2 : 1);
  }
};
