#!/usr/bin/env node
// The bundle starts in half the time of the modules, but it has only the client commands.
const [command = ''] = process.argv.slice(2);
const isClientCommand = /^[a-z]/.test(command) && !['serve', 'admin', 'help'].includes(command);

await import(isClientCommand ? '../dist/shed' : '../dist/src/cli/main.js');
