#!/usr/bin/env node
// The command of the package `teamsheet-gateway`, which is `teamsheet gateway` by itself.

import { Command } from 'commander';
import { VERSION } from '../server/version.js';
import { defineGateway } from './flags/gateway.js';
import { setHeapFlags } from './heap-flags.js';
import { runProgram } from './run-program.js';

setHeapFlags();

const program = new Command('teamsheet-gateway').version(VERSION).showHelpAfterError('Add --help for usage.');
defineGateway(program);
await runProgram(program);
