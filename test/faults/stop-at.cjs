// Loaded before steno. It counts the calls that change the disk, and at the one named by STOP_AT it either
// kills the process, or with STOP_WITH makes that call and every later one that needs space fail.
const fs = require('node:fs');

const { STOP_AT, STOP_WITH, COUNT_TO } = process.env;
const { writeFileSync } = fs;
const NEED_SPACE = ['writeFileSync', 'copyFileSync', 'appendFileSync', 'mkdirSync'];
let calls = 0;

for (const name of [...NEED_SPACE, 'renameSync', 'linkSync', 'unlinkSync', 'rmSync', 'rmdirSync', 'chmodSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    calls++;
    if (calls === Number(STOP_AT) && !STOP_WITH) process.kill(process.pid, 'SIGKILL');
    if (calls >= Number(STOP_AT) && NEED_SPACE.includes(name)) {
      throw Object.assign(new Error(`${STOP_WITH}: no space left on device, write`), { code: STOP_WITH });
    }
    return real(...args);
  };
}

if (COUNT_TO) process.on('exit', () => writeFileSync(COUNT_TO, String(calls)));
