packages:
  - packages/*
  - examples/*
  - test
  - bench

# The frameworks are optional peers: the tests install their own, in two majors each.
autoInstallPeers: false
# Replace a node_modules that npm made without asking, so that set-up never waits for input.
confirmModulesPurge: false
# These ship their binaries as packages and need no install script.
ignoredBuiltDependencies:
  - "@parcel/watcher"
  - "@photostructure/sqlite"
  - "@swc/core"
  - esbuild
  - unrs-resolver
