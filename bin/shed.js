#!/usr/bin/env node
import { runBundle } from './run-bundle.js';

// The bundle starts in less than half the time of the modules, but it has only the client commands.
const SERVER_COMMANDS = ['serve', 'admin'];
const [command = ''] = process.argv.slice(2);

if (/^[a-z][a-z-]*$/.test(command) && !SERVER_COMMANDS.includes(command)) runBundle(command);
else await import('../dist/src/cli/main.js');
