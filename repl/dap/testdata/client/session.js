// Drives a whole session on a copy of ../project: node session.js MAKEDB DIRECTORY
'use strict';

const assert = require('node:assert/strict');
const { once } = require('node:events');
const path = require('node:path');
const { DebugClient } = require('@vscode/debugadapter-testsupport');

const [makedb, cwd] = process.argv.slice(2);
const client = new DebugClient(makedb, '--dap', 'makedb', {}, true);
client.defaultTimeout = 120000;

const printed = { stdout: '', stderr: '', console: '' };
client.on('output', ({ body }) => (printed[body.category] += body.output));

const thread = { threadId: 1 };
const at = (file, line) => ({ path: path.join(cwd, file), line });
const ask = async (command, args) => (await client.send(command, args)).body;
const stack = async () => (await ask('stackTrace', thread)).stackFrames;
const open = async ({ variablesReference }) => (await ask('variables', { variablesReference })).variables;
const breakIn = (file, ...breakpoints) => ask('setBreakpoints', { source: at(file), breakpoints });

async function move(command, reason, file, line) {
  await Promise.all([client.assertStoppedLocation(reason, at(file, line)), ask(command, thread)]);
}

async function evaluate(expression, context, frame = 0) {
  return (await ask('evaluate', { expression, context, frameId: (await stack())[frame].id })).result;
}

// find follows names from a scope of the innermost frame down.
async function find(scope, ...names) {
  const { scopes } = await ask('scopes', { frameId: (await stack())[0].id });
  let entry = scopes.find((s) => s.name === scope);
  for (const name of names) {
    entry = (await open(entry)).find((v) => v.name === name);
  }
  return entry;
}

async function readTheTopMakefile() {
  await client.hitBreakpoint({ cwd }, at('Makefile', 1));
  assert.deepEqual((await ask('threads')).threads, [{ id: 1, name: 'make' }]);
  await move('stepIn', 'step', 'config.mk', 1);
  await move('next', 'step', 'config.mk', 2);
  await move('stepOut', 'step', 'Makefile', 3);

  assert.equal((await find('Makefile', 'CFLAGS')).value, '-O2 -Wall -g');
  assert.equal((await find('Makefile', 'CFLAGS', 'unexpanded')).value, '$(OPT) $(WARN) -g');
  const history = await open(await find('Makefile', 'CFLAGS', 'history'));
  assert.deepEqual(history.map((step) => step.name), ['1. config.mk:3', '2. config.mk:4', '3. config.mk:5']);
  assert.match((await find('Makefile', 'CFLAGS', 'expansion', '2. $(WARN)', '1. $(addprefix -W,all)')).value, /^-Wall /);
}

async function goBackToAnAssignment() {
  const { variablesReference } = await find('Makefile');
  const { dataId } = await ask('dataBreakpointInfo', { variablesReference, name: 'CFLAGS' });
  await ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
  await move('reverseContinue', 'data breakpoint', 'config.mk', 4);
  await move('stepBack', 'step', 'config.mk', 4);
  assert.equal(await evaluate('CFLAGS', 'hover'), '-O2 -Wall');
  await ask('setDataBreakpoints', { breakpoints: [] });
}

async function changeAVariable() {
  await ask('setFunctionBreakpoints', { breakpoints: [{ name: 'all' }] });
  await move('continue', 'function breakpoint', 'Makefile', 3);
  await ask('setVariable', { variablesReference: (await find('Makefile')).variablesReference, name: 'OPT', value: '-O0' });
  assert.equal(await evaluate('$(firstword $(CFLAGS))', 'watch'), '-O0');
}

async function stopInASubmake() {
  await breakIn('lib/Makefile', { line: 3, condition: '$(filter two.o,$@)' }, { line: 7, logMessage: '{@} from {^}' });
  await move('continue', 'breakpoint', 'lib/Makefile', 3);
  const places = (await stack()).filter((f) => f.presentationHint !== 'subtle').map((f) => `${path.relative(cwd, f.source.path)}:${f.line}`);
  assert.deepEqual(places, ['lib/Makefile:3', 'lib/Makefile:6', 'Makefile:8', 'Makefile:7', 'Makefile:3']);
  assert.equal((await find('Automatic', '@')).value, 'two.o');
  assert.equal((await find('Target', 'CFLAGS')).value, '-O0 -Wall -g -fPIC');
  assert.equal(await evaluate('$@', 'hover', 3), 'lib');
  assert.match(await evaluate('why two.o', 'repl'), /does not exist|missing/);
  assert.deepEqual((await ask('completions', { text: 'print CFL', column: 10 })).targets.map((t) => t.label), ['CFLAGS']);
}

async function catchTheNextSubmake() {
  await ask('setExceptionBreakpoints', { filters: ['submake'] });
  await move('continue', 'exception', 'Makefile', 8);
  assert.match((await ask('exceptionInfo', thread)).description, /in app/);
  assert.match(printed.console, /^lib\.a from one\.o two\.o$/m);
  await ask('setExceptionBreakpoints', { filters: [] });
  await ask('setFunctionBreakpoints', { breakpoints: [] });
}

async function restartAndFinish() {
  await move('restart', 'breakpoint', 'Makefile', 1);
  await assert.rejects(ask('scopes', { frameId: 1 }), /earlier stop/);
  const [exited] = await Promise.all([client.waitForEvent('exited'), client.waitForEvent('terminated'), ask('continue', thread)]);
  assert.equal(exited.body.exitCode, 0);
  assert.equal(printed.stdout, 'one.o -O0 -Wall -g\ntwo.o -O0 -Wall -g -fPIC\nbuilt with -O2 -Wall -g\n');
  assert.match(printed.stderr, /linked\n$/);
}

async function main() {
  await client.start();
  const exit = once(client._adapterProcess, 'exit');
  for (const part of [readTheTopMakefile, goBackToAnAssignment, changeAVariable, stopInASubmake, catchTheNextSubmake, restartAndFinish]) {
    await part();
  }
  await client.disconnectRequest();
  assert.deepEqual(await exit, [0, null]);
  console.log('The session is complete.');
}

main().catch((error) => {
  console.error(error, printed);
  process.exit(1);
});
