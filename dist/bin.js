#!/usr/bin/env node
// Node loads a module sooner by require, where it can, than by import. A few versions warn of it.
if (process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node)) require('./lib/cli/main.mjs');
else import('./lib/cli/main.mjs');
