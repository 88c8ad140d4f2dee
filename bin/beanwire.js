#!/usr/bin/env node
require("../dist");
require("../dist/cli/main").main(process.argv.slice(2));
