// A process that runs the built command again and again, for warm-commands.ts. A run is over only when the process would
// have exited, so a command that leaves a connection or a timer open still hangs its test.

let runs = 0;

process.on('message', ({ main, args, env, cwd, marker }) => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  process.argv = [process.execPath, main, ...args];
  process.exitCode = 0;

  process.channel.unref();
  process.once('beforeExit', (code) => {
    process.channel.ref();
    for (const stream of [process.stdout, process.stderr]) stream.write(`${marker}${code}\n`);
  });
  // The query makes Node evaluate this one module again. Those that it imports stay loaded.
  import(`${new URL(`file://${main}`)}?${++runs}`);
});
